import { afterAll, beforeAll, onTestFinished } from "vitest";
import { withBrowser } from "../../src/render/browser/launch.js";

/** Keeps one browser for the file's tests. Gives a function that opens a page, which lasts for one test. */
export function sharedBrowser() {
  let browser, release, closed;
  beforeAll(async () => {
    browser = await new Promise((opened, failed) => {
      closed = withBrowser((running) => (opened(running), new Promise((done) => (release = done)))).catch(failed);
    });
  });
  afterAll(() => (release?.(), closed));
  return async () => {
    const page = await browser.newPage();
    onTestFinished(() => page.close());
    return page;
  };
}
