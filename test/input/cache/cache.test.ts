import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { packagePath } from "../../../src/base/package.js";
import { project, times } from "../../support/project.js";
import { cellsOf, read } from "../support.js";

const FILES = {
  "population.csv": [
    "year,area,sex,age,population",
    ["A", "B"].map((area) =>
      ["male", "female"].map((sex) => ["0-4", "5-64", "65+"].map((age) => `2019,${area},${sex},${age},5000`)),
    ),
  ],
  "deaths.csv": [
    "date,area,sex,age,cause",
    times(30, "2019-12-05,A,m,70,I21.9"),
    "2019-03-05,B,f,0,R95",
    "2019-03-05,B,zz,50,C50",
  ],
  "births.csv": ["year,area,count", "2019,A,100", "2019,B,Suppressed", "2019,Total,105"],
};

const entries = (folder) =>
  readdirSync(join(folder, ".vitalbook/cache"))
    .filter((name) => name.length === 32)
    .map((name) => join(folder, ".vitalbook/cache", name));

/** Reads with the cache, and says whether any file had to be parsed. */
async function cached(folder) {
  let parsed = false;
  const result = await read(folder, { cache: true, progress: () => (parsed = true) });
  return { ...result, parsed };
}

afterEach(() => vi.useRealTimers());

test("cached and uncached builds are the same, byte for byte", () => {
  const folder = project(FILES);
  const build = (...flags) => {
    const { status, stderr } = spawnSync(
      process.execPath,
      [packagePath("dist/cli/main.js"), "build", folder, "--format", "csv", ...flags],
      { encoding: "utf8" },
    );
    expect(status, stderr).toBe(0);
    const names = readdirSync(join(folder, "output"), { recursive: true }).filter((name) => /\.(csv|json)$/.test(name));
    return [stderr.match(/^warning.*/gm), names.map((name) => [name, readFileSync(join(folder, "output", name), "utf8")])];
  };
  const fresh = build("--no-cache");
  expect(existsSync(join(folder, ".vitalbook/cache"))).toBe(false);
  expect(build()).toEqual(fresh);
  expect(entries(folder)).toHaveLength(3);
  expect(build()).toEqual(fresh);
});

test("an edit is seen even if the size and the time of modification are as before", async () => {
  const folder = project(FILES);
  const path = join(folder, "births.csv");
  utimesSync(path, 1e9, 1e9);
  // Late enough that the files' times are trusted.
  vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + 60_000 });
  expect((await cached(folder)).parsed).toBe(true);
  expect((await cached(folder)).parsed).toBe(false);
  writeFileSync(path, readFileSync(path, "utf8").replace("100", "101"));
  utimesSync(path, 1e9, 1e9);
  const before = new Map(entries(folder).map((entry) => [entry, statSync(entry).ino]));
  expect((await cached(folder)).cells("births")).toMatchObject({ "2019|A": 101 });
  expect(
    entries(folder)
      .map((entry) => before.get(entry) === statSync(entry).ino)
      .toSorted(),
  ).toEqual([false, true, true]);
});

test("a change of settings is seen", async () => {
  const folder = project(FILES);
  await cached(folder);
  writeFileSync(join(folder, "report.yaml"), "sources: [{ kind: deaths, file: deaths.csv, values: { sex: { zz: male } } }]");
  expect((await cached(folder)).cells()).toHaveProperty(["2019|B|male|15 to 64|C50"], 1);
});

test("a damaged cache is rebuilt", async () => {
  const folder = project(FILES);
  const { tallies } = await cached(folder);
  const damage = [
    (bytes) => bytes.subarray(0, 3),
    (bytes) => bytes.fill(7, bytes.length - 200, bytes.length - 199),
    () => readFileSync(entries(folder)[0]),
  ];
  entries(folder)
    .toReversed()
    .forEach((entry, i) => writeFileSync(entry, damage[2 - i](readFileSync(entry))));
  expect((await cached(folder)).tallies).toEqual(tallies);
  expect((await cached(folder)).parsed).toBe(false);
});

test("a project whose cache cannot be written is read without one", async () => {
  const result = await cached(project({ ...FILES, ".vitalbook": "a file, where the folder should be" }));
  expect(result.cells("births")).toEqual({ "2019|A": 100, "2019|B": "withheld" });
});

test("large files, read in threads, give what arithmetic says", async () => {
  const remark = "x".repeat(400);
  // The later areas and causes come only late in the file, and the third file has too many for an array.
  const records = (year, areas) => [
    "year,area,area_recorded,cause,remark",
    Array.from(
      { length: 24_000 },
      (_, i) => `${year},A${Math.floor((i * areas) / 24_000)},A${Math.floor((i * areas) / 24_000)},C${10 + (i % 2)},${remark}`,
    ),
  ];
  const { tallies, findings } = await read({
    "deaths-1.csv": records(2017, 4),
    "deaths-2.csv": records(2018, 100),
    "deaths-3.csv": records(2019, 3000),
  });
  expect(findings).toEqual([]);
  const cells = tallies.map(({ cubes }) => Object.values(cellsOf(cubes[0])));
  expect(cells).toEqual([times(8, 3000), times(200, 120), times(6000, 4)]);
});
