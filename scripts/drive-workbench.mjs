// Starts `vitalbook open`, and works its page by the keyboard alone. The tests, the benchmark and the check of an install share this.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { findBrowser, withBrowser } from "../dist/render/browser/launch.js";
import { CLI } from "./run.mjs";

const WAITING = { polling: 20, timeout: 150_000 };
const MOST_TABS = 1500;

export async function startWorkbench(folder, cli = CLI) {
  const child = spawn(process.execPath, [cli, "open", folder, "--port", "0", "--no-browser"], {
    stdio: ["ignore", "pipe", "pipe"],
  });
  let errors = "";
  child.stderr.on("data", (text) => (errors += text));
  const ended = once(child, "close");
  const address = await Promise.race([once(child.stdout, "data"), ended.then(() => Promise.reject(new Error(errors)))]);
  return { address: String(address[0]).trim(), child, stop: (signal) => (child.kill(signal), ended) };
}

/** What a screen reader would call the control that has the focus. Runs in the page. */
function focusedName() {
  const element = document.activeElement;
  if (element === document.body || element.tagName === "IFRAME" || element.tabIndex < 0) return "";
  return (element.getAttribute("aria-label") ?? (element.labels?.[0] ?? element).textContent).replace(/\s+/g, " ").trim();
}

function userOf(page) {
  const { keyboard } = page;
  const frame = async () => (await page.waitForSelector(".frames iframe")).contentFrame();
  const has = (text) => document.body?.innerText.replace(/\s+/g, " ").includes(text);
  const user = {
    page,
    frame,
    reads: (text) => page.waitForFunction(has, WAITING, text),
    /** A new version of a page comes in a new frame, so each look is at whichever is in front. */
    async readsInFrame(text, test = has) {
      for (const start = Date.now(); Date.now() - start < WAITING.timeout; await new Promise((done) => setTimeout(done, 20))) {
        if (
          await frame()
            .then((front) => front.evaluate(test, text))
            .catch(() => false)
        )
          return;
      }
      throw new Error(`The frame never showed "${text}".`);
    },
    idle: () =>
      page.waitForFunction(() => !document.querySelector('[aria-busy="true"], .status progress, progress:not([value])'), WAITING),
    /** Presses Tab, from the top of the page, until the focus is on the control whose name starts so. */
    async reach(name) {
      await page.waitForFunction(
        (text) => document.body.innerHTML.includes(text) || document.body.textContent.includes(text),
        WAITING,
        name,
      );
      await page.focus("header .skip");
      for (let tabs = 0; tabs < MOST_TABS; tabs++) {
        await keyboard.press("Tab");
        if ((await page.evaluate(focusedName)).startsWith(name)) return;
      }
      throw new Error(`The Tab key does not reach "${name}".`);
    },
    press: (name, key = "Enter") => user.reach(name).then(() => keyboard.press(key)),
    tick: (name) => user.press(name, "Space"),
    go: (screen) =>
      user.press(screen).then(() => page.waitForFunction((name) => document.title.startsWith(name), WAITING, screen)),
    /** Types over whatever the field holds. */
    async fill(name, text) {
      await user.reach(name);
      await keyboard.press("Shift", { commands: ["SelectAll"] });
      await keyboard.sendCharacter(text);
    },
    /** A closed list goes to the option whose name is typed. */
    async choose(name, option) {
      await user.reach(name);
      await keyboard.type(option);
    },
    async add(...paths) {
      const [chooser] = await Promise.all([page.waitForFileChooser(WAITING), user.press("Choose files")]);
      await chooser.accept(paths);
    },
  };
  return user;
}

export async function drive(folder, task, cli = CLI) {
  const workbench = await startWorkbench(folder, cli);
  const visit = async (browser) => {
    const page = await browser.newPage();
    await page.setViewport({ width: 1366, height: 850 });
    await page.goto(workbench.address);
    return task({ ...userOf(page), workbench }).catch(async (error) => {
      error.message += `\nThe page read: ${await page.evaluate(() => document.body.innerText.replace(/\s+/g, " ").slice(0, 2000))}`;
      if (process.env.SCREENSHOTS) await page.screenshot({ path: join(process.env.SCREENSHOTS, "failure.png") });
      throw error;
    });
  };
  try {
    return await withBrowser(visit, findBrowser(), ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]);
  } finally {
    await workbench.stop();
  }
}
