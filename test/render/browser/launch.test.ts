import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { CdpBrowser } from "puppeteer-core/internal/cdp/Browser.js";
import { afterEach, expect, test, vi } from "vitest";
import { findBrowser, withBrowser } from "../../../src/render/browser/launch.js";
import { browserLocations } from "../../../src/render/browser/locations.js";
import { scratch } from "../../io/support.js";

afterEach(() => vi.restoreAllMocks());

test("the usual places on Windows and macOS include the browser that comes with the machine", () => {
  const windows = browserLocations("win32", { PATH: "C:\\bin;.", "PROGRAMFILES(X86)": "C:\\Program Files (x86)" }, "");
  expect(windows).toContain("C:\\Program Files (x86)\\Microsoft\\Edge\\Application\\msedge.exe");
  expect(windows).toContain("C:\\bin\\chrome.exe");
  expect(windows).not.toContain("chrome.exe");
  expect(browserLocations("darwin", {}, "/Users/a")).toContain("/Applications/Google Chrome.app/Contents/MacOS/Google Chrome");
});

test("a browser from before page margin boxes is refused, and the first that has them is used", async () => {
  const version = vi.spyOn(CdpBrowser.prototype, "version").mockResolvedValue("HeadlessChrome/130.0.6723.116");
  await expect(withBrowser(async () => "printed")).rejects.toThrow(/is version 130, and page numbers need 131 or later\. Update/);
  version.mockResolvedValue("Edg/131.0.2903.48");
  expect(await withBrowser(async () => "printed")).toBe("printed");
});

// The stand-in for Edge is a shell script.
test.skipIf(process.platform === "win32")(
  "Edge is told not to relaunch itself, which would end the process we talk to",
  async () => {
    const edge = join(scratch(), "msedge");
    const script = `#!/bin/sh\ncase "$*" in *--edge-skip-compat-layer-relaunch*) exec "${findBrowser()}" "$@";; esac\n`;
    writeFileSync(edge, script, { mode: 0o755 });
    expect(await withBrowser(async (browser) => browser.connected, edge)).toBe(true);
  },
);
