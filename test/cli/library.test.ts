import { join } from "node:path";
import { expect, test } from "vitest";
import * as library from "../../src/index.js";
import * as stats from "../../src/stats/index.js";
import { scratch } from "../io/support.js";
import { ONE_AREA, writeFiles } from "./project.js";

test("the package exports the statistics, build, check and diff, and nothing else", () => {
  expect(Object.keys(library).sort()).toEqual([...Object.keys(stats), "build", "check", "diff"].sort());
});

test("a script can check, build and compare", async () => {
  const folder = writeFiles(scratch(), ONE_AREA);
  expect((await library.check(folder)).ok).toBe(true);
  const old = await library.build(folder, { formats: ["csv"] });
  writeFiles(folder, { "births.csv": "year,count\n2019,150\n" });
  const next = await library.build(folder, { formats: ["csv"], out: join(folder, "next") });
  const { changes } = await library.diff(old.out, next.out);
  expect(changes.find(({ key }) => key.measure === "crude-birth-rate")).toMatchObject({
    old: "12.0",
    new: "15.0",
    reason: "events",
  });

  writeFiles(folder, { "births.csv": "year,count\n2019,-1\n" });
  await expect(library.build(folder)).rejects.toMatchObject({
    name: "VitalbookError",
    findings: [{ file: "births.csv", line: 2 }],
  });
});
