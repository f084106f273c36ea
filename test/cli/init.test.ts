import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { compile } from "../../src/commands/compile.js";
import { init } from "../../src/commands/init.js";
import { loadConfig } from "../../src/config/load.js";
import { startProject } from "../../src/sample/starter.js";
import { contents, scratch } from "../io/support.js";
import { project, times } from "../support/project.js";
import { ONE_AREA, writeFiles } from "./project.js";
import { vitalbook } from "./in-process.js";

test("in an empty folder, init and then build give a report that says it is fictional", async () => {
  const cwd = scratch();
  expect((await vitalbook(["init"], { cwd })).status).toBe(0);
  const { status, stderr } = await vitalbook(["build", "--format", "html"], { cwd });
  expect(stderr).not.toContain("warning");
  expect(status).toBe(0);
  expect(contents(cwd)["output/report.html"]).toMatch(/fictional/i);
});

test("the starter data never joins the user's own files", async () => {
  const folder = scratch();
  startProject(folder);
  writeFiles(folder, ONE_AREA);
  const before = await compile(folder, { cache: false });
  expect(before.report.fictional).toBe(true);
  expect(before.inputs.files.map(({ file }) => file)).not.toContain("births.csv");
  expect(JSON.stringify(before.findings)).toContain("births.csv");

  const settings = join(folder, "report.yaml");
  writeFileSync(settings, readFileSync(settings, "utf8").replace(/# -+ Starter data[^]*End of starter data.*/, ""));
  const after = await compile(folder, { cache: false });
  expect(after.report.fictional).toBe(false);
  expect(after.inputs.files.map(({ file }) => file).sort()).toEqual(Object.keys(ONE_AREA).sort());
});

test("beside data, init writes only report.yaml, and only once", () => {
  const folder = writeFiles(scratch(), { "2019/Births.CSV": "year\n2019\n" });
  expect(startProject(folder)).toEqual(["report.yaml"]);
  expect(loadConfig(folder)).toMatchObject({ fictional: false, sources: undefined });
  writeFileSync(join(folder, "report.yaml"), "title: Mine\n");
  expect(() => startProject(folder)).toThrow(/already has report\.yaml/);
  expect(contents(folder)).toEqual({ "2019/Births.CSV": "year\n2019\n", "report.yaml": "title: Mine\n" });
});

test("every setting that report.yaml offers works once its # is removed", () => {
  const folder = writeFiles(scratch(), { ...ONE_AREA, "logo.png": "", "foreword.md": "" });
  startProject(folder);
  const settings = join(folder, "report.yaml");
  writeFileSync(settings, readFileSync(settings, "utf8").replace(/^# (?=[a-z_]+:| )/gm, ""));
  expect(loadConfig(folder)).toMatchObject({
    title: "Annual Vital Statistics",
    disclosure: { threshold: 10 },
    sources: [{ kind: "deaths" }],
    topics: [{ id: "prenatal-care" }, { id: "delivery" }],
    ownDeclarations: { dimensions: ["shift", "city"], measures: ["percent-night"] },
  });
});

const BIRTHS = ["date,payer", times(20, "2019-01-05,Medicaid"), times(20, "2019-12-28,Self-pay")];

test("init turns on the topics that `all` would, says so, and leaves nothing else behind", async () => {
  const files = { "births.csv": BIRTHS, "population.csv": ["year,population", "2019,4000"] };
  const folder = project(files);
  expect((await vitalbook(["init", folder])).stdout).toContain("topics that your files can feed: delivery, months.");
  expect(readdirSync(folder).sort()).toEqual(["births.csv", "population.csv", "report.yaml"]);
  expect(contents(folder)["report.yaml"].match(/^(# )?topics:.*/gm)).toEqual(["topics: [delivery, months]"]);
  const [own, all] = await Promise.all([folder, project({ ...files, "report.yaml": "topics: all" })].map((one) => compile(one)));
  expect(own.plans.map(({ id }) => id)).toEqual(all.plans.map(({ id }) => id));
  expect(own.findings).toEqual(all.findings);
});

test("unreadable files and a missing population cost init no topic", async () => {
  const folder = project({
    "births.csv": BIRTHS,
    "births-2018.xlsx": "PK\x03\x04 cut short",
    "births-2017.csv.gz": gzipSync(BIRTHS.flat().join("\n")).subarray(0, 30),
    "deaths.csv": "",
    "deaths.parquet": "PAR1\x00\x01",
    "divorces.csv": ["year,years married"],
  });
  expect(await init(folder)).toEqual({ files: ["report.yaml"], topics: ["delivery", "months"] });
});

test("init reads only the first rows", async () => {
  const folder = project({ "births.csv": ["year,payer", times(30_000, "2019,Medicaid"), "2019,too,many,cells"] });
  expect((await init(folder)).topics).toEqual(["delivery"]);
});

test("no topic is on for files that feed none, or for the starter data", async () => {
  for (const folder of [project({ "births.csv": ["year,count", "2019,40"] }), join(project(), "new")]) {
    expect((await init(folder)).topics).toEqual([]);
    expect(loadConfig(folder).topics).toEqual([]);
  }
});

test("mothers' ages feed a topic only if they give a mean", async () => {
  const topicsOf = async (...ages) =>
    (await init(project({ "births.csv": ["year,mother_age,count", ages.map((age) => `2019,${age},40`)] }))).topics;
  expect(await topicsOf("26", "27", "28")).toEqual(["parents"]);
  expect(await topicsOf("20 to 24", "25 to 29")).toEqual([]);
});
