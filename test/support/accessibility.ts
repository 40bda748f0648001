import axe from "axe-core";
import type { Page } from "playwright-core";

const TEXT_COLOURS = { light: "rgb(36, 36, 36)", dark: "rgb(255, 255, 255)" };

async function violations(page: Page, colorScheme: "light" | "dark", only?: string[]) {
  await page.emulateMedia({ colorScheme });
  await page.waitForFunction(
    (colour) => getComputedStyle(document.querySelector("main")).color === colour,
    TEXT_COLOURS[colorScheme],
  );
  return page.evaluate(async (runOnly) => {
    // Colours are judged once they have arrived.
    for (const animation of document.getAnimations())
      if (animation.effect.getComputedTiming().endTime !== Infinity) animation.finish();
    // Fluent UI's focus sentinels are hidden and focusable by design: they pass the focus on at once.
    const context = { exclude: ["[data-tabster-dummy]"] };
    const found = await (window as any).axe.run(context, { runOnly, resultTypes: ["violations"] });
    return found.violations.flatMap(({ id, nodes }) =>
      nodes.map(({ html, failureSummary }) => `${id}: ${html.slice(0, 200)} ${failureSummary}`),
    );
  }, only);
}

/** All of axe-core's usual rules in the light theme, and its rules on colour in the dark one too. */
export async function expectAccessible(page: Page, view: string) {
  if (!(await page.evaluate(() => "axe" in window))) await page.evaluate(axe.source);
  const dark = await violations(page, "dark", ["color-contrast", "link-in-text-block"]);
  const light = await violations(page, "light");
  expect({ view, light, dark }).toEqual({ view, light: [], dark: [] });
}
