import type { Command } from "commander";
import { note, print, withProgress } from "./terminal.js";

const EXAMPLE = `
It looks at PUPPETEER_EXECUTABLE_PATH, then on the PATH and in the usual places. Failing that, as root on Debian it
installs the chromium package, and elsewhere it downloads Chrome (from PUPPETEER_DOWNLOAD_BASE_URL, if that is set).

Example:
  vitalbook setup`;

export function register(program: Command): void {
  program
    .command("setup")
    .description("find or install the browser that prints the PDF")
    .option("--download", "download Chrome, even if a browser is installed")
    .addHelpText("after", EXAMPLE)
    .action(async ({ download }: { download?: boolean }): Promise<void> => {
      const { setUpBrowser } = await import("../render/browser/setup.js");
      const { path, version } = await setUpBrowser({ download, say: note, watch: withProgress });
      print(`Ready to print, with ${version} at ${path}`);
    });
}
