import { launch, type Tab } from "./browser";
import { findBrowser } from "./find-browser";

type Browser = Awaited<ReturnType<typeof launch>>;

/** Tests that share a browser. Each fails if its pages threw or tried to reach another host. */
export function describeInBrowser(title: string, tests: (browser: Omit<Browser, "close">) => void) {
  (findBrowser() ? describe : describe.skip)(title, () => {
    let browser: Browser;
    const pages: Tab[] = [];
    const kept = async (opening: Promise<Tab>) => pages[pages.push(await opening) - 1];
    beforeAll(async () => void (browser = await launch()));
    afterAll(() => browser.close());
    afterEach(async () => {
      const finished = pages.splice(0);
      await Promise.all(finished.map((page) => page.context().close()));
      expect(finished.flatMap((page) => page.problems)).toEqual([]);
    });
    tests({
      openAddin: (...args) => kept(browser.openAddin(...args)),
      openPlayground: (...args) => kept(browser.openPlayground(...args)),
    });
  });
}

/** Polls until the check stops throwing. */
export async function eventually<T>(check: () => Promise<T>): Promise<T> {
  for (let attempt = 0; ; attempt++) {
    try {
      return await check();
    } catch (error) {
      if (attempt === 400) throw error;
      await new Promise((resolve) => setTimeout(resolve, 100));
    }
  }
}
