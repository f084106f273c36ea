import { expect, test } from "vitest";
import { loadConfig } from "../../src/config/load.js";
import { readStandard } from "../../src/input/standard.js";
import { project } from "../support/project.js";

test("a standard of one's own is known by its figures", async () => {
  const standard = (...rows) =>
    readStandard(loadConfig(project({ "report.yaml": "standard: std.csv", "std.csv": ["Age group;Population", rows] })));
  const own = await standard("65+;1.000", "0-64;9.000", "Total;10.000");
  expect(own.groups).toEqual([
    { from: 0, to: 65, population: 9000 },
    { from: 65, to: Infinity, population: 1000 },
  ]);
  expect((await standard("0-64;9000", "65+;1000")).id).toBe(own.id);
  expect((await standard("0-64;9000", "65+;1001")).id).not.toBe(own.id);
  await expect(standard("0-59;9", "65+;1")).rejects.toThrow(/line 3: Ages 0 to 59 \(line 2\) and 65\+ leave a gap/);
});
