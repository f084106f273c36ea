import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { compile } from "../../src/commands/compile.js";
import { loadConfig } from "../../src/config/load.js";
import { startProject } from "../../src/sample/starter.js";
import { contents, scratch } from "../io/support.js";
import { ONE_AREA, writeFiles } from "./project.js";
import { vitalbook } from "./support.js";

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
  });
});
