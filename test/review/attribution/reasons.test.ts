import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { rounds } from "../../support/rounds.js";
import { add, AGES, CANCER, compared, county, type Data, edited, HEART, STROKE } from "../../support/testland.js";

const alder = { area: "Alder" };
const lateDeath = (data: Data) => add(data.deaths, { ...alder, age: "75-84", cause: HEART }, 1);
const morePeople = (data: Data) => add(data.population, alder, 100);

test("the same rows, shuffled, are no change", async () => {
  const result = await compared((data) => {
    for (const rows of [data.deaths, data.births, data.population]) rows.reverse().push(...rows.splice(0, 7));
  });
  expect(result).toMatchObject({ changed: false, changes: [] });
});

test("one more death changes its area and the totals, for the reason events, and no other count or crude rate", async () => {
  const { find, changes, reasons } = await compared(lateDeath);
  expect(find("deaths", alder)).toMatchObject({ old: "100", new: "101", change: 1, reason: "events" });
  expect(find("deaths")).toMatchObject({ old: "300", new: "301" });
  expect(reasons).toEqual(["events"]);
  const simple = changes.filter(({ key }) => /^(deaths|births|population|natural-increase|crude-.*)$/.test(key.measure));
  expect(new Set(simple.map(({ key }) => key.area))).toEqual(new Set(["Alder", "all"]));
  expect(simple.every(({ key }) => key.period.endsWith("2020") && !/birth|population/.test(key.measure))).toBe(true);
});

describe("when no total moves", () => {
  test("corrected ages change the adjusted rate for the reason events", async () => {
    const { find, reasons } = await compared((data) => {
      add(data.deaths, { ...alder, age: "85+", cause: HEART }, -5);
      add(data.deaths, { ...alder, age: "35-44", cause: HEART }, 5);
    });
    // Five deaths go from 1,000 people with a weight of 0.015508 to 2,000 with one of 0.162613.
    expect(find("age-adjusted-death-rate", alder)!.change).toBeCloseTo(250 * 0.162613 - 500 * 0.015508, 0);
    expect(find("crude-death-rate", alder)).toBeUndefined();
    expect(reasons).toEqual(["events"]);
  });

  test("people moved between ages change it for the reason population", async () => {
    const { find, reasons } = await compared((data) => {
      add(data.population, { ...alder, age: "85+" }, -300);
      add(data.population, { ...alder, age: "20-24" }, 300);
    });
    expect(find("age-adjusted-death-rate", alder)).toBeDefined();
    expect(find("crude-death-rate", alder)).toBeUndefined();
    expect(reasons).toEqual(["population"]);
  });
});

describe("births and derived populations", () => {
  test("births in a denominator are events, and so are those behind the under-1 population", async () => {
    const { find, reasons } = await compared((data) => add(data.births, alder, 40));
    expect(find("infant-mortality-rate", alder)).toMatchObject({ old: "9.9", new: "8.3" });
    expect(find("population", { age: "0" })).toMatchObject({ old: "600", new: "640" });
    expect(find("population", { age: "1 to 4" })).toMatchObject({ old: "2,400", new: "2,360" });
    expect(find("age-adjusted-death-rate", alder)).toBeDefined();
    expect(reasons).toEqual(["events"]);
  });

  test("ages 1 to 4 pass on both their reasons, each with its share", async () => {
    const { find } = await compared((data) => {
      add(data.births, alder, 40);
      add(data.population, { ...alder, age: "0-4" }, 100);
    });
    expect(find("population", { age: "0" })!.reason).toBe("events");
    expect(find("population", { age: "1 to 4" })).toMatchObject({
      reason: "events+population",
      shares: { events: -40, population: 100 },
    });
  });

  test("a supplied under-1 population in place of a derived one is population, whatever else arrives", async () => {
    const { find } = await compared((data) => {
      data.population = data.population.flatMap((row) =>
        row.age === "0-4"
          ? [
              { ...row, age: "0", population: 150 },
              { ...row, age: "1-4", population: 850 },
            ]
          : row,
      );
      add(data.births, alder, 40);
    });
    expect(find("population", { age: "0" })).toMatchObject({ old: "600", new: "450", reason: "population" });
    expect(find("age-adjusted-death-rate", alder)!.reason).toBe("population");
  });

  test("ages merged because under 1 can no longer be derived take the reason of whichever caused it", async () => {
    const births = await compared((data) => {
      add(data.births, alder, 900);
      add(data.population, { area: "Birch" }, 10);
    });
    expect(births.find("age-adjusted-death-rate", alder)!.reason).toBe("events");
    expect(births.find("age-specific-death-rate", { ...alder, age: "0" })).toMatchObject({ new: "", reason: "events" });
    const people = await compared((data) => {
      add(data.population, { ...alder, age: "0-4" }, -900);
      add(data.births, { area: "Birch" }, 1);
    });
    expect(people.find("age-adjusted-death-rate", alder)!.reason).toBe("population");
    expect(people.find("age-specific-death-rate", { ...alder, age: "0" })).toMatchObject({ new: "", reason: "population" });
  });
});

describe("coarser age groups", () => {
  const merge = (rows: Data["deaths"], ages: string[], column: string) => {
    const merged = new Map<string, (typeof rows)[number]>();
    for (const row of rows) {
      const next = { ...row, age: ages.includes(row.age as string) ? "75+" : row.age!, [column]: 0 };
      const id = JSON.stringify(next);
      merged.set(id, { ...next, [column]: Number(merged.get(id)?.[column] ?? 0) + Number(row[column]) });
    }
    return [...merged.values()];
  };

  test("in the population are population, though deaths changed in another area", async () => {
    const { find } = await compared((data) => {
      data.population = merge(data.population, ["75-79", "80-84", "85+"], "population");
      lateDeath(data);
    });
    expect(find("age-adjusted-death-rate", { area: "Birch" })!.reason).toBe("population");
    expect(find("age-adjusted-death-rate", alder)!.reason).toBe("events+population");
  });

  test("in the deaths are events, though the population changed in another area", async () => {
    const { find } = await compared((data) => {
      data.deaths = merge(data.deaths, ["75-84", "85+"], "count");
      morePeople(data);
    });
    expect(find("age-adjusted-death-rate", { area: "Birch" })!.reason).toBe("events");
  });
});

describe("shares", () => {
  test("of a crude rate follow Kitagawa's rule, and each area keeps its own reason", async () => {
    const { find } = await compared((data) => {
      add(data.deaths, { ...alder, age: "85+", cause: HEART }, 20);
      morePeople(data);
      add(data.population, { area: "Birch" }, 100);
      add(data.deaths, { area: "Cedar", age: "85+", cause: HEART }, 20);
    });
    const { reason, shares } = find("crude-death-rate", alder)!;
    expect(reason).toBe("events+population");
    expect(shares!.events).toBeCloseTo((1000 * 20 * (1 / 18000 + 1 / 19800)) / 2, 9);
    expect(shares!.population).toBeCloseTo(1000 * 110 * (1 / 19800 - 1 / 18000), 9);
    expect(find("crude-death-rate", { area: "Birch" })).toMatchObject({ reason: "population", shares: undefined });
    expect(find("crude-death-rate", { area: "Cedar" })!.reason).toBe("events");
  });

  test("of an adjusted rate come from the age groups that moved", async () => {
    const { find } = await compared((data) => {
      add(data.deaths, { ...alder, age: "35-44", cause: HEART }, 4);
      add(data.population, { ...alder, age: "85+" }, 250);
    });
    const { shares } = find("age-adjusted-death-rate", alder)!;
    expect(shares!.events).toBeCloseTo(200 * 0.162613, 6);
    expect(shares!.population).toBeCloseTo((2800 - 3500) * 0.015508, 6);
  });

  test("leave to the method what the counts do not explain", async () => {
    const { find } = await compared((data) => {
      add(data.deaths, { ...alder, age: "85+", cause: HEART }, 10);
      data.settings += "standard: us1940\n";
    });
    const { reason, shares, change } = find("age-adjusted-death-rate", alder)!;
    expect(reason).toBe("events+method");
    expect(shares!.events).toBeCloseTo(1000 * 0.00277, 6);
    expect(shares!.events! + shares!.method!).toBeCloseTo(change!, 0);
    expect(find("crude-death-rate", alder)!.reason).toBe("events");
  });
});

describe("figures that move because other counts did", () => {
  test("a mortality ratio follows the jurisdiction, and a trend its years", async () => {
    const deaths = await compared((data) => add(data.deaths, { ...alder, age: "85+", cause: HEART }, 60));
    expect(deaths.find("standardized-mortality-ratio", { area: "Birch" })).toMatchObject({
      old: "1.00",
      new: "0.83",
      reason: "events",
    });
    const both = await compared((data) => {
      add(data.deaths, { ...alder, age: "85+", cause: HEART }, 60);
      add(data.population, { year: 2018 }, 100);
    });
    const trend = both.find("annual-percent-change", { period: "2018 to 2020", of: "crude-death-rate" })!;
    const [events, population] = [Math.sqrt(1.2), Math.sqrt(1.1)];
    expect(trend.reason).toBe("events+population");
    expect(trend.shares!.events).toBeCloseTo((100 * (events - 1) * (1 + population)) / 2, 6);
  });

  test("a cause loses its rank and its percent to another that gains deaths", async () => {
    const { find } = await compared((data) => {
      add(data.deaths, { ...alder, age: "85+", cause: CANCER }, 50);
      morePeople(data);
    });
    expect(find("cause-rank", { cause: "GR113-054" })).toMatchObject({ old: "1", new: "2", reason: "events" });
    expect(find("percent-of-deaths", { cause: "GR113-054" })!.reason).toBe("events");
  });

  test("a row of the life table owes nothing to younger ages", async () => {
    const { find } = await compared((data) => {
      add(data.deaths, { ...alder, age: "15-24", cause: STROKE }, 9);
      add(data.population, { age: "85+" }, 300);
    });
    expect(find("life-expectancy", { age: "65 to 74" })!.reason).toBe("population");
    expect(find("life-expectancy")!.reason).toBe("events+population");
  });
});

describe("settings", () => {
  test.each(["confidence: 90", "standard: who", "method: nchs", "reliability: nchs-2023", "interval: dobson"])(
    "%s is method",
    async (line) => {
      const { reasons, changes } = await compared((data) => (data.settings += line));
      expect(reasons).toEqual(["method"]);
      expect(changes.filter(({ key }) => key.measure === "deaths")).toEqual([]);
    },
  );

  test("a region with other members is method, though its counts moved", async () => {
    const start = edited((data) => (data.settings += "regions: { North: [Alder], South: [Birch, Cedar] }\n"));
    const { reasons } = await compared(
      (data) => (data.settings = data.settings.replace("[Alder], South: [Birch, ", "[Alder, Birch], South: [")),
      start,
    );
    expect(reasons).toEqual(["method"]);
  });

  test("a title changes the words, and no figure", async () => {
    expect(await compared((data) => (data.settings += "title: Another\n"))).toMatchObject({ changes: [], wordsChanged: true });
  });
});

describe("figures that come and go", () => {
  test("an area that loses its population loses its rates for the reason population", async () => {
    const { find } = await compared((data) => {
      data.population = data.population.filter((row) => row.area !== "Cedar");
      lateDeath(data);
    });
    for (const measure of ["crude-death-rate", "age-adjusted-death-rate"]) {
      expect(find(measure, { area: "Cedar" })).toMatchObject({ new: "", reason: "population" });
    }
  });

  test.each([
    ["deaths", "population", "events"],
    ["population", "deaths", "population"],
  ] as const)("rates lost to a new race in the %s owe nothing to another year's %s", async (recoded, other, reason) => {
    const start = edited((data) => {
      for (const kind of ["population", "births", "deaths"] as const)
        data[kind] = data[kind].flatMap((row) => ["White", "Other"].map((race) => ({ ...row, race })));
    });
    const { find } = await compared((data) => {
      for (const row of data[recoded]) if (row.year === 2019 && row.race === "Other" && row.area !== "Alder") row.race = "Asian";
      add(data[other], { ...alder, year: 2018, age: "85+" }, 3);
    }, start);
    for (const measure of ["crude-death-rate", "age-adjusted-death-rate"])
      for (const race of ["White", "Other"]) expect(find(measure, { period: "2019", race })).toMatchObject({ new: "", reason });
  });

  test("a chapter that is dropped is removed, and added the other way", async () => {
    const fewer = edited((data) => (data.settings += "chapters: [deaths]\nprofiles: false\n"));
    expect((await compared((data) => (data.settings = fewer.settings))).reasons).toEqual(["removed"]);
    expect((await compared((data) => (data.settings = county().settings), fewer)).reasons).toEqual(["added"]);
  });

  test("a new report year is said once, and the overlapping years are still compared", async () => {
    const quiet = await compared((data) => Object.assign(data, county([2018, 2019, 2020, 2021])));
    expect(quiet).toMatchObject({ changed: true, years: { old: 2020, new: 2021 }, changes: [] });
    expect(quiet.summary[0]).toMatch(/^New report year: 2021, in place of 2020/);
    const late = await compared((data) => lateDeath(Object.assign(data, county([2018, 2019, 2020, 2021]))));
    expect(late.find("deaths")).toMatchObject({ old: "300", new: "301" });
    expect(late.reasons).toEqual(["events"]);
  });

  test("an area that is spelled differently is still the same place", async () => {
    const { find, reasons, findings } = await compared((data) => {
      morePeople(data);
      for (const row of data.population) row.area += " County";
    });
    expect(find("crude-death-rate", { area: "Alder County" })).toMatchObject({ old: "5.6", new: "5.1" });
    expect(reasons).toEqual(["population"]);
    expect(findings[0]!.message).toContain('"Alder" is now "Alder County"');
  });
});

test("with events edited in one area and the population in another, each keeps its own reason, and shares add up", async () => {
  const amount = fc.integer({ min: 1, max: 900 });
  const edits = fc.record({
    age: fc.constantFrom(...AGES),
    deaths: amount,
    births: amount,
    people: amount,
  });
  await fc.assert(
    fc.asyncProperty(edits, async ({ age, deaths, births, people }) => {
      const { changes } = await compared((data) => {
        add(data.deaths, { ...alder, age, cause: CANCER }, deaths >> 2);
        add(data.births, alder, births);
        add(data.population, { area: "Birch" }, people % 2 ? people : -people);
      });
      const kept = changes.filter((change) => change.old !== undefined && change.new !== undefined);
      const own = kept.filter(({ key }) => key.measure !== "standardized-mortality-ratio");
      const reasonsIn = (area: string) => new Set(own.filter(({ key }) => key.area === area).map(({ reason }) => reason));
      expect(["Alder", "Birch", "Cedar"].map(reasonsIn)).toEqual([new Set(["events"]), new Set(["population"]), new Set()]);
      for (const { shares, change, new: printed } of kept.filter((one) => one.shares)) {
        const lastDigit = 10 ** -(printed!.split(".")[1]?.length ?? 0);
        expect(Math.abs(shares!.events! + shares!.population! - change!)).toBeLessThanOrEqual(lastDigit * 1.0001);
      }
    }),
    { seed: 1662, numRuns: rounds(3, 10) },
  );
});
