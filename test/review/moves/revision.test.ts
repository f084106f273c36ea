import { readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { build } from "../../../src/commands/build.js";
import { diff } from "../../../src/commands/diff.js";
import { project } from "../../support/project.js";
import {
  add,
  built,
  CANCER,
  compared,
  county,
  type Data,
  edited,
  HEART,
  readCsv,
  scratch,
  STROKE,
  write,
} from "../../support/testland.js";

const [OF_HEART, OF_CANCER] = [{ cause: "GR113-054" }, { cause: "GR113-019" }];
const deaths = (data: Data, area: string, cause: string, by: number, year = 2020) =>
  add(data.deaths, { area, age: "85+", cause, year }, by);
const recode = (data: Data, area: string, by: number) => (deaths(data, area, CANCER, -by), deaths(data, area, HEART, by));
const said = ({ changes }: { changes: readonly { revision?: string }[] }) =>
  [...new Set(changes.flatMap(({ revision }) => revision ?? []))].sort();

test("events that were only added are late", async () => {
  const result = await compared((data) => (deaths(data, "Alder", HEART, 12), deaths(data, "Birch", CANCER, 3, 2019)));
  expect(result.changes.filter(({ reason, revision }) => reason === "events" && revision !== "late")).toEqual([]);
  expect(result.find("deaths")).toMatchObject({ reason: "events", revision: "late" });
  expect(result.summary).toContain("  deaths.csv: 2019 to 2020 in Alder and Birch (15 late).");
});

test("events that changed cause are recoded, in an area whose total stands", async () => {
  const result = await compared((data) => recode(data, "Birch", 5));
  expect(said(result)).toEqual(["recoded"]);
  expect([result.find("deaths", OF_HEART)!.revision, result.find("deaths", OF_CANCER)!.revision]).toEqual(["recoded", "recoded"]);
  expect(result.summary).toContain("  deaths.csv: 2020 in Birch (recoded: cause).");
});

test("late events in one area and recoded ones in another are told apart", async () => {
  const { find } = await compared((data) => (deaths(data, "Alder", HEART, 12), recode(data, "Birch", 5)));
  expect(find("deaths")!.revision).toBe("late");
  expect(find("deaths", { area: "Alder", ...OF_HEART })!.revision).toBe("late");
  expect(find("deaths", { area: "Birch", ...OF_HEART })!.revision).toBe("recoded");
  expect(find("deaths", OF_HEART)).toMatchObject({ change: 17, revision: "late+recoded" });
  expect(find("deaths", OF_CANCER)!.revision).toBe("recoded");
});

test("with both in one area, a rise that either could explain is called neither", async () => {
  // The total rose by 8 and cancer fell by 5, so the 5 more of heart disease may be late or recoded. Of the 8 of stroke, 3 must be late.
  const { find, summary } = await compared((data) => (deaths(data, "Alder", STROKE, 8), recode(data, "Alder", 5)));
  expect(find("deaths", OF_HEART)).toMatchObject({ change: 5, revision: undefined });
  expect(find("deaths", OF_CANCER)!.revision).toBe("recoded");
  expect(find("deaths", { age: "85+" })!.revision).toBe("late");
  expect(summary).toContain("  deaths.csv: 2020 in Alder (8 late, and others recoded: cause).");
});

test("an area that gains what another loses has no late events", async () => {
  const result = await compared((data) => (deaths(data, "Alder", HEART, -4), deaths(data, "Birch", HEART, 4)));
  expect(said(result)).toEqual(["recoded"]);
  expect(result.summary).toContain("  deaths.csv: 2020 in Alder and Birch (recoded: residence).");
  const { find } = await compared((data) => (deaths(data, "Alder", HEART, -4), deaths(data, "Birch", HEART, 6)));
  expect([find("deaths")!.revision, find("deaths", { area: "Birch" })!.revision]).toEqual(["late", undefined]);
});

test.each<[string, (data: Data) => unknown]>([
  ["events that were taken away", (data) => deaths(data, "Alder", HEART, -4)],
  ["events that went to another year", (data) => (deaths(data, "Alder", HEART, -4, 2019), deaths(data, "Alder", HEART, 4))],
  ["a revised population", (data) => add(data.population, { area: "Alder" }, 50)],
  [
    "an area that is new to the files",
    (data) =>
      [data.deaths, data.births, data.population].forEach((rows) =>
        rows.push(...rows.filter(({ area }) => area === "Alder").map((row) => ({ ...row, area: "Elm" }))),
      ),
  ],
  [
    "a file that is read in another way",
    (data) => (deaths(data, "Alder", HEART, 4), (data.settings += "unmatched_areas: non-resident\n")),
  ],
  ["a file with withheld rows", (data) => (deaths(data, "Alder", HEART, 4), (data.deaths.at(-1)!.count = "Suppressed"))],
])("nothing is said of %s", async (_, edit) => {
  const result = await compared(edit);
  expect(result.changes.length).toBeGreaterThan(0);
  expect(said(result)).toEqual([]);
  expect(result.summary.join("\n")).not.toMatch(/\blate\b|recoded/);
});

test("the years and areas are named even where nothing else can be said", async () => {
  const { summary } = await compared((data) => {
    deaths(data, "Cedar", HEART, -4, 2018);
    add(data.population, { area: "Alder" }, 50);
    add(data.population, { area: "Birch", age: "85+" }, 50);
    add(data.population, { area: "Birch", age: "80-84" }, -50);
    data.births.reverse();
  });
  expect(summary.filter((line) => line.includes(".csv:")).sort()).toEqual([
    "  births.csv: its rows add up as before in every year and area.",
    "  deaths.csv: 2018 in Cedar (4 fewer).",
    "  population.csv: 2020 in Alder (higher); 2020 in Birch (same total, divided otherwise by age).",
  ]);
});

describe("among several files", () => {
  const between = async (before: object, after: object) => {
    const outs = [];
    for (const files of [before, { ...before, ...after }])
      outs.push(
        (
          await build(project({ "population.csv": ["year,county,population", "2020,Alder,9000", "2020,Birch,9000"], ...files }), {
            formats: ["csv"],
          })
        ).out,
      );
    return diff(outs[0]!, outs[1]!);
  };
  const bySex = (male: number, female: number) => ["year,sex,count", `2020,male,${male}`, `2020,female,${female}`];
  const byCause = (heart: number, cancer: number) => ["year,cause,count", `2020,${HEART},${heart}`, `2020,${CANCER},${cancer}`];
  const records = (count: number, area: string) => Array(count).fill(`2020,${area},70,M,${HEART}`);
  const HEADER = "year,county,age,sex,cause";

  test("two views of the same late events do not count them twice", async () => {
    const result = await between(
      { "deaths-by-sex.csv": bySex(50, 50), "deaths-by-cause.csv": byCause(60, 40) },
      { "deaths-by-sex.csv": bySex(55, 50), "deaths-by-cause.csv": byCause(65, 40) },
    );
    expect(said(result)).toEqual(["late"]);
    expect(result.summary.filter((line) => line.endsWith("(5 late)."))).toHaveLength(2);
  });

  test("a view that is new is not late", async () => {
    const result = await between({ "deaths-by-sex.csv": bySex(50, 50) }, { "deaths-by-cause.csv": byCause(60, 40) });
    expect(result.summary.at(-1)).toMatch(/deaths-by-cause.csv: 2020 in .* \(100 more\)/);
  });

  test("records that went to another file are not late, and those in a new file are", async () => {
    const { summary } = await between(
      { "deaths-a.csv": [HEADER, records(30, "Alder"), records(20, "Birch")] },
      { "deaths-a.csv": [HEADER, records(30, "Alder")], "deaths-b.csv": [HEADER, records(2, "Alder"), records(20, "Birch")] },
    );
    expect(summary.slice(-2)).toEqual([
      "  deaths-a.csv: 2020 in Birch (20 fewer).",
      "  deaths-b.csv: 2020 in Alder (2 late); 2020 in Birch (20 more).",
    ]);
  });
});

test("changes.csv has the new column last, and its reasons as they were", async () => {
  const out = scratch();
  await diff(await built(county()), await built(edited((data) => deaths(data, "Alder", HEART, 12))), { out });
  const [first] = readCsv(join(out, "changes.csv")).filter(({ measure }) => measure === "deaths");
  expect(Object.keys(first!).slice(-2)).toEqual(["note", "late_or_recoded"]);
  expect(first).toMatchObject({ reason: "events", late_or_recoded: "late" });
  expect(readFileSync(join(out, "review.html"), "utf8")).toContain(
    '2020, Alder</th><td>100</td><td>112</td><td>+12</td><td class="text">Late<',
  );
});

test("a build that kept no counts by file is judged by the report's totals", async () => {
  const old = await built(county());
  const manifest = JSON.parse(readFileSync(join(old, "manifest.json"), "utf8"));
  delete manifest.files["input-counts.json"];
  writeFileSync(join(old, "manifest.json"), JSON.stringify(manifest));
  const { changes, summary } = await diff(
    old,
    await built(edited((data) => (deaths(data, "Alder", HEART, 12), recode(data, "Birch", 5)))),
  );
  const of = (area: string, cause: string) =>
    changes.find(
      ({ key }) =>
        key.measure === "deaths" && key.period === "2020" && key.age === "all" && key.area === area && key.cause === cause,
    )!.revision;
  expect([of("all", "all"), of("Alder", "all"), of("Birch", OF_HEART.cause), of("Alder", OF_HEART.cause)]).toEqual([
    "late",
    "late",
    "recoded",
    undefined,
  ]);
  expect(summary).toContain("  deaths.csv: 2020 in Alder (12 late).");
});

test("public editions tell nothing of their files' counts", async () => {
  const editions = [
    await built(county([2020]), { public: true }),
    await built(
      edited((data) => deaths(data, "Alder", HEART, 12), county([2020])),
      { public: true },
    ),
  ];
  const result = await diff(editions[0]!, editions[1]!);
  expect(result.changes.length).toBeGreaterThan(0);
  expect([said(result), result.summary.filter((line) => line.includes(".csv:"))]).toEqual([[], []]);
});

test("a correction under a new name is compared with the file that went", async () => {
  const folder = write(edited((data) => deaths(data, "Alder", HEART, 12)));
  renameSync(join(folder, "deaths.csv"), join(folder, "deaths-final.csv"));
  const { summary } = await diff(await built(county()), (await build(folder, { formats: ["csv"] })).out);
  expect(summary).toContain("  deaths-final.csv (in place of deaths.csv): 2020 in Alder (12 late).");
});
