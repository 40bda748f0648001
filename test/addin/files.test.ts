import { DOMParser } from "@xmldom/xmldom";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { referencePage } from "../../scripts/reference-page";
import { loadAllMethods, METHOD_NAMES } from "../../src/methods/registry";

const SITE = join(__dirname, "../../dist/site");
const text = (file) => readFileSync(join(SITE, file), "utf8");

describe("functions.json", () => {
  const metadata = JSON.parse(text("functions.json"));

  test("it lists each declared method once, with the declaration's arguments and then options", async () => {
    expect(metadata.functions.map(({ id }) => id).sort()).toEqual([...METHOD_NAMES].sort());
    for (const method of await loadAllMethods()) {
      const { parameters } = metadata.functions.find(({ id }) => id === method.name);
      const shape = ({ name, optional = false }) => [name, optional];
      expect(parameters.map(shape)).toEqual([...method.parameters.map(shape), ["options", true]]);
    }
  });

  test("it keeps to the rules that its generator lets pass", () => {
    expect(metadata.allowErrorForDataTypeAny).toBe(true);
    expect(text("functions.json").length).toBeLessThan(1_000_000);
    for (const { id, name, description, parameters, options, result } of metadata.functions) {
      expect(name).toBe(id);
      // No dots, since a file stores them as underscores; and nothing that looks like a cell.
      expect(id).toMatch(/^(?![A-Z]{1,3}\d+$)[A-Z][A-Z\d_]{2,63}$/);
      expect(options).toEqual({ cancelable: true });
      expect(result.dimensionality).toBe("matrix");
      for (const line of [description, ...parameters.map((parameter) => parameter.description)])
        expect(line).toMatch(/^.{5,255}$/);
      parameters.forEach((parameter, i) => {
        expect([parameter.type, parameter.dimensionality, parameter.repeating]).toEqual([
          "any",
          "matrix",
          undefined,
        ]);
        if (parameters[i - 1]?.optional) expect(parameter.optional).toBe(true);
      });
    }
  });

  test('docs/functions.md is what "npm run docs" writes', async () => {
    expect(text("../../docs/functions.md")).toBe(
      referencePage(await loadAllMethods(), metadata.functions),
    );
  });
});

describe("manifest.xml", () => {
  const manifest = new DOMParser().parseFromString(
    text("manifest.xml"),
    "text/xml",
  ).documentElement;
  const all = (name, within: any = manifest): any[] =>
    Array.from(within.getElementsByTagName(name));
  const children = (element) =>
    Array.from(element.childNodes).flatMap((node: any) => node.tagName ?? []);
  const resources = new Map(
    all("*", all("Resources")[0])
      .filter((node) => node.hasAttribute("id"))
      .map((node) => [node.getAttribute("id"), node.getAttribute("DefaultValue")]),
  );
  const resource = (element) =>
    resources.get((all("SourceLocation", element)[0] ?? element).getAttribute("resid"));

  test("its elements stand in the order of the schema", () => {
    const order =
      "Id Version ProviderName DefaultLocale DisplayName Description IconUrl HighResolutionIconUrl SupportUrl Hosts Requirements DefaultSettings Permissions VersionOverrides";
    expect(children(manifest)).toEqual(order.split(" "));
    expect(children(all("Host")[1])).toEqual(["Runtimes", "AllFormFactors", "DesktopFormFactor"]);
    expect(children(all("ExtensionPoint")[0])).toEqual(["Script", "Page", "Metadata", "Namespace"]);
    expect(children(all("Resources")[0])).toEqual([
      "bt:Images",
      "bt:Urls",
      "bt:ShortStrings",
      "bt:LongStrings",
    ]);
  });

  test("one long-lived page serves the functions, the ribbon and the pane, under the namespace QF", () => {
    const pages = ["Runtime", "Page", "FunctionFile", "Action"].map((name) =>
      resource(all(name)[0]),
    );
    expect(new Set(pages)).toEqual(new Set(["https://localhost:3000/taskpane.html"]));
    expect(all("Runtime")[0].getAttribute("lifetime")).toBe("long");
    expect(all("Set").map((set) => set.getAttribute("Name"))).toContain("SharedRuntime");
    expect([resource(all("Namespace")[0]), all("Permissions")[0].textContent]).toEqual([
      "QF",
      "ReadWriteDocument",
    ]);
    expect(text("taskpane.html")).toMatch(/<head>.*hosted\/office\.js.*"functions\.js".*<\/head>/s);
  });

  test("every resource exists, over HTTPS, and each icon has its stated size", () => {
    for (const id of all("*").flatMap((node) => node.getAttribute("resid") || []))
      expect([resources.has(id), id.length <= 32]).toEqual([true, true]);
    const urls = all("*")
      .map((node) => node.getAttribute("DefaultValue"))
      .filter((entry) => entry?.includes("://"))
      .map((entry) => new URL(entry));
    for (const { origin, pathname } of urls)
      expect([origin, existsSync(join(SITE, pathname))]).toEqual(["https://localhost:3000", true]);
    for (const image of all("bt:Image").filter((node) => node.hasAttribute("size"))) {
      const png = readFileSync(join(SITE, new URL(resource(image)).pathname));
      expect(png.readUInt32BE(16)).toBe(Number(image.getAttribute("size")));
    }
  });
});
