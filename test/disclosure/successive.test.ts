import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { approve } from "../../src/commands/approve.js";
import { build } from "../../src/commands/build.js";
import { publicEditionOf } from "../../src/commands/edition/compile-public.js";
import { earlierEditions } from "../../src/commands/edition/earlier-editions.js";
import { cellId } from "../../src/measures/cell.js";
import { readPublished } from "../../src/store/published.js";
import { project } from "../support/project.js";
import { inDetail, recordsOf } from "./editions.js";

/** Deaths by area, from 2016 on. */
function byYear(deaths, settings = []) {
  const rows = Object.entries(deaths).flatMap(([area, counts]) => counts.map((count, i) => [2016 + i, area, count]));
  return project({
    "population.csv": ["year,area,population", ...rows.map(([year, area]) => `${year},${area},10000`)],
    "deaths.csv": ["year,area,count", ...rows.map(String)],
    "report.yaml": ["jurisdiction: Testland", ...settings],
  });
}

async function draft(folder, year) {
  const { out, findings } = await build(folder, { year, formats: ["csv"], public: true });
  const read = (...path) => readFileSync(join(...path), "utf8");
  const rows = recordsOf(read(out, "results.csv"));
  return {
    rows,
    /** What is printed, or "" if it is hidden. */
    deaths: (area, period) => rows.find((row) => row.measure === "deaths" && row.area === area && row.period === period).display,
    summary: read(folder, "disclosure-audit", "summary.txt"),
    audited: recordsOf(read(folder, "disclosure-audit", "counts.csv")),
    warnings: findings.map(({ message }) => message).join("\n"),
  };
}

async function publish(folder, year) {
  await build(folder, { year, formats: ["csv"], public: false });
  await approve(folder, { by: "Registrar" });
  return draft(folder, year);
}

const POOLED = ["tables: [{ measures: deaths, rows: area, period: pooled }]"];
const DEATHS = { A: [30, 21, 20, 9], B: [300, 310, 320, 330], C: [200, 210, 220, 230] };

test("a pooled 50, less the 21 and 20 of the two reports before, does not give back a hidden 9", async () => {
  const alone = await draft(byYear(DEATHS, POOLED), 2019);
  expect([alone.deaths("A", "2019"), alone.deaths("A", "2017 to 2019")]).toEqual(["", "50"]);

  const folder = byYear(DEATHS, POOLED);
  const earlier = [await publish(folder, 2017), await publish(folder, 2018)];
  expect([earlier[0].deaths("A", "2017"), earlier[1].deaths("A", "2018")]).toEqual(["21", "20"]);
  const last = await publish(folder, 2019);
  expect([last.deaths("A", "2019"), last.deaths("A", "2017 to 2019")]).toEqual(["", ""]);
  expect(last.summary).toContain("Earlier editions: published/001 (2017), published/002 (2018)");
  expect(last.summary).not.toContain("came from other data");
});

test("an edition with other tables keeps hidden the larger count that protected a small one", async () => {
  const deaths = { A: [3], B: [40], C: [50], D: [600], E: [25] };
  const folder = byYear(deaths);
  const first = await publish(folder, 2016);
  expect(["A", "B", "C"].map((area) => first.deaths(area, "2016"))).toEqual(["", "", "50"]);
  // Alone, this edition would hide C, which shares A's region, and show B.
  const regions = ["regions: { North: [A, C], South: [B, D, E] }"];
  expect((await draft(byYear(deaths, regions), 2016)).deaths("B", "2016")).toBe("40");
  writeFileSync(join(folder, "report.yaml"), ["jurisdiction: Testland", ...regions].join("\n"));
  const second = await publish(folder, 2016);
  expect(["A", "B"].map((area) => second.deaths(area, "2016"))).toEqual(["", ""]);
  expect(second.rows.filter(({ measure, region }) => measure === "deaths" && region !== "all").map((row) => row.status)).toEqual([
    "suppressed",
    "suppressed",
  ]);
});

test("a count that earlier editions give away is listed, and the build goes on", async () => {
  // Three projects that knew nothing of each other printed the 21, the 20 and the pooled 50.
  const folder = byYear(DEATHS, [...POOLED, "disclosure: { published: [old/2017, old/2018, old/2019] }"]);
  for (const year of [2017, 2018, 2019]) {
    const other = byYear(DEATHS, POOLED);
    await draft(other, year);
    cpSync(join(other, "public"), join(folder, "old", String(year)), { recursive: true });
  }
  const { audited, summary, warnings, deaths } = await draft(folder, 2019);
  expect(audited.filter((row) => row.given_away === "yes")).toMatchObject([{ area: "A", period: "2019", count: "9" }]);
  expect(summary).toContain("9: deaths, period 2019, area A");
  expect(warnings).toContain("1 small count may be worked out from the earlier editions");
  expect(deaths("A", "2019")).toBe("");
});

test("where a revision settles a hidden count, the warning says that holding it back may help", async () => {
  // The first edition leaves D and the unknowns 6 between them. Then the one unknown turns out to be C's.
  const deaths = (c, unknown) => `year,area,count\n2016,A,418\n2016,B,144\n2016,C,${c}\n2016,D,5\n2016,unknown,${unknown}\n`;
  const folder = byYear({ A: [0], B: [0], C: [0], D: [0] });
  writeFileSync(join(folder, "deaths.csv"), deaths(57, 1));
  expect((await publish(folder, 2016)).deaths("C", "2016")).toBe("57");
  writeFileSync(join(folder, "deaths.csv"), deaths(58, 0));
  const { warnings, summary } = await publish(folder, 2016);
  expect(warnings).toMatch(/from this edition together with the earlier ones.*consider holding the revision/);
  expect(warnings).not.toContain("cannot undo");
  expect(summary).toMatch(/give away together, after a revision.*\n {2}5: deaths, period 2016, area D/);
});

test("a published release is built again as it was, with or without its audit", async () => {
  const folder = byYear(DEATHS, POOLED);
  await publish(folder, 2018);
  const { rows } = await publish(folder, 2019);
  expect((await draft(folder, 2019)).rows).toEqual(rows);
  rmSync(join(folder, "disclosure-audit"), { recursive: true });
  expect((await draft(folder, 2019)).rows).toEqual(rows);
  expect(readdirSync(join(folder, "published"))).toEqual(["001", "002"]);
});

test("the same figures hide whatever their last edition did, though one before it showed that", async () => {
  const folder = byYear({ A: [40], B: [50], C: [60] });
  await publish(folder, 2016);
  const internal = await inDetail(folder);
  const [first] = earlierEditions(internal.config, readPublished(internal.config));
  const id = cellId({ measure: "crude-death-rate", period: "2016", area: "B" });
  const hidden = { id, key: first.cells.get(id).key, decimals: 1, display: "", status: "suppressed", flags: [] };
  const last = { ...first, name: "published/002", cells: new Map(first.cells).set(id, hidden) };
  const printed = async (edition) => (await publicEditionOf(internal, {}, [first, edition])).report.cells.get(id).display;
  expect(await printed(last)).toBe("");
  // Where that edition is of other figures, what the first showed may be shown again: 50 deaths in 10,000.
  expect(await printed({ ...last, results: "other" })).toBe("5.0");
});
