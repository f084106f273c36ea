import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { afterEach, describe, expect, test, vi } from "vitest";
import { startWorkbench } from "../../scripts/drive-workbench.mjs";
import { vitalbook as inProcess } from "../cli/in-process.js";
import { vitalbook } from "../cli/support.js";
import { project } from "../support/project.js";
import { SURNAME, TOWN } from "./support.js";

const running = [];
afterEach(() => Promise.all(running.splice(0).map(({ stop }) => stop())));

/** With no data there is no report to work out, which is most of what a workbench costs. */
const NO_DATA = { "report.yaml": TOWN["report.yaml"] };

/** The workbench on a project, as its page would talk to it. */
async function opened(folder = project(NO_DATA)) {
  const workbench = await startWorkbench(folder);
  running.push(workbench);
  const { port, pathname } = new URL(workbench.address);
  const begin = (path, options) =>
    request({ host: "127.0.0.1", port, path: path.startsWith("/") ? path : pathname + path, ...options });
  const ask = async (path, { body, ...options } = {}) => {
    const [response] = await once(begin(path, options).end(body), "response");
    return { status: response.statusCode, headers: response.headers, text: Buffer.concat(await response.toArray()).toString() };
  };
  const state = async () => {
    const [response] = await once(begin("api/events").end(), "response");
    let text = "";
    for await (const block of response)
      if ((text += block).includes("\n\n")) return JSON.parse(text.slice("data: ".length, text.indexOf("\n")));
  };
  const until = (isSo) => vi.waitUntil(async () => [await state()].find(isSo), { timeout: 120_000, interval: 50 });
  const post = (path, data) => ask(`api/${path}`, { method: "POST", body: JSON.stringify(data) });
  const put = (file, body, more = "") => ask(`api/file?file=${encodeURIComponent(file)}${more}`, { method: "PUT", body });
  const read = (name) => readFileSync(join(folder, name), "utf8");
  return { ...workbench, folder, port, begin, ask, until, post, put, read };
}

describe("who may ask", () => {
  test("it prints one address on 127.0.0.1, with a new secret each time, and needs it", async () => {
    const [one, other] = [await opened(), await opened()];
    expect(one.address).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/[\w-]{32}\/$/);
    expect((await one.ask("")).status).toBe(200);
    for (const path of ["/", "/api/events", "/workbench.js", new URL(other.address).pathname])
      expect(await one.ask(path), path).toMatchObject({
        status: 403,
        text: expect.not.stringContaining(new URL(one.address).pathname),
      });
  });

  test.runIf(process.platform === "linux")("it listens on no other address", async () => {
    const { port } = await opened();
    const sockets = ["tcp", "tcp6"]
      .filter((name) => existsSync(`/proc/net/${name}`))
      .flatMap((name) => readFileSync(`/proc/net/${name}`, "utf8").split("\n"));
    const ending = `:${Number(port).toString(16).toUpperCase().padStart(4, "0")}`;
    const listening = sockets
      .map((line) => line.trim().split(/\s+/))
      .filter(([, local, , status]) => status === "0A" && local.endsWith(ending));
    expect(listening.map(([, local]) => local)).toEqual([`0100007F${ending}`]);
  });

  test("another Host or Origin is refused, even with the secret", async () => {
    const { ask, port, read } = await opened();
    const change = { method: "POST", body: JSON.stringify([{ path: ["title"], value: "X" }]) };
    const others = [
      { host: `example.test:${port}` },
      { host: "127.0.0.1" },
      { origin: "http://example.test" },
      { origin: "null" },
      { origin: "http://127.0.0.1" },
    ];
    for (const headers of others) expect((await ask("api/settings", { ...change, headers })).status).toBe(403);
    expect(read("report.yaml")).toBe(TOWN["report.yaml"]);
    expect((await ask("api/settings", { ...change, headers: { origin: `http://127.0.0.1:${port}` } })).status).toBe(200);
  });

  test("a port that is taken, or is no number, gets a remedy", async () => {
    const { port, folder } = await opened();
    expect(await vitalbook(["open", folder, "--port", port, "--no-browser"])).toMatchObject({
      status: 2,
      stdout: "",
      stderr: expect.stringContaining("Leave out --port"),
    });
    expect((await vitalbook(["open", folder, "--port", "x"])).stderr).toContain('--port cannot be "x"');
  });
});

describe("what it gives out", () => {
  test("no record is in the state, the report, or anything that can be named", async () => {
    const { ask, post, until } = await opened(project(TOWN));
    await until(({ report }) => report);
    await post("build", { edition: "internal", formats: ["csv"] });
    await post("survey");
    const state = await until(({ job, offers }) => job?.status === "done" && offers);
    const paths = [
      "deaths.csv",
      "api/text?file=deaths.csv",
      "download/internal/..%2Fdeaths.csv",
      "download/internal/workings.csv",
      "download/release/1/internal/..%2F..%2Fdeaths.csv",
    ];
    const refused = await Promise.all(paths.map((path) => ask(path)));
    expect(refused.map(({ status }) => status)).toEqual([404, 400, 400, 400, 400]);
    const given = [
      await ask(`frame/report/${state.report.hash}`),
      await post("file-choices", { file: "deaths.csv" }),
      await ask("download/internal/results.csv"),
    ];
    expect(given.map(({ status }) => status)).toEqual([200, 200, 200]);
    expect(JSON.stringify([state, refused, given])).not.toContain(SURNAME);
    expect(given[2].headers["content-disposition"]).toContain("INTERNAL-2024-draft-results.csv");
    expect(given[0].headers["content-security-policy"]).toMatch(/^sandbox allow-scripts allow-downloads; default-src 'none'/);
  });
});

describe("what it writes", () => {
  test("nothing outside the project, in a release, or of a type that could run", async () => {
    const outside = project();
    const { folder, put, post } = await opened(project(TOWN));
    symlinkSync(outside, join(folder, "text"), "junction");
    symlinkSync(outside, join(folder, "review-notes"), "junction");
    const names = [
      "../x.csv",
      join(outside, "x.csv"),
      "text/x.csv",
      "releases/001/results.csv",
      "public/x.csv",
      ".vitalbook/x.csv",
      "a\\..\\x.csv",
      "x.js",
      "NUL.csv",
    ];
    for (const name of names) expect((await put(name, "year\n")).status, name).toBe(400);
    for (const file of ["text/deaths.md", "../x.md", "templates/report.js"])
      expect((await post("text", { file, text: "X", was: "" })).status, file).toBe(400);
    for (const table of ["deaths", "../x"])
      expect((await post("note", { action: "comment", table, by: "A", text: "X" })).status).toBe(400);
    expect(readdirSync(outside)).toEqual([]);
    expect(readdirSync(folder).filter((name) => name !== ".vitalbook")).toEqual([
      "deaths.csv",
      "population.csv",
      "report.yaml",
      "review-notes",
      "text",
    ]);
  });

  test("a file is replaced only when asked, wherever its namesake is, and the old one is kept", async () => {
    const { put, post, read, until } = await opened(project({ "deaths/2024.csv": "old" }));
    await until(({ files }) => files);
    expect(JSON.parse((await post("place", { name: "2024.CSV", size: 3 })).text)).toEqual({
      file: "deaths/2024.csv",
      exists: true,
    });
    expect((await put("deaths/2024.csv", "new")).status).toBe(409);
    expect(read("deaths/2024.csv")).toBe("old");
    const kept = [];
    for (const text of ["new", "newer"]) kept.push(JSON.parse((await put("deaths/2024.csv", text, "&replace=true")).text).kept);
    expect(["deaths/2024.csv", ...kept].map(read)).toEqual(["newer", "old", "new"]);
  });

  test("a file over the limit is refused before it is sent, and one that is cut off leaves nothing", async () => {
    const { folder, begin, post } = await opened();
    expect((await post("place", { name: "births.csv", size: 4e9 + 1 })).text).toContain("limit of 4 GB");
    const upload = (size) =>
      begin("api/file?file=births.csv", { method: "PUT", headers: { "content-length": size } }).on("error", () => {});
    const huge = upload(4e9 + 1);
    huge.write("year\n");
    expect((await once(huge, "response"))[0].statusCode).toBe(400);
    huge.destroy();
    const [cut, parts] = [upload(100), join(folder, ".vitalbook/arriving")];
    cut.write("year\n");
    await vi.waitUntil(() => existsSync(parts) && readdirSync(parts).length === 1, 30_000);
    cut.destroy();
    await vi.waitUntil(() => readdirSync(parts).length === 0, 30_000);
    expect(existsSync(join(folder, "births.csv"))).toBe(false);
  });

  test("text that another program changed is not overwritten", async () => {
    const { post, read } = await opened(project({ "text/deaths.md": "Theirs." }));
    expect((await post("text", { file: "text/deaths.md", text: "Mine.", was: "Old." })).status).toBe(409);
    expect(read("text/deaths.md")).toBe("Theirs.");
  });

  test("killing it loses nothing that was saved, and leaves no worker behind", async () => {
    const first = await opened(project(TOWN));
    await first.post("settings", [{ path: ["title"], value: "Kept" }]);
    await first.post("text", { file: "text/deaths.md", text: "Kept too.", was: "" });
    await first.post("note", { action: "comment", table: "whole_report", by: "A", text: "And this." });
    // The workers share its standard error, which closes only when the last has gone.
    await first.stop("SIGKILL");
    const { until, ask } = await opened(first.folder);
    const { report, notes } = await until((state) => state.report);
    expect([report.title, notes.whole_report.comments[0].text]).toEqual(["Kept", "And this."]);
    expect((await ask(`frame/report/${report.hash}`)).text).toContain("Kept too.");
  });
});

describe("long work", () => {
  test("a build can be cancelled, writes nothing, and the next one works", async () => {
    const { folder, post, until } = await opened(project(TOWN));
    await until(({ report }) => report);
    const build = { edition: "internal", formats: ["pdf"] };
    await post("build", build);
    await until(({ job }) => job.step);
    expect((await post("build", build)).text).toContain("Other work is going on");
    await post("cancel", { what: "job" });
    await until(({ job }) => job.status === "cancelled");
    expect(existsSync(join(folder, "output"))).toBe(false);
    await post("build", { ...build, formats: ["csv"] });
    expect((await until(({ job }) => job.status === "done")).editions.internal).toMatchObject({ isCurrent: true });
  });

  test("a cancelled reading says so, and goes on at the next change", async () => {
    const { folder, post, until } = await opened(project(TOWN));
    await post("cancel", { what: "reading" });
    expect(await until(({ reading }) => !reading)).toMatchObject({ isPaused: true, readings: 0 });
    writeFileSync(join(folder, "report.yaml"), "title: Again\n");
    expect(await until(({ report }) => report)).toMatchObject({ isPaused: false, report: { title: "Again" } });
  });

  test("it sees what the command line does, and follows a file outside the project", async () => {
    const { "deaths.csv": deaths, ...rest } = TOWN;
    const file = join(project({ "d.csv": deaths }), "d.csv");
    const settings = `find_by_name: true\nsources: [{ kind: deaths, file: '${file}' }]\n`;
    const { folder, until } = await opened(project({ ...rest, "report.yaml": settings }));
    await inProcess(["build", folder, "--format", "csv"]);
    await until(({ editions }) => editions.internal?.isCurrent);
    await inProcess(["approve", folder, "--by", "A"]);
    await until(({ report }) => report?.release === 1);
    writeFileSync(file, "Doe,2024,Birch,male\n", { flag: "a" });
    const { files } = await until(({ report }) => report.release === undefined);
    expect(files.find(({ kind }) => kind === "deaths").summary.ledger.counted).toBe(391);
  });
});
