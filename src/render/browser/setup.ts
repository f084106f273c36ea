import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { VitalbookError } from "../../base/finding.js";
import type { Progress } from "../../base/progress.js";
import { remove, writeAtomically } from "../../io/files.js";
import { BrowserError, findBrowser, withBrowser } from "./launch.js";
import { choicePointer, downloadFolder, installedBrowsers } from "./paths.js";

interface SetupOptions {
  /** Download a browser even if one is installed. */
  readonly download?: boolean;
  /** Told what is about to be done to the machine. */
  readonly say: (line: string) => void;
  /** Runs the download, showing how far it has come. */
  readonly watch: <T>(task: (progress: Progress) => Promise<T>) => Promise<T>;
}

interface ReadyBrowser {
  readonly path: string;
  readonly version: string;
}

const BY_HAND = "Install Chrome, Chromium or Edge yourself, or set PUPPETEER_EXECUTABLE_PATH to where one is.";

/** Finds a browser that prints, and installs one if there is none. `candidates` lists those on the machine. */
export async function setUpBrowser(options: SetupOptions, candidates: () => string[] = installedBrowsers): Promise<ReadyBrowser> {
  const named = process.env.PUPPETEER_EXECUTABLE_PATH;
  if (named) {
    const ready = options.download ? undefined : findBrowser() && (await tryOut(named, options));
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
  ready ??= await tryOut(await download(options), options);
  if (!ready)
    throw new VitalbookError(`The browser was downloaded, but does not print. It may lack system libraries. ${BY_HAND}`);
  if (ready.path !== findBrowser()) writeAtomically(choicePointer(), `${ready.path}\n`);
  return ready;
}

async function firstThatPrints(paths: readonly string[], options: SetupOptions): Promise<ReadyBrowser | undefined> {
  for (const path of paths) {
    const ready = await tryOut(path, options);
    if (ready) return ready;
  }
  return undefined;
}

/** A browser can be there and still be of no use: a stub, or one that an employer's policy keeps from being driven. */
async function tryOut(path: string, { say }: SetupOptions): Promise<ReadyBrowser | undefined> {
  try {
    return await withBrowser(async (browser) => {
      await (await browser.newPage()).pdf({ timeout: 120_000 });
      return { path, version: await browser.version() };
    }, path);
  } catch (error) {
    say(`${path} did not print a test page${error instanceof BrowserError ? "" : ` (${(error as Error).message})`}.`);
    return undefined;
  }
}

/** Not Ubuntu, whose package of that name holds no browser. */
export function isRootOnDebian(): boolean {
  return (
    process.getuid?.() === 0 && existsSync("/etc/os-release") && /^ID="?debian"?$/m.test(readFileSync("/etc/os-release", "utf8"))
  );
}

function installFromDebian({ say }: SetupOptions): void {
  const aptGet = (...words: string[]): boolean => {
    say(`  apt-get ${words.join(" ")}`);
    return (
      spawnSync("apt-get", words, { stdio: ["ignore", 2, 2], env: { ...process.env, DEBIAN_FRONTEND: "noninteractive" } })
        .status === 0
    );
  };
  say("No usable browser was found. Installing Debian's chromium package:");
  // One unreachable source fails the update, though the lists that matter may be fine.
  aptGet("update", "-qq");
  if (aptGet("install", "-y", "-qq", "--no-install-recommends", "chromium")) return;
  throw new VitalbookError(
    `apt-get could not install chromium, for the reason above. Try "vitalbook setup --download". Or: ${BY_HAND}`,
  );
}

async function download({ say, watch }: SetupOptions): Promise<string> {
  const { Browser, detectBrowserPlatform, getDownloadUrl, install } = await import("@puppeteer/browsers");
  const { PUPPETEER_REVISIONS } = await import("puppeteer-core/internal/revisions.js");
  const platform = detectBrowserPlatform();
  if (!platform || platform === "linux_arm")
    throw new VitalbookError(`There is no browser to download for this kind of machine. ${BY_HAND}`);
  const [browser, buildId, baseUrl] = [
    Browser.CHROME,
    PUPPETEER_REVISIONS.chrome,
    process.env.PUPPETEER_DOWNLOAD_BASE_URL || undefined,
  ];
  const cacheDir = join(downloadFolder(), "browser");
  // What is left of an interrupted download would be taken for a whole one.
  const discard = (): void => remove(cacheDir);
  try {
    say(`Downloading Chrome ${buildId} from ${getDownloadUrl(browser, platform, buildId, baseUrl).host} into ${cacheDir}`);
    discard();
    const installed = await watch((progress) => {
      const downloadProgressCallback = (done: number, total: number): void => progress("Downloading", done, total);
      return Promise.race([install({ browser, buildId, platform, baseUrl, cacheDir, downloadProgressCallback }), stalled()]);
    });
    return installed.executablePath;
  } catch (error) {
    discard();
    const reason = (error as Error).message
      .split("\n")
      .at(-1)!
      .replace(/^\s*- \w+: /, "");
    throw new VitalbookError(`The browser could not be downloaded (${reason}). If your network blocks downloads: ${BY_HAND}`);
  }
}

/** The downloader never answers when its connection is cut. The process is then left with nothing to wait for. */
function stalled(): Promise<never> {
  return new Promise((_, reject) => process.once("beforeExit", () => reject(new Error("the connection was cut"))));
}
