import { cpSync, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { build } from "../../src/index.js";
import { contents, scratch } from "../io/support.js";
import { vitalbook as inProcess } from "./in-process.js";
import { ONE_AREA, writeFiles } from "./project.js";
import { CLI, start, vitalbook } from "./support.js";

const project = (files = {}) => writeFiles(join(scratch(), "Santé publique (2019)"), { ...ONE_AREA, ...files });
const csv = (folder, ...flags) => inProcess(["build", folder, "--format", "csv", ...flags]);
const quick = (folder, options = {}) => build(folder, { formats: ["csv"], ...options });
const MORE_BIRTHS = { "births.csv": "year,count\n2019,121\n" };

test("a build writes every format, and the same bytes wherever the folder is", async () => {
  const [first, second] = [project(), writeFiles(scratch(), ONE_AREA)];
  const { status, stdout } = await vitalbook(["build"], { cwd: first });
  expect(status).toBe(0);
  expect(stdout).toContain(join("output", "report.pdf"));
  const files = contents(join(first, "output"));
  expect(Object.keys(files)).toEqual(
    expect.arrayContaining(["report.html", "report.pdf", "tables.xlsx", "results.csv", "workings.csv", "manifest.json"]),
  );
  await vitalbook(["build", second], { env: { TZ: "Asia/Tokyo", LANG: "de_DE.UTF-8" } });
  expect(contents(join(second, "output"))).toEqual(files);
});

test("a build says how many figures changed, and how many rest on small counts", async () => {
  const folder = project();
  const { stdout } = await csv(folder);
  expect(stdout).not.toContain("changed");
  expect(stdout).toMatch(/\d+ figures? rests? on small counts \(1 to 9\).*--public\.\n$/);
  expect((await csv(folder)).stdout).toContain("No figures changed");

  const rows = () => readFileSync(join(folder, "output", "results.csv"), "utf8").split("\n");
  const before = new Set(rows());
  const after = await csv(writeFiles(folder, MORE_BIRTHS));
  const moved = rows().filter((row) => !before.has(row));
  expect(moved.map((row) => row.split(",")[0]).sort()).toEqual(["births", "crude-birth-rate", "natural-increase"]);
  expect(after.stdout).toContain("3 figures changed");
});

test("bad input exits 2, names its place, and leaves the output as it was", async () => {
  const folder = project();
  await quick(folder);
  const before = contents(join(folder, "output"));
  const { status, stderr } = await vitalbook([
    "build",
    writeFiles(folder, { "births.csv": "year,count\n2019,-4\n" }),
    "--format",
    "csv",
  ]);
  expect(status).toBe(2);
  expect(stderr).toMatch(/births\.csv, line 2.*-4/);
  expect(contents(join(folder, "output"))).toEqual(before);
});

test("with no browser, the other formats are written, and no earlier PDF is left beside them", async () => {
  const folder = project();
  await build(folder, { formats: ["pdf"] });
  const { status, stderr } = await vitalbook(["build", writeFiles(folder, MORE_BIRTHS)], {
    env: { PUPPETEER_EXECUTABLE_PATH: join(folder, "none") },
  });
  expect(status).toBe(2);
  expect(stderr).toContain("vitalbook setup");
  expect(["report.html", "tables.xlsx", "report.pdf"].map((name) => existsSync(join(folder, "output", name)))).toEqual([
    true,
    true,
    false,
  ]);
  expect(contents(join(folder, "output"))["results.csv"]).toMatch(/^births,.*,121,/m);
});

test("--format csv loads no page, chart, workbook or browser code", async () => {
  const folder = project();
  const hooks =
    'import { writeSync } from "node:fs"; export function load(url, context, next) { writeSync(2, url + "\\n"); return next(url, context); }';
  const spy = writeFiles(scratch(), {
    "hooks.mjs": hooks,
    "spy.mjs": 'import { register } from "node:module"; register("./hooks.mjs", import.meta.url);',
  });
  const { stderr } = await start([process.execPath, "--import", "./spy.mjs", CLI, "build", folder, "--format", "csv"], {
    cwd: spy,
  }).done;
  expect(stderr).toContain("papaparse");
  expect(stderr).not.toMatch(
    /node_modules\/(handlebars|puppeteer|@observablehq|linkedom|write-excel)|render\/(html|pdf|charts|browser)/,
  );
});

test.each([
  [".", /holds the project itself/],
  ["..", /holds the project itself/],
  ["releases/001", /approved releases/],
  ["disclosure-audit", /audit/],
  ["data", /holds the input file data\/divorces\.csv/],
  ["births.csv", /input file|is a file/],
])("--out %s is refused", async (out, message) => {
  const folder = project({ "data/divorces.csv": "year,count\n2019,30\n" });
  const before = contents(folder);
  await expect(quick(folder, { out: join(folder, out) })).rejects.toThrow(message);
  expect(contents(folder)).toEqual(before);
});

test("an output folder of any name is not read as input next time", async () => {
  const folder = project();
  const first = await quick(folder, { out: join(folder, "deaths") });
  expect(await quick(folder, { out: join(folder, "deaths") })).toEqual({ ...first, changed: 0 });
});

test("nothing that a command writes in the project is taken for input", async () => {
  const folder = project();
  const checked = async () => JSON.parse((await inProcess(["check", "--json"], { cwd: folder })).stdout);
  const before = await checked();
  for (const words of [
    ["build", "--format", "csv"],
    ["build", "--format", "csv", "--out", "drafts/deaths"],
    ["build", "--format", "csv", "--public"],
    ["approve", "--by", "Registrar"],
    ["review"],
    ["diff", "output", "public", "--out", "births compared"],
  ])
    expect((await inProcess(words, { cwd: folder })).status).not.toBe(2);
  expect(await checked()).toEqual(before);
});

describe("a public build", () => {
  test("goes to public/, with its audit outside", async () => {
    const folder = project();
    const { status, stdout } = await vitalbook(["build", folder, "--format", "csv", "--public"]);
    expect(status).toBe(0);
    expect(stdout).toMatch(/hidden[^]*disclosure-audit/);
    const names = Object.keys(contents(folder));
    expect(names.some((name) => name.startsWith("disclosure-audit/"))).toBe(true);
    expect(names.filter((name) => /^output\/|workings|^public\/.*audit/.test(name))).toEqual([]);
    expect(contents(folder)["public/results.csv"]).toMatch(/^deaths,2019,all,female,.*suppressed/m);
  });

  test("is what report.yaml asks for, unless --internal is given", async () => {
    const folder = project({ "report.yaml": "disclosure: { threshold: 5 }\n" });
    expect((await csv(folder)).stdout).toContain("1 to 4");
    expect(existsSync(join(folder, "output"))).toBe(false);
    await csv(folder, "--internal");
    expect(contents(folder)["output/results.csv"]).toMatch(/^deaths,2019,all,female,.*,3,/m);
  });

  test("leaves nothing of an internal build in its folder", async () => {
    const folder = project();
    const { out } = await build(folder, { formats: ["html", "csv", "xlsx"] });
    await quick(folder, { public: true, out });
    expect(contents(out)).toEqual(contents((await quick(folder, { public: true })).out));
    expect((await quick(folder, { out })).findings.at(-1).message).toContain("held a public edition");
  });

  test("takes no internal build inside it", async () => {
    const folder = project();
    const { out } = await quick(folder, { public: true });
    await expect(quick(folder, { out: join(out, "drafts", "full") })).rejects.toThrow("inside a public edition");
    expect(existsSync(join(out, "drafts"))).toBe(false);
  });

  test("refuses a folder into which internal files were copied", async () => {
    const folder = project();
    const { out } = await quick(folder);
    await quick(folder, { public: true, out: join(folder, "public", "2018") });
    await quick(folder, { public: true });
    cpSync(out, join(folder, "public", "draft"), { recursive: true });
    cpSync(join(out, "workings.csv"), join(folder, "public", "workings.csv"));
    await expect(quick(folder, { public: true })).rejects.toThrow(/holds draft\/ and workings\.csv, which may show small counts/);
  });
});
