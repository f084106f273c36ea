import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { approve } from "../../src/commands/approve.js";
import { build } from "../../src/commands/build.js";
import { diff } from "../../src/commands/diff.js";
import { review } from "../../src/commands/review.js";
import { readCsv, scratch } from "../support/testland.js";

// Releases in format 2, kept as they were written. Every later version must open them: mend the reader, never the files.
const fixture = (format) => join(import.meta.dirname, `format-${format}`);

function copyOf(format, edit = (yaml) => yaml) {
  const copy = scratch();
  cpSync(fixture(format), copy, { recursive: true });
  writeFileSync(join(copy, "report.yaml"), edit(readFileSync(join(copy, "report.yaml"), "utf8")));
  return copy;
}

const changesIn = async (folder, out = scratch()) => (await review(folder, { out })).against.result.changes;
const moved = (changes) => changes.filter(({ reason }) => reason !== "added" && reason !== "removed");
const manifestIn = (folder) => JSON.parse(readFileSync(join(folder, "manifest.json"), "utf8"));

describe("releases in format 2", () => {
  test("compare with each other without report.yaml", async () => {
    const out = scratch();
    const { changes } = await diff(join(fixture(2), "releases/001"), join(fixture(2), "releases/002"), { out });
    // Thirty more births at night, at age 26, in Dover.
    expect(changes.find(({ key }) => key.measure === "percent-night")).toMatchObject({
      old: "30.0",
      new: "36.4",
      reason: "events",
    });
    expect(changes.find(({ key }) => key.city === "Dover")).toMatchObject({ key: { area: "Birch" }, old: "50", new: "80" });
    expect(readFileSync(join(out, "review.html"), "utf8")).toContain("<del>24.5</del> <ins>24.6</ins>");
  });

  test("still have the figures that the same files give", async () => {
    expect(moved(await changesIn(copyOf(2)))).toEqual([]);
  });

  test("compare with a build that has dropped their declarations", async () => {
    const [folder, out] = [copyOf(2, (yaml) => yaml.split("datasets:")[0]), scratch()];
    const changes = await changesIn(folder, out);
    expect(new Set(changes.map(({ reason }) => reason))).toEqual(new Set(["removed"]));
    expect(readCsv(join(out, "changes.csv"))).toContainEqual(
      expect.objectContaining({ measure: "births", shift: "Night", old: "120" }),
    );
    const { out: built } = await build(folder, { formats: ["csv"] });
    expect(manifestIn(built).format_version).toBe(1);
  });

  test.each([
    ["a dimension", "Day: [1, 2], Night: [3]", "Day: [1], Night: [2, 3]"],
    ["a measure", "age: 25+", "age: 26+"],
  ])("call a change in %s one of method", async (_, from, to) => {
    const changes = moved(await changesIn(copyOf(2, (yaml) => yaml.replace(from, to))));
    expect(new Set(changes.map(({ reason }) => reason))).toEqual(new Set(["method"]));
  });
});

describe("a release in format 1", () => {
  const declaring = (yaml) =>
    `${yaml}\nmeasures: { old-deaths: { numerator: { of: deaths, where: { age: 65+ } } } }\ndimensions: { site: { of: deaths } }\n`;

  test("stays approved, and its project stays in format 1", async () => {
    const folder = copyOf(1);
    await build(folder, { formats: ["csv"] });
    await approve(folder, { by: "Registrar" });
    expect(manifestIn(join(folder, "releases/003"))).not.toHaveProperty("schema");
    expect(JSON.parse(readFileSync(join(folder, "releases/003/release.json"), "utf8")).format_version).toBe(1);
  });

  test("compares with a build in format 2, with exact reasons, and gets its errata", async () => {
    const folder = copyOf(1, declaring);
    expect(moved(await changesIn(folder))).toEqual([]);
    writeFileSync(join(folder, "population.csv"), readFileSync(join(folder, "population.csv"), "utf8").replace("16000", "17000"));
    const changes = await changesIn(folder);
    expect(changes).toContainEqual(
      expect.objectContaining({ key: expect.objectContaining({ measure: "old-deaths", site: "all" }), reason: "added" }),
    );
    expect(new Set(moved(changes).map(({ reason }) => reason))).toEqual(new Set(["population"]));
    expect(await approve(folder, { by: "Registrar" })).toMatchObject({ number: 3, errata: { since: 1 } });
    expect(manifestIn(join(folder, "releases/003"))).toMatchObject({
      format_version: 2,
      schema: { dimensions: [{ id: "site" }] },
    });
  });
});
