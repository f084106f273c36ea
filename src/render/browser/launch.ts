import { existsSync, mkdtempSync, readdirSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Browser } from "puppeteer-core";
import { VitalbookError } from "../../base/finding.js";
import { errorCode, isFile, remove, sleepSync, succeeds } from "../../io/files.js";
import { installedBrowsers } from "./locations.js";

/** There is no browser, or it is too old, would not start, or crashed. */
class BrowserError extends VitalbookError {}

const FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  // The address bar's pop-ups are web pages too, and loading them takes longer than all the rest of starting.
  "--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup",
  // No name resolves, so neither a page nor the browser itself can reach the network.
  "--host-resolver-rules=MAP * ~NOTFOUND",
  "--no-proxy-server",
  // Hinting would make the widths of letters, and so the page breaks, depend on the machine.
  "--font-render-hinting=none",
  "--lang=en-US",
  // With __COMPAT_LAYER set, Edge on Windows would start a second copy of itself, and drop the pipe to us.
  "--edge-skip-compat-layer-relaunch",
];

/** The first Chrome and Edge with page margin boxes, which hold the page numbers and running headers. */
const OLDEST_VERSION = 131;
const LAST_WRITE_MS = 400;
const MOST_REMOVALS = 10;

/** The path of Chrome, Chromium or Edge. A browser that the user named is never swapped for another. */
export function findBrowser(): string | undefined {
  const named = process.env.PUPPETEER_EXECUTABLE_PATH;
  if (named) return isFile(named) ? named : undefined;
  return installedBrowsers()[0];
}

export function missingBrowser(what: string = "A PDF"): BrowserError {
  const named = process.env.PUPPETEER_EXECUTABLE_PATH;
  return new BrowserError(
    named
      ? `${what} needs a browser, and there is none at "${named}". Correct or unset PUPPETEER_EXECUTABLE_PATH, then run "vitalbook setup".`
      : `${what} needs Chrome, Chromium or Edge, and none was found. Run "vitalbook setup" to get one, then build again.`,
  );
}

/** Runs a task in a fresh headless browser. However the task or the process ends, the browser and its files go too. */
export async function withBrowser<T>(
  task: (browser: Browser) => Promise<T>,
  path: string | undefined = findBrowser(),
  flags: readonly string[] = [],
): Promise<T> {
  if (!path) throw missingBrowser();
  const { launch } = await import("puppeteer-core");
  const folder = temporaryFolder();
  const stop = new AbortController();
  const cleanUp = (): void => {
    stop.abort();
    removeUntilGone(folder);
  };
  process.on("exit", cleanUp);
  let browser: Browser | undefined;
  try {
    browser = await launch({
      executablePath: path,
      args: [...FLAGS, ...flags, ...(process.getuid?.() === 0 ? ["--no-sandbox"] : [])],
      userDataDir: join(folder, "profile"),
      // The browser makes a socket under TMPDIR, and a socket's path has room for about 100 bytes.
      env: { ...process.env, TMPDIR: Buffer.byteLength(folder) < 60 ? folder : "/tmp" },
      // Over a pipe the browser opens no port, and leaves by itself if we are killed outright.
      pipe: true,
      signal: stop.signal,
      handleSIGINT: false,
      handleSIGTERM: false,
      handleSIGHUP: false,
      timeout: 120_000,
      protocolTimeout: 30 * 60_000,
    }).catch((error: Error) => {
      const reason = error.message.split("\n")[0];
      throw new BrowserError(`The browser at "${path}" would not start (${reason}). Run "vitalbook setup" to get one that does.`);
    });
    return await failIfCrashed(browser, async (running) => {
      const version = Number(/\d+/.exec(await running.version())?.[0]);
      if (version >= OLDEST_VERSION) return task(running);
      const problem = `is version ${version}, and page numbers need ${OLDEST_VERSION} or later`;
      throw new BrowserError(`The browser at "${path}" ${problem}. Update it, or run "vitalbook setup" to get a newer one.`);
    });
  } finally {
    const wasRunning = browser?.connected;
    await browser?.close().catch(() => undefined);
    if (wasRunning) succeeds(() => remove(folder));
    process.off("exit", cleanUp);
    cleanUp();
  }
}

/** A call to a browser that has died may fail in many ways, or never return. */
async function failIfCrashed<T>(browser: Browser, task: (browser: Browser) => Promise<T>): Promise<T> {
  const lost = new BrowserError(
    "The browser stopped before it had finished. It may have run out of memory: close other programs and try again, or leave pdf and docx out of --format.",
  );
  const loss = new Promise<never>((_, reject) => {
    browser.once("disconnected", () => reject(lost));
    // When memory is short, the system may kill only a page's process. The browser lives on, and calls to the page hang.
    const watch = async (): Promise<void> => {
      const session = await browser.target().createCDPSession();
      session.once("Target.targetCrashed", () => reject(lost));
      await session.send("Target.setDiscoverTargets", { discover: true });
    };
    watch().catch(reject);
  });
  try {
    return await Promise.race([task(browser), loss]);
  } catch (error) {
    if (error instanceof VitalbookError) throw error;
    throw !browser.connected || /(Target|Session|Connection) closed|crashed|detached|Printing failed/i.test(String(error))
      ? lost
      : error;
  }
}

/** The name holds this process's id, so that a later launch can remove the folders of processes that were killed. */
function temporaryFolder(): string {
  for (const name of readdirSync(tmpdir())) {
    const owner = /^vitalbook-browser-(\d+)-\w{6}$/.exec(name)?.[1];
    if (owner && !isRunning(Number(owner))) succeeds(() => remove(join(tmpdir(), name)));
  }
  return mkdtempSync(join(tmpdir(), `vitalbook-browser-${process.pid}-`));
}

/** A killed browser takes a moment to die, and may write once more. This blocks, because an "exit" listener cannot await. */
function removeUntilGone(folder: string): void {
  for (let tries = 0; tries < MOST_REMOVALS && existsSync(folder); tries++) {
    succeeds(() => remove(folder));
    sleepSync(LAST_WRITE_MS);
  }
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) === "EPERM";
  }
}
