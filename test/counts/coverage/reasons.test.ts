import { describe, expect, test } from "vitest";
import { Counts } from "../../../src/counts/counts.js";
import { REASONS } from "../../../src/counts/coverage/reasons.js";
import { INFANT } from "../../../src/model/band.js";
import { oneYear } from "../../../src/model/filter.js";
import { parseCodes } from "../../../src/model/icd10.js";
import { compiled } from "../../support/project.js";
import { counted, tally } from "../support.js";

const BASE = { "population.csv": ["year,population", "2022,10000"], "deaths.csv": ["year,count", "2022,100"] };
const deaths = (...lines) => ({ "deaths.csv": lines });
const moreDeaths = (...lines) => ({ "deaths-split.csv": lines });
const people = (...lines) => ({ "population.csv": lines });
const ages = (from, to) => ({ age: { from, to } });
const cause = (codes) => ({ cause: { id: codes, title: codes, codes: parseCodes(codes) } });
const POOLED = { period: { from: 2021, to: 2022 } };

const B_ONLY_IN_2021 = {
  ...people("year,area,population", "2021,A,5000", "2021,B,5000", "2022,A,5000"),
  ...deaths("year,area,count", "2022,A,50", "2022,B,50"),
};
const TWO_AREAS = people("year,area,population", "2022,A,5000", "2022,B,5000");
const NEW_RACES = deaths("year,race,count", "2021,White,50", "2021,Other,50", "2022,White,50", "2022,Black,50");
const NO_WOMEN_IN_B = {
  ...deaths("year,area,count", "2022,A,80", "2022,B,20"),
  ...moreDeaths("year,area,sex,count", "2022,A,male,40", "2022,A,female,40", "2022,B,male,10"),
};
const OLD_ONLY = moreDeaths("year,age,count", "2022,45 to 64,10", "2022,65+,40");

/** For each reason: the files that bring it about, and the count that is asked for. */
const PROJECTS = {
  "no-file": [{}, "marriages", {}],
  "no-year": [{}, "deaths", { period: oneYear(2021) }],
  "no-areas": [{}, "deaths", { area: "A" }],
  "no-column": [{}, "deaths", { sex: "male" }],
  "no-area-population": [B_ONLY_IN_2021, "population", { area: "B" }],
  "population-lacks-areas": [B_ONLY_IN_2021, "population", {}],
  "events-lack-areas": [{ ...TWO_AREAS, ...deaths("year,area,count", "2022,A,100") }, "deaths", {}],
  "areas-overlap": [
    deaths("year,area,sex,count", "2022,A,male,60", "2022,A,female,40", "2022,of which B,male,20", "2022,Total,Total,100"),
    "deaths",
    { sex: "male" },
  ],
  "place-unmatched": [
    {
      ...TWO_AREAS,
      ...deaths("year,area,city,count", "2022,A,Salem,50", "2022,B,Dover,50"),
      "population-cities.csv": ["year,area,city,population", "2022,A,Saalem,4000"],
      "report.yaml": "dimensions: { city: { of: [deaths, population], within: area } }",
    },
    "deaths",
    { area: "A", city: "Saalem" },
  ],
  "areas-unknown": [{ ...TWO_AREAS, ...deaths("year,area,count", "2022,A,50", "2022,Unknown,50") }, "deaths", { area: "B" }],
  selection: [people("year,sex,population", "2022,female,5000"), "population", {}],
  "all-unknown": [deaths("year,sex,count", "2022,unknown,100"), "deaths", { sex: "male" }],
  "groups-too-wide": [deaths("year,age,count", "2022,0 to 64,20", "2022,65+,80"), "deaths", ages(15, 25)],
  "unknowns-not-listed": [OLD_ONLY, "deaths", { age: "unknown" }],
  "no-row": [OLD_ONLY, "deaths", ages(15, 25)],
  "population-incomplete": [people("year,sex,population", "2022,male,5000", "2022,female,Suppressed"), "population", {}],
  "no-under-1": [people("year,age,population", "2022,0 to 4,600", "2022,5+,9400"), "population", { age: INFANT }],
  "other-categories": [NEW_RACES, "deaths", { race: "Other" }],
  "categories-change": [NEW_RACES, "deaths", { ...POOLED, race: "White" }],
  "cause-not-listed": [
    deaths("year,cause,count", "2021,Cancer,30", "2021,Other,70", "2022,Stroke,20", "2022,Other,80"),
    "deaths",
    cause("C00-C97"),
  ],
  "cause-delayed": [deaths("year,cause,count", "2022,I21.9,95", "2022,999--999,5"), "deaths", cause("X60-X84")],
  "areas-unmatched": [{ ...B_ONLY_IN_2021, ...deaths("year,area,count", "2022,C,100") }, "deaths", { area: "A" }],
  "areas-pooled": [deaths("year,area,count", "2022,B,50", "2022,Other counties,50"), "deaths", { area: "A" }],
  "rows-left-out": [NO_WOMEN_IN_B, "deaths", { area: "B", sex: "female" }],
  withheld: [deaths("year,sex,count", "2022,male,95", "2022,female,Suppressed"), "deaths", { sex: "female" }],
};

test.each(Object.keys(REASONS))("a project brings about %s", async (reason) => {
  const [files, subject, filter] = PROJECTS[reason];
  const { inputs, config } = await compiled({ ...BASE, ...files });
  const count = new Counts(inputs, config).count(subject, { period: oneYear(2022), ...filter });
  expect([count.value, count.reason]).toEqual([undefined, reason]);
});

describe("a sum", () => {
  const { count } = counted([
    tally("deaths", "year,area", ["2021,A,withheld", "2021,B,withheld", "2022,A,withheld", "2022,B,30"]),
    tally("population", "area", ["A,1000"]),
  ]);
  const region = { name: "North", areas: ["A", "B"] };

  test("over years has the reason of the year that is lacking, and not that of a withheld one", () => {
    expect(count("deaths", { area: "A", period: { from: 2021, to: 2023 } })).toMatchObject({
      reason: "no-year",
      withheld: false,
    });
  });

  test("over areas has the reason of the area that is lacking", () => {
    expect(count("population", { region }).reason).toBe("no-area-population");
  });

  test("of withheld counts is withheld", () => {
    expect(count("deaths", { area: "A", ...POOLED })).toMatchObject({ reason: "withheld", withheld: true });
  });

  test("that is partly withheld has a value and no reason", () => {
    expect(count("deaths", { region })).toMatchObject({ value: 30, incomplete: true, reason: undefined });
  });
});

describe("a derived population has the reason of the part that is lacking", () => {
  const { count } = counted([tally("population", "age", ["0 to 4,500", "5 to 9,withheld", "10 to 14,500", "15+,8000"])]);

  test.each([
    [1, 5, "no-under-1"],
    [1, 15, "no-under-1"],
    [7, 8, "population-incomplete"],
    [7, 15, "population-incomplete"],
    [20, 25, "groups-too-wide"],
  ])("from age %i to %i, %s", (from, to, reason) => expect(count("population", ages(from, to)).reason).toBe(reason));

  test("in a year with no population", () => {
    expect(count("population", { ...POOLED, ...ages(10, 15) }).reason).toBe("no-year");
  });
});

test("of several tables, the one that came closest gives the reason, whichever is first", () => {
  const tables = [tally("deaths", "sex", ["male,50", "female,50"]), tally("deaths", "age", ["0 to 64,20", "65+,80"])];
  const reasons = [tables, tables.toReversed()].map((both) => counted(both).count("deaths", ages(15, 25)).reason);
  expect(reasons).toEqual(["groups-too-wide", "groups-too-wide"]);
});

test("a race is lacking for want of its column, and not of its category, where no file has races", () => {
  expect(counted([tally("deaths", "", [100])]).count("deaths", { race: "White" }).reason).toBe("no-column");
});

test("a column that no population has is the reason, even where one of them also lacks an area", () => {
  const byArea = tally("population", "year,area", ["2021,A,500", "2021,B,500", "2022,A,500"]);
  const { count } = counted([byArea, tally("population", "", [1000]), tally("deaths", "area", ["A,5", "B,5"])]);
  expect(count("population", { sex: "male" }).reason).toBe("no-column");
});
