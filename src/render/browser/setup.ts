import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { VitalbookError } from "../../base/finding.js";
import type { Progress } from "../../base/progress.js";
import { remove, writeAtomically } from "../../io/files.js";
import { findBrowser, withBrowser } from "./launch.js";
import { chosenBrowserFile, downloadFolder, installedBrowsers } from "./locations.js";

interface SetupOptions {
  /** Download a browser even if one is installed. */
  readonly download?: boolean;
  /** Prints a line about what is being tried or installed. */
  readonly say: (line: string) => void;
  /** Runs the download, showing how far it has come. */
  readonly watch: <T>(task: (progress: Progress) => Promise<T>) => Promise<T>;
}

interface ReadyBrowser {
  readonly path: string;
  readonly version: string;
}

const INSTALL_YOURSELF = "Install Chrome, Chromium or Edge yourself, or set PUPPETEER_EXECUTABLE_PATH to where one is.";

/** Finds a browser that prints, and installs one if there is none. `candidates` lists those on the machine. */
export async function setUpBrowser(options: SetupOptions, candidates: () => string[] = installedBrowsers): Promise<ReadyBrowser> {
  const named = process.env.PUPPETEER_EXECUTABLE_PATH;
  if (named) {
    const ready = options.download ? undefined : findBrowser() && (await tryPrinting(named, options));
    if (ready) return ready;
    const problem = options.download ? "would be used in place of the download" : "is not a browser that prints";
    throw new VitalbookError(
      `PUPPETEER_EXECUTABLE_PATH is "${named}", which ${problem}. Correct or unset it, and run "vitalbook setup" again.`,
    );
  }
  let ready = options.download ? undefined : await firstThatPrints(candidates(), options);
  if (!ready && !options.download && isRootOnDebian()) {
    installFromDebian(options);
    ready = await firstThatPrints(candidates(), options);
  }
  ready ??= await tryPrinting(await download(options), options);
  if (!ready)
    throw new VitalbookError(`The browser was downloaded, but does not print. It may lack system libraries. ${INSTALL_YOURSELF}`);
  if (ready.path !== findBrowser()) writeAtomically(chosenBrowserFile(), `${ready.path}\n`);
  return ready;
}

async function firstThatPrints(paths: readonly string[], options: SetupOptions): Promise<ReadyBrowser | undefined> {
  for (const path of paths) {
    const ready = await tryPrinting(path, options);
    if (ready) return ready;
  }
  return undefined;
}

/** An installed browser may be useless: a stub, an old version, or one whose automation an employer's policy blocks. */
async function tryPrinting(path: string, { say }: SetupOptions): Promise<ReadyBrowser | undefined> {
  try {
    return await withBrowser(async (browser) => {
      await (await browser.newPage()).pdf({ timeout: 120_000 });
      return { path, version: await browser.version() };
    }, path);
  } catch (error) {
    say(`${path} did not print a test page (${(error as Error).message.split(". ")[0]}).`);
    return undefined;
  }
}

/** Ubuntu does not count, because its `chromium` package holds no browser. */
export function isRootOnDebian(): boolean {
  return (
    process.getuid?.() === 0 && existsSync("/etc/os-release") && /^ID="?debian"?$/m.test(readFileSync("/etc/os-release", "utf8"))
  );
}

function installFromDebian({ say }: SetupOptions): void {
  const aptGet = (...words: string[]): boolean => {
    say(`  apt-get ${words.join(" ")}`);
    const env = { ...process.env, DEBIAN_FRONTEND: "noninteractive" };
    return spawnSync("apt-get", words, { stdio: ["ignore", 2, 2], env }).status === 0;
  };
  say("No usable browser was found. Installing Debian's chromium package:");
  // One unreachable source fails the update, though the lists that matter may be fine.
  aptGet("update", "-qq");
  if (aptGet("install", "-y", "-qq", "--no-install-recommends", "chromium")) return;
  throw new VitalbookError(
    `apt-get could not install chromium, for the reason above. Try "vitalbook setup --download". Or: ${INSTALL_YOURSELF}`,
  );
}

async function download({ say, watch }: SetupOptions): Promise<string> {
  const { Browser, Cache, detectBrowserPlatform, getDownloadUrl, install } = await import("@puppeteer/browsers");
  const { PUPPETEER_REVISIONS } = await import("puppeteer-core/internal/revisions.js");
  const platform = detectBrowserPlatform();
  if (!platform || platform === "linux_arm")
    throw new VitalbookError(`There is no browser to download for this kind of machine. ${INSTALL_YOURSELF}`);
  const [browser, buildId, cacheDir] = [Browser.CHROME, PUPPETEER_REVISIONS.chrome, join(downloadFolder(), "browser")];
  const chrome = { browser, buildId, platform, cacheDir, baseUrl: process.env.PUPPETEER_DOWNLOAD_BASE_URL || undefined };
  try {
    say(`Downloading Chrome ${buildId} from ${getDownloadUrl(browser, platform, buildId, chrome.baseUrl).host} into ${cacheDir}`);
    // What is left of an interrupted download would be taken for a whole one.
    remove(cacheDir);
    const archive = await watch((progress) => {
      const downloadProgressCallback = (done: number, total: number): void => progress("Downloading", done, total);
      return Promise.race([install({ ...chrome, unpack: false, downloadProgressCallback }), stalled()]);
    });
    // Puppeteer's own unzipping hangs on Node 24.16 and later. Given an unzipped folder, `install` only sets its permissions.
    const { extract } = await import("zip-lib");
    await extract(archive, new Cache(cacheDir).installationDir(browser, platform, buildId));
    remove(archive);
    return (await install(chrome)).executablePath;
  } catch (error) {
    remove(cacheDir);
    const reason = (error as Error).message
      .split("\n")
      .at(-1)!
      .replace(/^\s*- \w+: /, "");
    throw new VitalbookError(
      `The browser could not be downloaded (${reason}). If your network blocks downloads: ${INSTALL_YOURSELF}`,
    );
  }
}

/** If its connection is cut, the downloader's promise never settles. Node then runs out of work, and is about to exit. */
function stalled(): Promise<never> {
  return new Promise((_, reject) => process.once("beforeExit", () => reject(new Error("the connection was cut"))));
}
