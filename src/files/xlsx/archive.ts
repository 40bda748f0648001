import { DOMParser, type Element } from "@xmldom/xmldom";
import { strFromU8, unzipSync } from "fflate";
import { InputError } from "../../numerics/failure";

/** A small file can unpack to any size, and text longer than this does not fit into a string. */
const MOST_BYTES = 400_000_000;

export interface Relation {
  id: string;
  /** The last word of its type, such as "worksheet". */
  kind: string;
  path: string;
}

export function parseXml(text: string): Element {
  const parser = new DOMParser({ onError: () => undefined });
  return parser.parseFromString(text.trim(), "text/xml").documentElement as Element;
}

export function all(within: Element | undefined, name: string): Element[] {
  return within ? Array.from(within.getElementsByTagNameNS("*", name)) : [];
}

export function first(within: Element | undefined, name: string): Element | undefined {
  return all(within, name).at(0);
}

export function attribute(element: Element | undefined, name: string): string | undefined {
  return Array.from(element?.attributes ?? []).find(({ localName }) => localName === name)?.value;
}

export function numeric(element: Element | undefined, name: string): number | undefined {
  const value = Number(attribute(element, name) ?? NaN);
  return Number.isFinite(value) ? value : undefined;
}

export function isOn(value: string | undefined): boolean {
  return value === "1" || value === "true";
}

/** The parts of an .xlsx file. */
export class Archive {
  readonly files: Record<string, Uint8Array>;

  constructor(bytes: Uint8Array) {
    let total = 0;
    this.files = unzipSync(bytes, {
      filter({ originalSize, size }) {
        if ((total += Math.max(originalSize, size)) <= MOST_BYTES) return true;
        throw new InputError(
          `it unpacks to over ${MOST_BYTES / 1e6} MB. Save the data that is needed as CSV.`,
        );
      },
    });
  }

  text(path: string | undefined): string | undefined {
    return path && Object.hasOwn(this.files, path) ? strFromU8(this.files[path]) : undefined;
  }

  xml(path: string | undefined): Element | undefined {
    const text = this.text(path);
    return text ? parseXml(text) : undefined;
  }

  relations(owner: string): Relation[] {
    return all(this.xml(owner.replace(/[^/]*$/, "_rels/$&.rels")), "Relationship")
      .filter((relation) => attribute(relation, "TargetMode") !== "External")
      .map((relation) => ({
        id: attribute(relation, "Id") ?? "",
        kind: attribute(relation, "Type")?.split("/").at(-1) ?? "",
        path: decodeURI(
          new URL(attribute(relation, "Target") ?? "", `zip://file/${owner}`).pathname.slice(1),
        ),
      }));
  }

  related(owner: string, kind: string): string | undefined {
    return this.relations(owner).find((relation) => relation.kind === kind)?.path;
  }
}
