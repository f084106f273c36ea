import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, test, vi } from "vitest";
import { approve } from "../../src/commands/approve.js";
import { build } from "../../src/index.js";
import { withBrowser } from "../../src/render/browser/launch.js";
import { writeSample } from "../../src/sample/sample.js";
import { ageLock } from "../io/folder/support.js";
import { contents, scratch } from "../io/support.js";
import { ONE_AREA, writeFiles } from "./project.js";
import { CLI, start, vitalbook } from "./support.js";

const births = (count) => ({ "births.csv": `year,count\n2019,${count}\n` });
const PAUSE = new URL("pause-printing.mjs", import.meta.url).href;
const PATIENCE = { timeout: 120_000, interval: 10 };

/** A project that was built, and whose data has changed since. */
async function updated() {
  const folder = writeFiles(scratch(), ONE_AREA);
  const { out } = await build(folder, { formats: ["csv"] });
  return { folder: writeFiles(folder, births(121)), out, before: contents(out) };
}

/** The live processes that were started with a folder in their command line, as every one of a browser's is. A dead one has no command line. */
function processesUsing(folder) {
  const commandLine = (pid) => {
    try {
      return readFileSync(`/proc/${pid}/cmdline`, "utf8");
    } catch {
      return "";
    }
  };
  const pids = readdirSync("/proc").filter((name) => /^\d+$/.test(name));
  return pids.map((pid) => ({ pid: Number(pid), command: commandLine(pid) })).filter(({ command }) => command.includes(folder));
}

/** Starts a build with a temporary folder of its own, and holds it just before it prints. Closing its standard input lets it go on. */
async function printing(folder) {
  const temporary = scratch();
  const run = start([process.execPath, "--import", PAUSE, CLI, "build", folder, "--format", "pdf"], {
    env: { TMPDIR: temporary },
  });
  await once(run.child.stdout, "data");
  return { ...run, temporary, gone: () => vi.waitUntil(() => processesUsing(temporary).length === 0, { timeout: 20_000 }) };
}

test("a build that is killed leaves the output and the releases whole, and the next one works", async () => {
  const folder = writeFiles(scratch(), ONE_AREA);
  const out = join(folder, "output");
  const words = ["build", folder, "--format", "csv"];
  const started = performance.now();
  await vitalbook(words);
  const duration = performance.now() - started;
  await approve(folder, { by: "Registrar" });
  const [old, releases] = [contents(out), contents(join(folder, "releases"))];
  expect(Object.keys(releases).length).toBeGreaterThan(0);

  writeFiles(folder, births(121));
  const seen = [];
  for (let moment = 3; moment <= 12; moment++) {
    const { child, done } = start([process.execPath, CLI, ...words]);
    await sleep((duration * moment) / 12);
    child.kill("SIGKILL");
    await done;
    seen.push(contents(out));
    ageLock(out);
  }
  expect((await vitalbook(words)).status).toBe(0);
  expect(contents(out)).not.toEqual(old);
  // On Windows files move one by one, so a kill can leave some of them out. manifest.json is then missing too.
  const whole = seen.filter((left) => process.platform !== "win32" || left["manifest.json"]);
  for (const left of whole) expect([old, contents(out)]).toContainEqual(left);
  expect(contents(join(folder, "releases"))).toEqual(releases);
});

// Windows has no way for one process to press Ctrl-C in another.
test.skipIf(process.platform === "win32")("Ctrl-C stops a public edition's search at once, and nothing is written", async () => {
  const folder = scratch();
  writeSample(folder, false);
  const { child, done } = start([process.execPath, CLI, "build", folder, "--public", "--format", "csv"]);
  await new Promise((searching) =>
    child.stderr.on("data", (text) => String(text).includes("Hiding small counts") && searching()),
  );
  const pressed = performance.now();
  child.kill("SIGINT");
  expect((await done).status).toBe(130);
  // The search alone takes many seconds. The margin is for a busy machine.
  expect(performance.now() - pressed).toBeLessThan(3000);
  expect(["public", "disclosure-audit"].filter((name) => existsSync(join(folder, name)))).toEqual([]);
});

test("two builds into one folder do not mix", async () => {
  const out = join(scratch(), "output");
  const folders = [120, 121].map((count) => writeFiles(scratch(), { ...ONE_AREA, ...births(count) }));
  const runs = await Promise.all(folders.map((folder) => vitalbook(["build", folder, "--format", "csv", "--out", out])));
  expect(runs.map(({ status }) => status)).toEqual([0, 0]);
  const alone = await Promise.all(folders.map(async (folder) => contents((await build(folder, { formats: ["csv"] })).out)));
  expect(alone).toContainEqual(contents(out));
});

describe.runIf(process.platform === "linux")("on Linux", () => {
  // The small disk is mounted where only this one shell can see it, which takes root.
  const canMount = spawnSync("unshare", ["--mount", "true"]).status === 0;

  test.runIf(canMount)("a full disk leaves the output as it was, and the next build works", async () => {
    const { folder, out, before } = await updated();
    const [disk, copies] = [scratch(), scratch()];
    const script = `set -e; disk=$1; copies=$2; old=$3; shift 3
      mount -t tmpfs -o size=1m tmpfs "$disk"; cp -r "$old" "$disk/output"; head -c 2m /dev/zero > "$disk/filler" 2>/dev/null || truncate -s -16k "$disk/filler"
      "$@" || echo "status $?"; rm "$disk/filler"; cp -r "$disk" "$copies/after"; "$@"`;
    const words = [process.execPath, CLI, "build", folder, "--format", "csv", "--out", join(disk, "output")];
    const { status, stdout, stderr } = await start(["unshare", "--mount", "sh", "-c", script, "sh", disk, copies, out, ...words])
      .done;
    expect(stderr).toContain("The disk is full");
    expect(stdout).toMatch(/^status 2\n[^]*figures changed/);
    expect(status).toBe(0);
    expect(readdirSync(join(copies, "after"))).toEqual(["output"]);
    expect(contents(join(copies, "after", "output"))).toEqual(before);
  });

  test("a file that outgrows its limit is named, and the output is as it was", async () => {
    const { folder, out, before } = await updated();
    const { status, stderr } = await start([
      "sh",
      "-c",
      'ulimit -f 40; exec "$@"',
      "sh",
      process.execPath,
      CLI,
      "build",
      folder,
      "--format",
      "html",
    ]).done;
    expect(stderr).toMatch(/report\.html" could not be written/);
    expect(status).toBe(2);
    expect(contents(out)).toEqual(before);
    expect(readdirSync(folder).filter((name) => name.includes("-work-"))).toEqual([]);
  });

  test("a lost browser leaves the output as it was", async () => {
    const { folder, out, before } = await updated();
    const { child, done, temporary } = await printing(folder);
    const main = processesUsing(temporary).find(
      ({ command }) => command.includes("--remote-debugging-pipe") && !command.includes("--type="),
    );
    process.kill(main.pid, "SIGKILL");
    child.stdin.end();
    const { status, stderr } = await done;
    expect(stderr).toMatch(/error: The browser/);
    expect(status).toBe(2);
    expect(contents(out)).toEqual(before);
    expect(readdirSync(temporary)).toEqual([]);
  });

  test("a page whose own process is killed ends the wait for it", async () => {
    const waiting = withBrowser(async (browser) => {
      const page = await browser.newPage();
      const { processInfo } = await (await browser.target().createCDPSession()).send("SystemInfo.getProcessInfo");
      for (const { type, id } of processInfo) if (type === "renderer") process.kill(id, "SIGKILL");
      await page.evaluate(() => new Promise(() => {}));
    });
    await expect(waiting).rejects.toThrow(/The browser stopped/);
  });

  test("Ctrl-C leaves no browser and no temporary files", async () => {
    const { folder, out, before } = await updated();
    const { child, done, temporary, gone } = await printing(folder);
    child.kill("SIGINT");
    expect((await done).status).toBe(130);
    await gone();
    expect(readdirSync(temporary)).toEqual([]);
    expect(contents(out)).toEqual(before);
  });

  test("Ctrl-C leaves no temporary files when the browser is still writing as it dies", async () => {
    const { folder } = await updated();
    const [temporary, tools] = [scratch(), scratch()];
    // The writer is outside the browser's process group, and puts the folder back once.
    const writer = `: > "$0/ready"; while [ -d "$0" ]; do :; done; mkdir -p "$0/late"`;
    writeFileSync(join(tools, "browser"), `#!/bin/sh\nsetsid sh -c '${writer}' "${temporary}"/* &\nexec sleep 60\n`, {
      mode: 0o755,
    });
    const env = { TMPDIR: temporary, PUPPETEER_EXECUTABLE_PATH: join(tools, "browser") };
    const { child, done } = start([process.execPath, CLI, "build", folder, "--format", "pdf"], { env });
    await vi.waitUntil(() => readdirSync(temporary).some((name) => existsSync(join(temporary, name, "ready"))), PATIENCE);
    child.kill("SIGINT");
    expect((await done).status).toBe(130);
    await vi.waitUntil(() => processesUsing(temporary).length === 0, PATIENCE);
    expect(readdirSync(temporary)).toEqual([]);
  });

  test("a build that is killed outright takes its browser with it, and the next build clears up", async () => {
    const { folder } = await updated();
    const { child, temporary, gone } = await printing(folder);
    child.kill("SIGKILL");
    await gone();
    expect((await vitalbook(["build", folder, "--format", "pdf"], { env: { TMPDIR: temporary } })).status).toBe(0);
    expect(readdirSync(temporary)).toEqual([]);
  });
});
