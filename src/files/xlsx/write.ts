import { strToU8, zipSync } from "fflate";
import type { Book, Sheet } from "../book";
import { storedFormula } from "./formula";
import { chartXml } from "./write-chart";
import { chartAnchor, drawingXml, pictureAnchor } from "./write-drawing";
import { sheetXml } from "./write-sheet";
import { Numbered, StyleTable } from "./write-styles";
import { cellText, MAIN, RELATIONS, tag } from "./xml";

// SheetJS reads .xlsx for us, but it writes no styles, pictures or charts, and reports have all three.

const PACKAGE = "http://schemas.openxmlformats.org/package/2006";
const OFFICE = "application/vnd.openxmlformats-officedocument";
const WORKBOOK = "xl/workbook.xml";
const TYPES = {
  officeDocument: `${OFFICE}.spreadsheetml.sheet.main+xml`,
  worksheet: `${OFFICE}.spreadsheetml.worksheet+xml`,
  styles: `${OFFICE}.spreadsheetml.styles+xml`,
  sharedStrings: `${OFFICE}.spreadsheetml.sharedStrings+xml`,
  sheetMetadata: `${OFFICE}.spreadsheetml.sheetMetadata+xml`,
  drawing: `${OFFICE}.drawing+xml`,
  chart: `${OFFICE}.drawingml.chart+xml`,
  image: undefined,
};

/** What cm="1" on a cell means: its array formula is a dynamic one. */
const DYNAMIC_ARRAYS =
  `<metadata xmlns="${MAIN}" xmlns:xda="http://schemas.microsoft.com/office/spreadsheetml/2017/dynamicarray">` +
  '<metadataTypes count="1"><metadataType name="XLDAPR" minSupportedVersion="120000" copy="1" pasteAll="1" pasteValues="1" merge="1" splitFirst="1" rowColShift="1" clearFormats="1" clearComments="1" assign="1" coerce="1" cellMeta="1"/></metadataTypes>' +
  '<futureMetadata name="XLDAPR" count="1"><bk><extLst><ext uri="{bdbb8cdc-fa1e-496e-a857-3c3f30c029c3}"><xda:dynamicArrayProperties fDynamic="1" fCollapsed="0"/></ext></extLst></bk></futureMetadata>' +
  '<cellMetadata count="1"><bk><rc t="1" v="0"/></bk></cellMetadata></metadata>';

const xmlFile = (xml: string): Uint8Array =>
  strToU8(`<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n${xml}`);

/** The parts of the file, with the lists of their types and of who refers to them. */
class Parts {
  private readonly files: Record<string, Uint8Array> = {};
  private readonly types: string[] = [];
  private readonly relations = new Map<string, string[]>();

  /** Returns the id by which the owner refers to the part. */
  add(owner: string, kind: keyof typeof TYPES, path: string, content: string | Uint8Array): string {
    this.files[path] = typeof content === "string" ? xmlFile(content) : content;
    const type = TYPES[kind];
    if (type) this.types.push(tag("Override", { PartName: `/${path}`, ContentType: type }));
    const own = this.relations.get(owner) ?? [];
    const Id = `rId${own.length + 1}`;
    const Target = owner ? path.replace("xl/", owner === WORKBOOK ? "" : "../") : path;
    own.push(tag("Relationship", { Id, Type: `${RELATIONS}/${kind}`, Target }));
    this.relations.set(owner, own);
    return Id;
  }

  zip(): Uint8Array {
    const byExtension = Object.entries({
      rels: "application/vnd.openxmlformats-package.relationships+xml",
      xml: "application/xml",
      ...{ png: "image/png", jpeg: "image/jpeg", gif: "image/gif" },
    }).map(([Extension, ContentType]) => tag("Default", { Extension, ContentType }));
    const types = tag("Types", { xmlns: `${PACKAGE}/content-types` }, byExtension, this.types);
    const lists = [...this.relations].map(([owner, own]): [string, Uint8Array] => [
      owner.replace(/[^/]*$/, "_rels/$&.rels"),
      xmlFile(tag("Relationships", { xmlns: `${PACKAGE}/relationships` }, own)),
    ]);
    return zipSync(
      { "[Content_Types].xml": xmlFile(types), ...Object.fromEntries(lists), ...this.files },
      { level: 4 },
    );
  }
}

function addDrawing(parts: Parts, owner: string, sheet: Sheet, number: number): string | undefined {
  const path = `xl/drawings/drawing${number}.xml`;
  const pictures = sheet.pictures.map((picture, i) => {
    const file = `xl/media/image${number}_${i + 1}.${picture.type}`;
    return pictureAnchor(picture, parts.add(path, "image", file, picture.bytes), i + 1);
  });
  const charts = sheet.charts.map(([area, chart], i) => {
    const id = parts.add(path, "chart", `xl/charts/chart${number}_${i + 1}.xml`, chartXml(chart));
    return chartAnchor(area, chart.title, id, pictures.length + i + 1);
  });
  const anchors = [...pictures, ...charts];
  return anchors.length ? parts.add(owner, "drawing", path, drawingXml(anchors)) : undefined;
}

export function writeXlsx({ sheets, names, active }: Book): Uint8Array {
  const parts = new Parts();
  const shared = { styles: new StyleTable(), texts: new Numbered() };
  const shown = sheets.filter(({ hidden }) => !hidden);
  const first = shown.find(({ name }) => name === active) ?? shown[0];
  const listed = sheets.map((sheet, i) => {
    const path = `xl/worksheets/sheet${i + 1}.xml`;
    const xml = sheetXml(sheet, shared, sheet === first, addDrawing(parts, path, sheet, i + 1));
    return tag("sheet", {
      ...{ name: sheet.name, sheetId: i + 1, state: sheet.hidden && "hidden" },
      "r:id": parts.add(WORKBOOK, "worksheet", path, xml),
    });
  });
  const defined = names.map(({ name, formula, sheet, hidden }) => {
    const place = sheets.findIndex((candidate) => candidate.name === sheet);
    const scope = { localSheetId: place >= 0 && place, hidden: hidden && 1 };
    return tag("definedName", { name, ...scope }, cellText(storedFormula(formula)));
  });
  const texts = shared.texts.entries.map(
    (text) => `<si><t xml:space="preserve">${cellText(text)}</t></si>`,
  );
  parts.add(WORKBOOK, "styles", "xl/styles.xml", shared.styles.xml());
  parts.add(WORKBOOK, "sharedStrings", "xl/sharedStrings.xml", tag("sst", { xmlns: MAIN }, texts));
  parts.add(WORKBOOK, "sheetMetadata", "xl/metadata.xml", DYNAMIC_ARRAYS);
  const workbook = tag(
    "workbook",
    { xmlns: MAIN, "xmlns:r": RELATIONS },
    tag("bookViews", {}, tag("workbookView", { activeTab: Math.max(sheets.indexOf(first), 0) })),
    tag("sheets", {}, listed),
    defined.length > 0 && tag("definedNames", {}, defined),
    // Excel recalculates a file from an older engine on opening. Without QF that would show #NAME?.
    tag("calcPr", { calcId: 191029 }),
  );
  parts.add("", "officeDocument", WORKBOOK, workbook);
  return parts.zip();
}
