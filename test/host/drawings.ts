import { HostError, type HostObject, type Sheet } from "./book";

// Charts and pictures are only recorded. Nothing is drawn.

/** Keeps the named properties in `record`, and gives each child a record inside it. */
function recorder(
  record,
  names: string,
  children: Record<string, (record) => HostObject> = {},
  members = {},
): HostObject {
  const setters = names.split(" ").map((name) => [name, (value) => (record[name] = value)]);
  const parts = Object.entries(children).map(([name, make]) => [
    name,
    () => make((record[name] ??= {})),
  ]);
  return {
    properties: record.id ? { id: () => record.id } : undefined,
    setters: Object.fromEntries(setters),
    members: { ...Object.fromEntries(parts), ...members },
  };
}

const title = (record) => recorder(record, "Text");
const axis = (record) =>
  recorder(record, "TickLabelPosition NumberFormat ScaleType Minimum Maximum", { Title: title });

function series(record): HostObject {
  const format = (inner) => recorder(inner, "", { Line: (line) => recorder(line, "LineStyle") });
  return recorder(
    record,
    "Name ChartType MarkerSize",
    { Format: format },
    {
      SetValues: ({ box }) => void (record.y = box),
      SetXAxisValues: ({ box }) => void (record.x = box),
    },
  );
}

function chart(record): HostObject {
  const children = {
    Title: title,
    Legend: (legend) => recorder(legend, "Visible"),
    Axes: (axes) => recorder(axes, "", { CategoryAxis: axis, ValueAxis: axis }),
  };
  return recorder(record, "", children, {
    SetPosition: (from, to) => void (record.position = [from.box, to.box]),
    Series: () => ({
      members: {
        GetItemAt: (i) => series(record.series[i]),
        Add: () => series(record.series[record.series.push({}) - 1]),
      },
    }),
  });
}

export function chartsObject({ charts }: Sheet): HostObject {
  return {
    members: {
      Add(type, { box }) {
        charts.push({
          id: `{chart-${charts.length}}`,
          type,
          series: Array.from({ length: box.columns }, () => ({})),
        });
        return chart(charts.at(-1));
      },
    },
  };
}

export function shapesObject({ shapes }: Sheet): HostObject {
  return {
    members: {
      AddImage(png) {
        if (!png.startsWith("iVBOR"))
          throw new HostError("InvalidArgument", "a bare base64 PNG is expected");
        shapes.push({ id: `{shape-${shapes.length}}`, png });
        return recorder(shapes.at(-1), "Left Top Width Height AltTextDescription");
      },
    },
  };
}
