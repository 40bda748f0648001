import { readFileSync } from "node:fs";
import type { Page } from "playwright-core";

/** The playground's file buttons, from the test's side. */
export function filesOf(page: Page) {
  const idle = () => page.locator("#save:enabled").waitFor();
  return {
    /** The bytes of the .xlsx file. */
    async save(): Promise<Buffer> {
      const [download] = await Promise.all([
        page.waitForEvent("download"),
        page.getByRole("button", { name: "Save as .xlsx" }).click(),
      ]);
      await idle();
      return readFileSync(await download.path());
    },
    /** `answer` is the button to press where the playground asks about unsaved changes. */
    async open(name: string, bytes: Uint8Array | string, answer?: string) {
      await idle();
      const buffer = Buffer.from(bytes as Uint8Array);
      await page.locator("#file").setInputFiles({ name, mimeType: "", buffer });
      if (answer) await page.getByRole("dialog").getByRole("button", { name: answer }).click();
      await idle();
    },
    notice: () => page.locator("#notice-text").textContent(),
  };
}

export async function reload(page: Page) {
  await page.reload();
  await page.waitForFunction(() => "workbook" in window);
}
