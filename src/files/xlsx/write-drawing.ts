import type { Area } from "../../workbook/workbook";
import type { SheetPicture } from "../book";
import { DRAWING, EMU_PER_PIXEL, RELATIONS, tag } from "./xml";

const emu = (pixels: number): number => Math.round(pixels * EMU_PER_PIXEL);

function corner(name: string, row: number, column: number, left = 0, top = 0): string {
  const parts = { col: column, colOff: emu(left), row, rowOff: emu(top) };
  const inner = Object.entries(parts).map(([part, at]) => tag(`xdr:${part}`, {}, String(at)));
  return tag(name, {}, inner);
}

export function pictureAnchor(picture: SheetPicture, relation: string, id: number): string {
  const size = { cx: emu(picture.width), cy: emu(picture.height) };
  const label = tag("xdr:cNvPr", { id, name: `Picture ${id}` });
  const stretch = tag("a:stretch", {}, tag("a:fillRect"));
  const frame = tag("a:xfrm", {}, tag("a:off", { x: 0, y: 0 }), tag("a:ext", size));
  return tag(
    "xdr:oneCellAnchor",
    {},
    corner("xdr:from", picture.row, picture.column, picture.left, picture.top),
    tag("xdr:ext", size),
    tag(
      "xdr:pic",
      {},
      tag("xdr:nvPicPr", {}, label, tag("xdr:cNvPicPr")),
      tag("xdr:blipFill", {}, tag("a:blip", { "r:embed": relation }), stretch),
      tag("xdr:spPr", {}, frame, tag("a:prstGeom", { prst: "rect" }, tag("a:avLst"))),
    ),
    tag("xdr:clientData"),
  );
}

export function chartAnchor(area: Area, title: string, relation: string, id: number): string {
  const label = tag("xdr:cNvPr", { id, name: `Chart ${id}`, descr: title });
  const chart = tag("c:chart", { "xmlns:c": `${DRAWING}/chart`, "r:id": relation });
  return tag(
    "xdr:twoCellAnchor",
    {},
    corner("xdr:from", area.row, area.column),
    corner("xdr:to", area.row + area.rows, area.column + area.columns),
    tag(
      "xdr:graphicFrame",
      { macro: "" },
      tag("xdr:nvGraphicFramePr", {}, label, tag("xdr:cNvGraphicFramePr")),
      tag("xdr:xfrm", {}, tag("a:off", { x: 0, y: 0 }), tag("a:ext", { cx: 0, cy: 0 })),
      tag("a:graphic", {}, tag("a:graphicData", { uri: `${DRAWING}/chart` }, chart)),
    ),
    tag("xdr:clientData"),
  );
}

export function drawingXml(anchors: string[]): string {
  const spaces = {
    "xmlns:xdr": `${DRAWING}/spreadsheetDrawing`,
    "xmlns:a": `${DRAWING}/main`,
    "xmlns:r": RELATIONS,
  };
  return tag("xdr:wsDr", spaces, anchors);
}
