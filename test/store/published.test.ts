import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { approve } from "../../src/commands/approve.js";
import { build } from "../../src/commands/build.js";
import { diff } from "../../src/commands/diff.js";
import { loadConfig } from "../../src/config/load.js";
import { cellId } from "../../src/measures/cell.js";
import { storedFilesOf } from "../../src/store/manifest.js";
import { readPublished, rememberEdition } from "../../src/store/published.js";
import { openSnapshot } from "../../src/store/snapshot.js";
import { vitalbook } from "../cli/in-process.js";
import { rounding } from "../render/projects.js";
import { compiled, project } from "../support/project.js";
import { SCHEMA } from "../support/schema.js";

const FILES = {
  "population.csv": ["year,area,population", "2020,Alder,20000", "2020,Birch,10000", "2020,Cedar,5000", "2020,Dogwood,1000"],
  "deaths.csv": ["year,area,count", "2020,Alder,226", "2020,Birch,90", "2020,Cedar,40", "2020,Dogwood,12"],
};
const STORED = ["layout.json", "manifest.json", "results.csv"];
const FIXTURE = join(import.meta.dirname, "published-1");

const text = (...path) => readFileSync(join(...path), "utf8");
const publish = (folder, more = {}) => build(folder, { public: true, formats: ["csv"], cache: false, ...more });
const editions = (folder) => readPublished(loadConfig(folder));
const settings = (folder, yaml) => writeFileSync(join(folder, "report.yaml"), yaml);
const idOf = (measure, area) => cellId({ measure, period: "2020", area });

async function approved(files = {}) {
  const folder = project({ ...FILES, ...files });
  await build(folder, { formats: ["csv"], cache: false });
  await approve(folder, { by: "Registrar" });
  return folder;
}

describe("the settings", () => {
  const load = (yaml) => loadConfig(project({ "report.yaml": yaml }));

  test("leave the default rule as it was, and keep the folders out of it", () => {
    expect(load("disclosure: { unknowns: hide, published: old }").disclosure).toStrictEqual({ threshold: 10, zeros: "show" });
    expect(load("disclosure: { published: 2023 }").published).toEqual(["2023"]);
    expect(load("disclosure: { published: [a, ../b] }").published).toEqual(["a", "../b"]);
    expect(load("disclosure: false").published).toEqual([]);
    expect(() => load("disclosure: { unknowns: shown }")).toThrow('Did you mean "show"?');
    expect(() => load('disclosure: { published: "" }')).toThrow("name a folder");
  });

  test("record an exemption of unknowns in the manifest, and no folder in any file", async () => {
    const folder = project({ ...FILES, "report.yaml": "disclosure: { unknowns: show, published: far-away }" });
    cpSync(join(FIXTURE, "earlier"), join(folder, "far-away"), { recursive: true });
    const { out, files } = await publish(folder, { formats: ["html", "csv"] });
    expect(openSnapshot(out, SCHEMA).disclosure).toEqual({ threshold: 10, zeros: "show", unknowns: "show" });
    for (const file of files) expect(text(out, file)).not.toContain("far-away");
  });
});

describe("remembering", () => {
  test("a draft and an internal build are not remembered, and the command says which is", async () => {
    const cwd = project(FILES);
    const run = async () => (await vitalbook(["build", "--public", "--format", "csv"], { cwd })).stdout;
    expect(await run()).toContain("A draft is not remembered");
    await approve(cwd, { by: "Registrar" });
    await build(cwd, { formats: ["csv"] });
    expect(existsSync(join(cwd, "published"))).toBe(false);
    expect(await run()).toMatch(/remembered in published.001\./);
    expect(readdirSync(join(cwd, "published"))).toEqual(["001"]);
    expect(readdirSync(join(cwd, "published/001")).sort()).toEqual(STORED);
    for (const file of STORED) expect(text(cwd, "published/001", file)).toBe(text(cwd, "public", file));
  });

  test("the same figures are kept once, and other figures of the release beside them", async () => {
    const folder = await approved();
    await publish(folder);
    const first = text(folder, "published/001/manifest.json");
    settings(folder, "paper: a4");
    expect((await publish(folder)).disclosure.remembered).toBe(join(folder, "published/001"));
    // Dogwood's 12 deaths are now small.
    settings(folder, "disclosure: 20");
    expect((await publish(folder)).disclosure.remembered).toBe(join(folder, "published/001-2"));
    expect(editions(folder).map(({ name, release }) => [name, release])).toEqual([
      ["published/001", 1],
      ["published/001-2", 1],
    ]);
    expect(text(folder, "published/001/manifest.json")).toBe(first);
  });

  test("editions are read in the order in which they were made", () => {
    const folder = project();
    for (const name of ["010", "002-10", "002-2", "002"])
      cpSync(join(FIXTURE, "published/001"), join(folder, "published", name), { recursive: true });
    expect(editions(folder).map(({ name }) => name.slice(10))).toEqual(["002", "002-2", "002-10", "010"]);
  });

  test("no public folder is written if the edition cannot be remembered", async () => {
    const folder = await approved({ published: "a file" });
    await expect(publish(folder)).rejects.toThrow("Rename the file");
    expect(existsSync(join(folder, "public"))).toBe(false);
  });

  test("a department's own published folder is left alone, and is not read as input", async () => {
    const folder = await approved({
      "published/001/notice.txt": "For the press",
      "published/2019/results.csv": "measure,period,value",
      "published/deaths-2020.csv": ["year,area,count", "2020,Alder,1000"],
    });
    const { findings, disclosure } = await publish(folder);
    expect(disclosure.remembered).toBe(join(folder, "published/001-2"));
    expect(editions(folder).map(({ cells }) => cells.get(idOf("deaths", "Alder")).value)).toEqual([226]);
    expect(findings).toContainEqual(
      expect.objectContaining({ file: "published/deaths-2020.csv", message: expect.stringContaining("not searched") }),
    );
  });

  test.each(["published", "published/2023"])("--out %s still works, time after time", async (name) => {
    const folder = await approved();
    for (let time = 0; time < 3; time++) expect((await publish(folder, { out: join(folder, name) })).findings).toEqual([]);
    expect(existsSync(join(folder, name, "tables/deaths-by-area.csv"))).toBe(true);
    expect(editions(folder).map((edition) => edition.name)).toEqual(["published/001"]);
  });

  test("--out is refused an edition's name, unless a build already writes there", async () => {
    const folder = await approved();
    await publish(folder);
    for (const name of ["published/001", "published/001/more", "Published/002", "published/001-2"])
      await expect(publish(folder, { out: join(folder, name) })).rejects.toThrow("kept for remembered public editions");
    cpSync(join(folder, "public"), join(folder, "published/007"), { recursive: true });
    await publish(folder, { out: join(folder, "published/007") });
    expect(editions(folder)).toHaveLength(1);
  });
});

describe("reading", () => {
  // These folders are kept as they were written. Every later version must open them: mend the reader, never the files.
  test("a remembered edition opens, and so does one from before editions were remembered", () => {
    const [own, listed] = editions(FIXTURE);
    expect(own).toMatchObject({
      name: "published/001",
      remembered: true,
      release: 1,
      hiddenShares: [["deaths", "Unknown area"]],
    });
    expect(listed).toMatchObject({ name: "earlier", remembered: false, hiddenShares: [] });
    for (const { cells, manifest } of [own, listed]) {
      expect(manifest).toMatchObject({ place: "Testland", year: 2020 });
      // 90 deaths among 10,000.
      expect(cells.get(idOf("crude-death-rate", "Birch"))).toMatchObject({ numerator: 90, display: "9.0" });
      expect(cells.get(idOf("deaths", "unknown")).status).toBe("suppressed");
    }
  });

  const edit = (path, change) => writeFileSync(path, change(text(path)));
  test.each([
    ["is missing", (old) => rmSync(old, { recursive: true }), "no such folder"],
    ["is empty", (old) => STORED.forEach((file) => rmSync(join(old, file))), "has no manifest.json"],
    [
      "was edited",
      (old) => edit(join(old, "results.csv"), (csv) => csv.replace("345", "346")),
      "earlier/results.csv: This edition is damaged",
    ],
    [
      "lost a file",
      (old) => rmSync(join(old, "layout.json")),
      "earlier/layout.json: This edition is damaged: the file is missing. Restore",
    ],
    [
      "is internal",
      (old) => cpSync(join(import.meta.dirname, "format-1/releases/001"), old, { recursive: true }),
      "internal build",
    ],
    [
      "is of another state",
      (old) => edit(join(old, "manifest.json"), (json) => json.replace('"Testland"', '"Ohio"')),
      "report of Ohio",
    ],
  ])("a listed folder that %s is an error on its line", (_, spoil, message) => {
    const folder = project({ "report.yaml": ["jurisdiction: Iowa", "disclosure:", "  published:", "    - earlier"] });
    cpSync(join(FIXTURE, "earlier"), join(folder, "earlier"), { recursive: true });
    spoil(join(folder, "earlier"));
    expect(() => editions(folder)).toThrow(new RegExp(`^error: report.yaml, line 4: .*${message}`));
  });

  test("a remembered edition that lost its manifest stops a public build, but not an internal one", async () => {
    const folder = await approved();
    await publish(folder);
    rmSync(join(folder, "published/001/manifest.json"));
    await expect(publish(folder)).rejects.toThrow(/published\/001\/manifest.json: This edition is damaged.*Restore/);
    await build(folder, { formats: ["csv"] });
  });
});

describe("rounded figures", () => {
  /** Alder's death rate is 226 ÷ 20,000 = 11.3, with this step. The rates have no denominators. */
  async function storedWith(step) {
    const report = rounding(
      (await compiled(FILES)).report,
      (key) => key.measure === "crude-death-rate" && key.area === "Alder" && step,
    );
    const cells = new Map([...report.cells].map(([id, cell]) => [id, { ...cell, denominator: undefined }]));
    return storedFilesOf({ ...report, cells });
  }
  const folderWith = async (step) => project(Object.fromEntries(await storedWith(step)));
  const RATE = idOf("crude-death-rate", "Alder");

  test("layout.json lists steps and hidden shares only where there are any", async () => {
    const [plain, rounded] = [await storedWith(), await storedWith(2)];
    expect(plain.get("layout.json")).not.toMatch(/"rounded"|"hidden_shares"/);
    const layout = JSON.parse(rounded.get("layout.json"));
    expect(layout.rounded.map(([figure, step]) => [layout.figures[figure], step])).toEqual([
      [["crude-death-rate", "2020", "Alder"], 2],
    ]);
    expect(rounded.get("results.csv").split("\n")[0]).toBe(plain.get("results.csv").split("\n")[0]);
  });

  test("a remembered edition gives the step back", async () => {
    const folder = project();
    mkdirSync(join(folder, "published"));
    rememberEdition(folder, 3, await storedWith(2));
    expect(editions(folder)[0].cells.get(RATE)).toMatchObject({ step: 2, decimals: 0, value: 12, display: "12" });
  });

  test.each([
    [2, "12"],
    [0.5, "11.5"],
  ])("a step of %d survives a spreadsheet", async (step, display) => {
    const folder = await folderWith(step);
    writeFileSync(join(folder, "results.csv"), `\ufeff${text(folder, "results.csv").replaceAll("9.0,", "9,")}`);
    expect(openSnapshot(folder, SCHEMA).cells.get(RATE)).toMatchObject({ step, display });
  });

  test("diff gives the change between the printed figures, to the finer of their decimals", async () => {
    const out = project();
    const { changes } = await diff(await folderWith(), await folderWith(2), { out });
    expect(changes).toMatchObject([{ old: "11.3", new: "12", change: 0.7, reason: "events" }]);
    expect(text(out, "review.html")).toMatch(/<del>11\.3<\/del> <ins>12\b/);
    expect(text(out, "review.html")).not.toMatch(/NaN|undefined|>\+1</);
    expect((await diff(await folderWith(2), await folderWith(2))).changed).toBe(false);
  });
});
