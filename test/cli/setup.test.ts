import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, readlinkSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { dirname, join } from "node:path";
import { strToU8, zipSync } from "fflate";
import { afterEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { findBrowser } from "../../src/render/browser/launch.js";
import { isRootOnDebian, setUpBrowser } from "../../src/render/browser/setup.js";
import { scratch } from "../io/support.js";
import { vitalbook } from "./support.js";

const REAL = findBrowser();
const STAND_IN = `#!/bin/sh\nexec "${REAL}" "$@"\n`;

afterEach(() => vi.unstubAllEnvs());

/** A server on this machine in place of the download site, and an empty place to download into. */
async function mockSite(answer) {
  const requests = [];
  const server = createServer((request, response) => {
    requests.push(request.url);
    answer(response);
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => void server.close());
  const url = `http://127.0.0.1:${server.address().port}`;
  const env = {
    PUPPETEER_DOWNLOAD_BASE_URL: url,
    XDG_CACHE_HOME: scratch(),
    PUPPETEER_EXECUTABLE_PATH: "",
    no_proxy: "127.0.0.1",
    NO_PROXY: "127.0.0.1",
  };
  return { requests, env };
}

function archive(script, more = {}) {
  return zipSync({ ...more, "chrome-linux64/chrome": [strToU8(script), { os: 3, attrs: 0o100755 << 16 }] });
}

function serve(bytes) {
  return (response) => response.writeHead(200, { "content-length": bytes.length }).end(bytes);
}

describe.runIf(process.platform === "linux" && process.arch === "x64")("setup", () => {
  test("downloads nothing when there is a browser", async () => {
    const { requests, env } = await mockSite(serve(archive(STAND_IN)));
    const { status, stdout } = await vitalbook(["setup"], { env: { ...env, PUPPETEER_EXECUTABLE_PATH: REAL } });
    expect([status, requests]).toEqual([0, []]);
    expect(stdout).toContain(REAL);
  });

  test("does not pass over a browser that was named and is missing", async () => {
    const { requests, env } = await mockSite(serve(archive(STAND_IN)));
    const { status, stderr } = await vitalbook(["setup"], {
      env: { ...env, PUPPETEER_EXECUTABLE_PATH: join(scratch(), "chrome") },
    });
    expect([status, requests]).toEqual([2, []]);
    expect(stderr).toContain("PUPPETEER_EXECUTABLE_PATH");
  });

  test("downloads a browser when none prints, says so, and finds it afterwards", async () => {
    const { requests, env } = await mockSite(serve(archive(STAND_IN)));
    const stub = join(scratch(), "chromium");
    writeFileSync(stub, "#!/bin/sh\nexit 1\n", { mode: 0o755 });
    // Were this taken for root, the stub would be looked at again after apt-get, and apt-get itself does nothing.
    writeFileSync(join(stub, "..", "apt-get"), "#!/bin/sh\nexit 0\n", { mode: 0o755 });
    for (const [name, value] of Object.entries({ ...env, PATH: `${join(stub, "..")}:${process.env.PATH}` }))
      vi.stubEnv(name, value);
    const said = [];
    const { path } = await setUpBrowser({ say: (line) => said.push(line), watch: (task) => task(() => {}) }, () => [stub]);
    expect(requests).toEqual([expect.stringMatching(/^\/[\d.]+\/linux64\/chrome-linux64\.zip$/)]);
    expect(said.join("\n")).toMatch(/chromium did not print.*Downloading Chrome .* from 127\.0\.0\.1/s);
    expect(path.startsWith(env.XDG_CACHE_HOME)).toBe(true);
    expect(findBrowser()).toBe(path);
  });

  // Large compressed files are what hang Puppeteer's unzipping on Node 24.16. Chrome for macOS has links.
  test("unzips large files and links, and keeps no archive", async () => {
    const large = randomBytes(2_000_000);
    const link = [strToU8("resources.pak"), { os: 3, attrs: 0o120755 << 16 }];
    const { requests, env } = await mockSite(
      serve(archive(STAND_IN, { "chrome-linux64/resources.pak": large, "chrome-linux64/link": link })),
    );
    expect(await vitalbook(["setup", "--download"], { env })).toMatchObject({ status: 0 });
    const folder = dirname(readFileSync(join(env.XDG_CACHE_HOME, "vitalbook", "browser.txt"), "utf8").trim());
    expect(readFileSync(join(folder, "resources.pak")).equals(large)).toBe(true);
    expect(readlinkSync(join(folder, "link"))).toBe("resources.pak");
    expect(readdirSync(env.XDG_CACHE_HOME, { recursive: true }).filter((name) => name.endsWith(".zip"))).toEqual([]);
    expect(requests).toHaveLength(1);
  });

  test.runIf(isRootOnDebian())("as root on Debian, asks apt-get for chromium", async () => {
    const { requests, env } = await mockSite(serve(archive(STAND_IN)));
    const bin = scratch();
    writeFileSync(join(bin, "package"), STAND_IN, { mode: 0o755 });
    const aptGet = `#!/bin/sh\ncd "${bin}"\necho "$@" >> log\n[ "$1" = update ] || cp package chromium\n`;
    writeFileSync(join(bin, "apt-get"), aptGet, { mode: 0o755 });
    for (const [name, value] of Object.entries({ ...env, PATH: `${bin}:${process.env.PATH}` })) vi.stubEnv(name, value);
    const { path } = await setUpBrowser({ say() {}, watch: (task) => task(() => {}) }, () =>
      [join(bin, "chromium")].filter(existsSync),
    );
    expect(readFileSync(join(bin, "log"), "utf8")).toMatch(/^update.*\ninstall -y .*chromium\n$/);
    expect([path, requests]).toEqual([join(bin, "chromium"), []]);
  });

  test.each([
    ["is refused", (response) => response.writeHead(403).end("blocked"), /could not be downloaded.*403/],
    ["is a filter's web page", serve(Buffer.from("<html>Blocked</html>")), /could not be downloaded/],
    [
      "is cut short",
      (response) => response.writeHead(200, { "content-length": 9999 }).write("PK", () => response.destroy()),
      /could not be downloaded/,
    ],
    ["does not start", serve(archive("#!/bin/sh\nexit 127\n")), /does not print/],
  ])("explains a download that %s, and does not choose it", async (_, answer, message) => {
    const { env } = await mockSite(answer);
    const { status, stderr } = await vitalbook(["setup", "--download"], { env });
    expect(stderr).toMatch(message);
    expect(stderr).toContain("Install Chrome, Chromium or Edge");
    expect(status).toBe(2);
    expect(existsSync(join(env.XDG_CACHE_HOME, "vitalbook", "browser.txt"))).toBe(false);
  });
});
