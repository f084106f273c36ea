import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { check } from "../../src/commands/check.js";
import { settle } from "../../src/commands/editing/settings.js";
import { choicesFor } from "../../src/commands/preview/files.js";
import { loadConfig } from "../../src/config/load.js";
import { compiled, project } from "../support/project.js";
import { extract, POPULATION, SURNAME, TOWN } from "../workbench/support.js";

const settingsIn = (folder) => readFileSync(join(folder, "report.yaml"), "utf8");

test("settling one file leaves the others, and next year's, to be found by name", async () => {
  const folder = project(TOWN);
  settle(folder, [{ file: "deaths.csv", path: ["values", "area", "Birch"], value: "Alder" }]);
  writeFileSync(join(folder, "births.csv"), "year,county,count\n2024,Alder,110\n2024,Birch,40\n");
  const { cell } = await compiled(folder);
  expect([cell("deaths", { area: "Alder" }).value, cell("births").value]).toEqual([130, 150]);
  expect(settingsIn(folder).startsWith(TOWN["report.yaml"])).toBe(true);
});

test("a project that lists its files gains only the one that is given a kind", async () => {
  const sources = "sources:\n  - { kind: population, file: population.csv }\n";
  const folder = project({ ...TOWN, "births-old.csv": "year,count\n2024,1\n", "report.yaml": sources });
  settle(folder, [{ file: "deaths.csv", path: ["kind"], value: "deaths" }]);
  expect(settingsIn(folder)).toBe(`${sources}  - kind: deaths\n    file: deaths.csv\n`);
  expect((await compiled(folder)).inputs.files.map(({ file }) => file)).toEqual(["population.csv", "deaths.csv"]);
});

test("taking out the last listed file does not bring in those that the list left out", async () => {
  const entry = { kind: "deaths", file: "deaths.csv" };
  const folder = project({ ...TOWN, "report.yaml": `sources: [${JSON.stringify(entry)}]\n` });
  settle(folder, [{ path: ["sources", 0], was: entry }]);
  expect(loadConfig(folder).findsByName).toBe(false);
});

test("another program's change is kept: the same setting is refused, and any other is merged", () => {
  const folder = project({ ...TOWN, "report.yaml": "title: Theirs\n" });
  expect(() =>
    settle(folder, [
      { path: ["agency"], value: "Health" },
      { path: ["title"], value: "Mine", was: "Old" },
    ]),
  ).toThrow('"title" was changed in another program');
  expect(settingsIn(folder)).toBe("title: Theirs\n");
  settle(folder, [{ path: ["agency"], value: "Health" }]);
  expect(settingsIn(folder)).toBe("title: Theirs\nagency: Health\n");
});

test("a value that cannot be used is refused, and a broken file is left alone", () => {
  const folder = project(TOWN);
  expect(() => settle(folder, [{ path: ["year"], value: "last" }])).toThrow('"year" cannot be "last"');
  expect(settingsIn(folder)).toBe(TOWN["report.yaml"]);
  writeFileSync(join(folder, "report.yaml"), "title: a: b\n");
  expect(() => settle(folder, [{ path: ["year"], value: 2024 }])).toThrow("report.yaml, line 1");
  expect(settingsIn(folder)).toBe("title: a: b\n");
});

test("settings saved by Notepad in UTF-16, under a hidden .txt, stay one file", () => {
  const folder = project({ "report.yaml.txt": Buffer.from("\ufefftitle: Santé\r\n", "utf16le") });
  settle(folder, [{ path: ["year"], value: 2024 }]);
  expect(loadConfig(folder)).toMatchObject({ title: "Santé", year: 2024 });
});

test("columns can be chosen for a file with no known header, and one with no header shows no record", async () => {
  const [, rows] = extract();
  const folder = project({ "population.csv": POPULATION, "deaths-a.csv": ["NM,DT1,RCO,SX,MNR", rows], "deaths-b.csv": rows });
  const config = loadConfig(folder);
  expect((await choicesFor(config, "deaths-a.csv")).headers).toEqual(["NM", "DT1", "RCO", "SX", "MNR"]);
  expect((await choicesFor(config, "deaths-b.csv")).headers).toEqual([1, 2, 3, 4, 5].map((place) => `column ${place}`));
  expect(JSON.stringify(await choicesFor(config, "deaths-b.csv"))).not.toContain(SURNAME);
});

test("a count that cannot be read names its code, and a meaning settles it", async () => {
  const folder = project({ ...TOWN, "births.csv": "year,county,count\n2024,Alder,110\n2024,Birch,-\n" });
  expect((await check(folder)).findings).toMatchObject([{ file: "births.csv", codes: { name: "count", values: ["-"] } }]);
  settle(folder, [{ file: "births.csv", path: ["values", "count", "-"], value: "0" }]);
  expect((await compiled(folder)).cell("births", { area: "Birch" }).value).toBe(0);
});

test("settings whose lines end as an old Mac's do are read, and can be changed", () => {
  const folder = project({ "report.yaml": "# Ours\rtitle: Kept\r" });
  expect(loadConfig(folder).title).toBe("Kept");
  settle(folder, [{ path: ["title"], value: "New", was: "Kept" }]);
  expect(settingsIn(folder)).toBe("# Ours\ntitle: New\n");
});
