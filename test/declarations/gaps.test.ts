// Files that lack part of what a declaration needs. None may give a zero or a percent that passes for the truth.
import { describe, expect, test } from "vitest";
import { explain } from "../../src/commands/explain.js";
import { compiled, project, times } from "../support/project.js";

const COUNTIES = ["year,county,population", [2018, 2019].map((year) => [`${year},Alder,10000`, `${year},Birch,20000`])];
const files = (yaml, more) => ({ "population.csv": COUNTIES, "report.yaml": yaml, ...more });

describe("categories that the files name", () => {
  const MEDICAID = `dimensions: { pay: { of: births } }
measures: { medicaid: { numerator: { of: births, where: { pay: Medicaid } }, denominator: { of: births, known: pay } } }`;

  test("a table of just one of them is not all whose category is known", async () => {
    const paid = (...rows) =>
      compiled(files(MEDICAID, { "births.csv": ["year,births", "2019,200"], "births-pay.csv": ["year,pay,births", rows] }));
    const partial = await paid("2019,Medicaid,75");
    expect(partial.cell("medicaid")?.value).toBeUndefined();
    expect((await paid("2019,Medicaid,75", "2019,Private,125")).cell("medicaid").value).toBe(37.5);
  });

  test("a change of codes gets a warning, and a new hospital none", async () => {
    const births = (...rows) => compiled(files(MEDICAID, { "births.csv": ["year,pay", rows.map((row) => times(30, row))] }));
    const recoded = await births("2018,MCD", "2018,PVT", "2019,Medicaid", "2019,Private");
    expect(recoded.warnings).toContain('Most values of pay change in 2019, from "MCD" and "PVT" to "Medicaid" and "Private"');
    const added = await births("2018,Medicaid", "2018,Private", "2018,Private", "2019,Medicaid", "2019,Private", "2019,Self");
    expect(added.warnings).not.toContain("Most values");
  });
});

describe("numbers", () => {
  test("99 in an open band gets a warning until it is said to be unknown", async () => {
    const births = { "births.csv": ["year,visits", times(30, "2019,12"), times(2, "2019,99")] };
    const visits = (more) => compiled(files(`dimensions: { visits: { of: births, ${more} } }`, births));
    expect((await visits("bands: [under 10, 10+]")).warnings).toContain('add "unknown: 99"');
    for (const settled of ["bands: [under 10, 10+], unknown: 99", "bands: [under 10, 10 to 99]"])
      expect((await visits(settled)).warnings).not.toContain("code for unknown");
  });

  test("January 1, 1900 is a blank, and no long marriage", async () => {
    const divorces = ["date,wed", times(20, "2019-06-30,2009-01-15"), "2019-06-30,1900-01-01"];
    const yaml =
      "dimensions: { length: { of: divorces, since: wed, bands: [0+] } }\nmeasures: { m: { of: divorces, mean: length } }";
    const result = await compiled(files(yaml, { "births.csv": ["year,births", "2019,300"], "divorces.csv": divorces }));
    expect(result.cell("m").value).toBe(10);
    expect(result.warnings).toContain("January 1, 1900");
  });
});

describe("rates for some ages", () => {
  const ages = ["0-9", "10-19", "20-39", "40-49", "50+"];
  const people = ["year,sex,age,population", ["F", "M"].map((sex) => ages.map((age) => `2019,${sex},${age},5000`))];

  test("births under 20 and at 40 or over are related to women of 10 to 19 and of 40 to 49", async () => {
    const births = ["year,mother_age,births", "2019,Under 20,100", "2019,20-39,400", "2019,40+,25"];
    const yaml =
      "tables: [{ id: t, measures: age-specific-birth-rate, rows: age, categories: { age: [under 20, 20 to 39, 40+] } }]";
    const { report, table } = await compiled({ "population.csv": people, "births.csv": births, "report.yaml": yaml });
    const rows = table("t").rows.filter(({ cells }) => cells[0]);
    expect(rows.map(({ cells }) => report.cells.get(cells[0]).value)).toEqual([20, 80, 5]);
    expect(table("t").notes).toContain("Events at ages 40 and over are related to women aged 40–49.");
  });

  test("one age group's deaths over everyone get a warning, unless that is said to be meant", async () => {
    const rate = (denominator) =>
      compiled({
        "population.csv": people,
        "deaths.csv": ["year,age", times(30, "2019,30")],
        "report.yaml": `measures: { r: { numerator: { of: deaths, where: { age: 20 to 39 } }, denominator: ${denominator}, per: 1000 } }`,
      });
    expect((await rate("population")).warnings).toContain("divides them by people of every age");
    const [meant, alike] = [
      await rate("{ of: population, ignore: age }"),
      await rate("{ of: population, where: { age: 20 to 39 } }"),
    ];
    expect([meant.cell("r").value, alike.cell("r").value]).toEqual([0.6, 3]);
    expect(meant.warnings + alike.warnings).not.toContain("every age");
  });
});

describe("cities", () => {
  const CITY = "dimensions: { city: { of: [births, population], within: area } }";
  const BIRCH = [times(100, "2019,Birch,Dover"), times(50, "2019,Birch,Salem")];
  const BIRTHS = ["year,county,city", times(50, "2019,Alder,Ashby"), times(40, "2019,Alder,"), BIRCH];
  const cities = (rows, more = {}, yaml = CITY) =>
    files(yaml, { "births.csv": BIRTHS, "population-cities.csv": ["year,county,city,population", rows], ...more });
  const ashby = { area: "Alder", city: "Ashby" };

  test("the Census Bureau's names are the records' own, and a county's balance is no city", async () => {
    const result = await compiled(cities(["2019,Alder,Ashby city,4000", "2019,Alder,Balance of Alder County,6000"]));
    expect(result.cell("crude-birth-rate", ashby).value).toBe(12.5);
    expect(
      result
        .table("births-by-city")
        .rows.map(({ label }) => label)
        .join(),
    ).not.toMatch(/Balance|city/);
    expect(result.findings).toEqual([]);
  });

  test("one that the records never name is not zero, unless it is small enough to be", async () => {
    const result = await compiled(cities(["2019,Alder,Ashbey,4000", "2019,Birch,Hamlet,100"]));
    expect(result.cell("births", { area: "Alder", city: "Ashbey" })?.value).toBeUndefined();
    expect(result.cell("births", { area: "Birch", city: "Hamlet" }).value).toBe(0);
    expect(result.warnings).toContain('The population has "Ashbey", and the births never do. Did you mean "Ashby"?');
  });

  test("a city and a town of one name are not guessed at", async () => {
    const result = await compiled(cities(["2019,Alder,Ashby city,4000", "2019,Alder,Ashby town,3000"]));
    expect(result.cell("crude-birth-rate", ashby)?.value).toBeUndefined();
    expect(result.warnings).toContain('"Ashby city" and "Ashby town"');
  });

  test("a county's file with no such column gives its cities no zero", async () => {
    const parts = { "births.csv": ["year,county,city", BIRCH], "births-alder.csv": ["year,county", times(90, "2019,Alder")] };
    const result = await compiled(cities(["2019,Alder,Ashby,100"], parts));
    expect(result.cell("births", ashby)?.value).toBeUndefined();
    expect(result.cell("births", { area: "Birch", city: "Dover" })).toMatchObject({ value: 100, status: "ok" });
    expect(result.findings).toContainEqual(expect.objectContaining({ file: "births-alder.csv" }));
  });

  test("a population larger than its county's, or all on one side of a county line, gets a warning", async () => {
    expect((await compiled(cities(["2019,Alder,Ashby,40000"]))).warnings).toContain("and Alder, where it lies, only 10,000");
    const across = cities(["2019,Birch,Dover,9000"], { "births.csv": [BIRTHS, times(20, "2019,Alder,Dover")] });
    expect((await compiled(across)).warnings).toContain('"Dover" has births in Alder, and a population only in Birch');
  });

  test("percents add up over the cities that the table shows", async () => {
    const tables = `tables:
  - { id: all, measures: percent-of-births, rows: city }
  - { id: within, measures: percent-of-births, rows: [area, city] }`;
    const { report, table } = await compiled(cities(["2019,Alder,Ashby,4000"], {}, `${CITY}\n${tables}`));
    const percents = (id) => table(id).rows.flatMap(({ cells = [] }) => report.cells.get(cells[0])?.display ?? []);
    expect([percents("all"), percents("within")]).toEqual([
      ["25.0", "50.0", "25.0"],
      ["100.0", "66.7", "33.3"],
    ]);
    expect(table("all").notes).toContain("Percents are of those whose city is known.");
  });

  test("a record with no county does not make a second city", async () => {
    const yaml = `${CITY}\ntables: [{ id: t, measures: births, rows: year, where: { city: Ashby } }]`;
    const result = await compiled(cities(["2019,Alder,Ashby,4000"], { "births.csv": [BIRTHS, "2019,,Ashby"] }, yaml));
    expect(result.report.cells.get(result.table("t").rows[0].cells[0]).value).toBe(50);
  });

  test("explain does not ask for the births when it is the population that is lacking", async () => {
    const lines = await explain(project(cities(["2019,Alder,Ashby,4000"])), { measure: "crude-birth-rate", city: "Dover" });
    expect(lines.join("\n")).toMatch(/the data cannot say\.\n[^]*Population: /);
  });
});

describe("multiple causes", () => {
  const YAML = `causes: { fentanyl: { icd10: X40-X44, mentions: T40.4 }, diabetes: { mentions: E10-E14 } }
tables:
  - { id: a, measures: deaths, rows: area, where: { cause: fentanyl } }
  - { id: y, measures: deaths, rows: year, where: { cause: fentanyl } }`;
  const ALDER = [times(200, "2019,Alder,X42,T404"), times(100, "2019,Alder,I219,I219")];
  const fentanyl = async (rows, key) => {
    const { cell } = await compiled(files(YAML, { "deaths.csv": ["year,county,cause,multiple_causes", ALDER, rows] }));
    return cell("deaths", { cause: "fentanyl", ...key });
  };

  test("are judged in each area too", async () => {
    const birch = (...rows) => fentanyl(rows, { area: "Birch" });
    expect((await birch(times(12, "2019,Birch,X42,"), "2019,Birch,I219,I219")).status).toBe("not-available");
    expect((await birch(times(12, "2019,Birch,X42,"), times(20, "2019,Birch,X42,T404"))).status).toBe("incomplete");
    expect((await birch(times(3, "2019,Birch,X42,"), times(20, "2019,Birch,E119,"))).status).toBe("not-available");
    expect(await birch("2019,Birch,X42,T401", times(20, "2019,Birch,I219,"))).toMatchObject({ value: 0, status: "ok" });
  });

  test("an underlying cause does not make a year pass for one that has them", async () => {
    const year = await fentanyl([times(8, "2018,Alder,X42,"), times(300, "2018,Alder,E119,")], { period: "2018" });
    expect(year?.value).toBeUndefined();
  });

  test("may be run together in a cell", async () => {
    expect((await fentanyl(times(5, "2019,Birch,X42,T401T404"), { area: "Birch" })).value).toBe(5);
  });
});
