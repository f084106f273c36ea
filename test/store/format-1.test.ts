import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { diff } from "../../src/commands/diff.js";
import { review } from "../../src/commands/review.js";
import { readErrata } from "../../src/store/errata.js";
import { listReleases } from "../../src/store/release-store.js";
import { SCHEMA } from "../support/schema.js";
import { built, county, readCsv, scratch } from "../support/testland.js";

// Releases in format 1, kept as they were written. Every later version must open them: mend the reader, never the files.
const project = join(import.meta.dirname, "format-1");

test("releases in format 1 open, with their approvals and errata", () => {
  const [second, first] = listReleases(project);
  expect(first).toMatchObject({ number: 1, year: 2020, by: "State Registrar" });
  expect(second).toMatchObject({ number: 2, note: "Late deaths and a revised population", errata_since: 1 });
  expect(readErrata(second!, SCHEMA)).toContainEqual(
    expect.objectContaining({ label: "Resident deaths, Alder, 2020", old: "200", new: "220" }),
  );
});

test("their workings still give reasons and shares, and their layout a page", async () => {
  const out = scratch();
  const { changes } = await diff(join(project, "releases/001"), join(project, "releases/002"), { out });
  const { shares } = changes.find(
    ({ key }) => key.measure === "age-adjusted-death-rate" && key.area === "Alder" && key.period === "2020",
  )!;
  // Twenty more deaths among 4,000 aged 65 and over, and 27 deaths among 16,000 in place of 15,000 aged 5 to 64.
  expect(shares!.events).toBeCloseTo(0.126387 * 500, 6);
  expect(shares!.population).toBeCloseTo(0.804478 * (168.75 - 180), 6);
  expect(readFileSync(join(out, "review.html"), "utf8")).toMatch(/<del>200<\/del> <ins>220<\/ins>[^]*Doña Ana/);
});

test("the same files still give the figures that were approved", async () => {
  const copy = scratch();
  cpSync(project, copy, { recursive: true });
  const { against } = await review(copy, { out: scratch() });
  expect(against!.result.changes.filter(({ reason }) => reason !== "added" && reason !== "removed")).toEqual([]);
});

test("a build today writes every column that format 1 has, and each count once", async () => {
  const out = await built(county());
  for (const file of ["results.csv", "workings.csv"]) {
    const columnsIn = (folder: string) => Object.keys(readCsv(join(folder, file))[0]!);
    expect(columnsIn(out)).toEqual(expect.arrayContaining(columnsIn(join(project, "releases/001"))));
  }
  const counts = readCsv(join(out, "workings.csv"));
  expect(new Set(counts.map((count) => JSON.stringify({ ...count, id: "" }))).size).toBe(counts.length);
  const find = (subject: string, age: string) =>
    counts.find(
      (row) => row.subject === subject && row.age === age && row.area === "Birch" && row.period === "2020" && row.cause === "all",
    )!;
  expect(find("deaths", "75 to 84").count).toBe("25");
  expect(find("population", "0")).toMatchObject({
    count: "200",
    derivation: "under-1",
    from: `${find("births", "all").id} ${find("deaths", "0").id}`,
  });
});
