import { join } from "node:path";
import { readFileSync } from "node:fs";
import { strFromU8, unzipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { ELEVEN_AGES, project } from "../../support/project.js";
import { built, faults, ours, theirs } from "./support.js";

const CSV = { formats: ["csv"] };

describe("a comparison", () => {
  it("is tested where both have limits, and leaves results.csv alone", async () => {
    // Births: 12,000 against 11,000 gives z = 1,000 / √23,000 = 6.6. Deaths: 9,000 against 9,100 gives z = 0.7.
    const out = await theirs({ births: 5500, deaths: 4550 });
    const made = await built(ours(`comparisons: [{ name: United States, file: '${out}' }]`), {
      formats: ["html", "csv", "xlsx"],
    });
    expect(made.text).toContain(
      "The crude birth rate was 12.0 per 1,000 population in 2019. That is significantly higher than 11.0 in the United States.",
    );
    expect(made.text).toContain("That is not significantly different from 9.1 in the United States.");
    expect(made.text).toContain("Source for the United States: Nation Vital Statistics, 2019.");
    expect(made.html).toMatch(/aria-label="Line chart[^"]*United States: 11.0 in 2017 and 11.0 in 2019/);
    expect(made.text).toContain("A diamond marks the United States.");
    expect(made.row("births-by-year", 2019)["Outside source"]).toBe("United States: Nation Vital Statistics, 2019");
    const workbook = Object.values(unzipSync(readFileSync(join(made.out, "tables.xlsx")))).map((part) => strFromU8(part));
    expect(workbook.join("")).toContain("Source (United States): Nation Vital Statistics, 2019.");
    const plain = await built(ours([]), CSV);
    for (const name of ["results.csv", "layout.json", "workings.csv"]) expect(made.read(name)).toBe(plain.read(name));
  });

  it("puts its tests before any other place's figure, to which they might seem to refer", async () => {
    const out = await theirs({ births: 5500 });
    const settings = `comparisons: [{ name: A, file: a.csv }, { name: Cedar, file: '${out}' }, { name: Dogwood, file: '${out}' }]`;
    const { text } = await built(ours(settings, { "a.csv": ["year,birth rate", "2019,14"] }));
    expect(text).toContain(
      "That is significantly higher than 11.0 in Cedar, and significantly higher than 11.0 in Dogwood. In A it was 14.0.",
    );
  });

  it("without limits gives the two figures, and names another year", async () => {
    const files = { "n.csv": ["measure,period,value", "crude-birth-rate,2019,9.0", "infant-mortality-rate,2018,7.7"] };
    const { text } = await built(ours("comparisons: [{ name: Nation, file: n.csv }]", files));
    expect(text).toContain("12.0 per 1,000 population in 2019. In Nation it was 9.0.");
    expect(text).toContain("In 2018, the latest year with a figure for both, it was 5.0 in Ourland and 7.7 in Nation.");
    expect(text).toMatch(/Key figures: Alder, 2019.*Nation, 2018/);
  });

  it("by another standard population is left out", async () => {
    const aged = (name, count) => [`year,age,${name}`, ELEVEN_AGES.map((age) => `2019,${age},${count}`)];
    const files = { "population.csv": aged("population", 10_000), "deaths.csv": aged("count", 80) };
    const other = async (standard) => (await built(project({ ...files, "report.yaml": `standard: ${standard}` }), CSV)).out;
    const beside = async (out) => built(project({ ...files, "report.yaml": `comparisons: [{ name: N, file: '${out}' }]` }), CSV);
    const [unlike, like] = [await beside(await other("us1940")), await beside(await other("us2000census"))];
    expect(unlike.warnings).toMatch(/use the 1940 US standard million, and this report's the 2000 US standard million/);
    expect(unlike.row("deaths-by-year", "N, 2019")).toMatchObject({ "Death rate": "8.0", "Age-adjusted rate": "" });
    expect(like.row("deaths-by-year", "N, 2019")["Age-adjusted rate"]).toBe("800.0");
  });
});

describe("a target", () => {
  const files = {
    "t.csv": ["measure,period,value", "infant-mortality-rate,2030,5", "crude-death-rate,2025,8.5", "crude-birth-rate,2030,13"],
  };

  it("says its year, and whether it is met where the better side is known", async () => {
    const { text, row } = await built(ours("comparisons: [{ name: Plan, file: t.csv, target: true }]", files));
    expect(text).toContain("The target for 2030, 5.0 or less, is met.");
    expect(text).toContain("The target for 2025, 8.5 or less, is not met.");
    expect(text).toContain("The target for 2030 is 13.0.");
    expect(text).toContain("Targets met in Alder: infant mortality rate. Targets not met in Alder: crude death rate.");
    expect(row("deaths-by-year", "Plan, target for 2025")["Death rate"]).toBe("8.5");
  });

  it("takes the better side from report.yaml, and judges no unreliable rate", async () => {
    const settings = "comparisons: [{ name: Plan, file: t.csv, target: true, better: { crude-birth-rate: higher } }]";
    const { text } = await built(ours(settings, files, { infants: 6 }));
    expect(text).toContain("The target for 2030, 13.0 or more, is not met.");
    expect(text).toContain("(unreliable) in 2019. The target for 2030 is 5.0 or less.");
  });
});

describe("a history", () => {
  const century = Array.from({ length: 103 }, (_, at) => `Infant,${1915 + at},${(99.9 - at * 0.91).toFixed(1)}`);
  const files = { "h.csv": ["Type,Year,Mortality Rate", century] };

  it("gives a century's table and chart, and the files win", async () => {
    const made = await built(ours("history: { file: h.csv, source: Old books }", files));
    expect(made.rows("infant-deaths-by-year")).toHaveLength(105 + 1);
    expect(made.row("infant-deaths-by-year", 1915)).toMatchObject({
      "Infant mortality rate": "99.9",
      "Outside source": "History: Old books",
    });
    expect(made.row("infant-deaths-by-year", 2017)).toMatchObject({ "Infant mortality rate": "5.0", "Outside source": "" });
    expect(made.row("infant-deaths-by-year", "Annual percent change, 2017–2019")["Infant mortality rate"]).toBe("0.0");
    expect(made.warnings).toContain("The furthest is 7.1 here and 5.0 from the files (Infant mortality rate, Ourland, 2017)");
    expect(made.text).toContain("mortality rates: Ourland, 1915–2019");
    expect(made.text).toContain("Source of the historical figures for 1915–2016: Old books.");
    expect(made.html).toMatch(/aria-label="Line chart, 1915 to 2019/);
    expect(made.read("results.csv")).toBe((await built(ours([]), CSV)).read("results.csv"));
  });

  it("says when the files have years that the trend leaves out", async () => {
    expect(await faults(ours(["years: 2", "history: h.csv"], files))).toMatch(/go back to 2017.*set "years: 3"/);
  });

  it("does not lengthen a table of chosen years", async () => {
    const table = "tables: [{ id: few, measures: infant-mortality-rate, rows: year, period: 2018 to 2019 }]";
    expect((await built(ours([table, "history: h.csv"], files), CSV)).rows("few")[0].Year).toBe("2018");
  });
});
