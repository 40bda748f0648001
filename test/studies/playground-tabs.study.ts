import { screenshot } from "../support/browser";
import { describeInBrowser, eventually } from "../support/browser-suite";
import { gridOf } from "../support/pages";
import { reload } from "../support/playground-files";

/** What browsers have stored, and every later playground must open. */
const KEPT_IN_FORMAT_1 = {
  ...{ format: 1, file: "old.xlsx", changed: true, active: "Old" },
  snapshot: {
    id: "book",
    sheetOrder: ["start"],
    sheets: {
      start: {
        id: "start",
        name: "Old",
        cellData: { 0: { 0: { v: 2, t: 2 }, 1: { f: "=3*A1", v: 6, t: 2 } } },
      },
    },
  },
};

const sheetNames = (page) => page.evaluate(() => (window as any).workbook.sheetNames());

describeInBrowser("the playground in two tabs", ({ openPlayground }) => {
  test("the second opens a kept workbook of its own, and leaves the first one's alone", async () => {
    const page = await openPlayground();
    await gridOf(page).enter("Start!A3", [["mine"]]);
    await page.getByText("Kept in this browser").waitFor();
    await page.evaluate((record) => {
      const request = indexedDB.open("qf-playground");
      return new Promise((resolve) => {
        request.onsuccess = () => {
          const transaction = request.result.transaction("books", "readwrite");
          transaction.objectStore("books").put(record, 1);
          transaction.oncomplete = () => resolve(undefined);
        };
      });
    }, KEPT_IN_FORMAT_1);
    const other = await page.context().newPage();
    await other.goto(page.url());
    await other.waitForFunction(() => "workbook" in window, null, { timeout: 90_000 });
    await eventually(async () => expect(await gridOf(other).values("Old!A1:B1")).toEqual([[2, 6]]));
    await other.getByRole("button", { name: "New", exact: true }).click();
    await screenshot(other, "unsaved-changes");
    await other.getByRole("button", { name: "Discard changes" }).click();
    await eventually(async () =>
      expect(await sheetNames(other)).toEqual(["Start", "Portfolio", "Returns", "Options"]),
    );
    await other.getByText("Kept in this browser").waitFor();
    await other.close();
    await reload(page);
    expect(await gridOf(page).values("Start!A3")).toEqual([["mine"]]);
  });
});
