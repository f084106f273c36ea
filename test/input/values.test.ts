import { describe, expect, test } from "vitest";
import { compiled, times } from "../support/project.js";
import { readOne, workbook } from "./support.js";

const labelsOf = (result) => Object.keys(result.cells()).map((key) => key.slice(5));

describe("headers as people write them", () => {
  test("in deaths", async () => {
    const result = await readOne("deaths", [
      "Name,Date of Death,DATE OF BIRTH,County of Residence,county_of_occurrence,Gender,Underlying Cause,Marital Status",
      "Pat Doe,2019-03-29,1940-01-01,Alder,Birch,F,I219,W",
    ]);
    expect(result.cells()).toEqual({ "2019|Alder|Birch|female|65 to 84|I21.9": 1 });
    expect(result.files[0].ignored).toEqual(["Name", "Marital Status"]);
    expect(JSON.stringify(result.files)).not.toContain("Pat");
  });

  test("in births, where the date of birth is the event's", async () => {
    const result = await readOne("births", [
      "Date of Birth,Mother's Date of Birth,Father's Age,Mother’s Age,Birth Weight (grams),Gestational Age (weeks),Mother Married?,Hispanic",
      '3/24/2019,1/1/2000,40,19,"2,499",36+6,N,Y',
    ]);
    expect(result.cells()).toEqual({ "2019|Hispanic|unmarried|0 to 19|1500 to 2499|0 to 36": 1 });
  });

  test.each(["CauseOfDeath", "CAUSEOFDEATH", "underlyingcause", "ICD-10 Code"])("%s is the cause", async (header) => {
    expect((await readOne("deaths", [`year,${header}`, "2019,G30"])).cells()).toEqual({ "2019|G30": 1 });
  });

  test("columns, values and where cover the rest", async () => {
    const source = {
      columns: { area: "RES", date: "EVT" },
      values: { sex: { 1: "male", 2: "female" } },
      where: { Status: ["final", "amended"] },
    };
    const result = await readOne(
      "deaths",
      ["EVT,RES,SEX,Status", "20190304,A,01,Final", "20190304,A,2,amended", "20190304,A,2,void"],
      source,
    );
    expect(result.cells()).toEqual({ "2019|A|male": 1, "2019|A|female": 1 });
    expect(result.leftOut).toEqual({ 'not chosen by "where"': 1 });
  });

  test("a slip in the settings is named", async () => {
    const rows = ["year,County,count", "2019,Alder,1"];
    expect((await readOne("deaths", rows, { columns: { area: "Conty" } })).errors).toContain('Did you mean "County"?');
    expect((await readOne("deaths", rows, { where: { County: "Aldr" } })).warnings).toContain('Did you mean "Alder"?');
  });

  test("a table of counts is never taken for records in silence", async () => {
    expect((await readOne("deaths", ["year,area,Births", "2019,A,50"])).errors).toMatch(/no column counts deaths/);
    expect((await readOne("deaths", ["year,area,Tally", "2019,A,50", "2019,B,7"])).warnings).toContain(
      "columns: { count: Tally }",
    );
    expect((await readOne("deaths", ["year,area,White,Black", "2019,A,50,3", "2019,B,7,4"])).findings).not.toEqual([]);
  });
});

describe("dates", () => {
  test.each([
    ["2019-03-01", "2019-03-29"],
    ["3/1/2019", "3/29/2019 11:59 PM"],
    ["01/03/2019", "29/03/2019"],
    ["1.3.19", "29.3.19"],
    ["20190301", "20190329"],
    ["01MAR2019", "29MAR2019:00:00:00"],
    ["March 1 2019", "29-Mar-19"],
    ["43525", "43553.99"],
    ["2019-03-01T23:30:00-05:00", "2019-03-29T00:10:00Z"],
  ])("born %s and died %s is 28 days old", async (born, died) => {
    const result = await readOne("deaths", ["birth_date,date,age", `${born},${died},0`]);
    expect(result.findings).toEqual([]);
    expect(result.cells()).toEqual({ "2019|28 to 364 days": 1 });
    expect(result.tally().lastMonth).toEqual({ 2019: 3 });
  });

  test("years and ages go by the calendar", async () => {
    const result = await readOne("deaths", [
      "birth_date,date",
      "2018-06-01,2019-06-01",
      "2019-01-01,2019-01-01",
      "2019-06-01,2020-05-31",
    ]);
    expect(result.cells()).toEqual({ "2019|1 to 4": 1, "2019|0 to 27 days": 1, "2020|28 to 364 days": 1 });
  });

  test("the whole column decides the order, however late the evidence", async () => {
    const result = await readOne("deaths", ["date,birth_date", times(3000, "01/02/2019,10/01/2019"), "13/02/2019,10/01/2019"]);
    expect(result.findings).toEqual([]);
    expect(result.cells()).toEqual({ "2019|0 to 27 days": 3000, "2019|28 to 364 days": 1 });
  });

  test("an order that nothing decides is an error when an age hangs on it", async () => {
    const rows = ["date,birth_date", "01/02/2019,01/01/2019"];
    expect((await readOne("deaths", rows)).errors).toMatch(/line 2.*"01\/02\/2019".*date_format: DD\/MM\/YYYY/);
    expect((await readOne("deaths", rows, { date_format: "DD/MM/YYYY" })).cells()).toEqual({ "2019|28 to 364 days": 1 });
    expect((await readOne("deaths", ["date", "01/02/2019"])).warnings).toContain("date_format");
  });

  test("two-digit years that come first are not taken for days", async () => {
    const rows = ["date", Array.from({ length: 28 }, (_, day) => `19-03-${String(day + 1).padStart(2, "0")}`)];
    expect((await readOne("births", rows)).errors).toContain("date_format: YY-MM-DD");
    expect((await readOne("births", rows, { date_format: "YY-MM-DD" })).cells()).toEqual({ 2019: 28 });
  });

  test("a two-digit year of birth is in the century before the death", async () => {
    const result = await readOne("deaths", [
      "date,birth_date,age",
      "3/24/19,5/1/30,88",
      "3/24/19,3/20/19,100",
      "3/24/19,3/20/19,0",
    ]);
    expect(result.cells()).toEqual({ "2019|85+": 2, "2019|0 to 27 days": 1 });
  });

  test("a record without a date counts in the file's only year, and otherwise is accounted for", async () => {
    const one = await readOne("deaths", ["date,sex,area", "2019-01-05,m,A", "2019-02-30,f,A"]);
    expect(one.cells()).toEqual({ "2019|A|male": 1, "2019|A|female": 1 });
    const two = await readOne("deaths", ["date,sex,area", "2019-01-05,m,A", "2020-01-05,m,A", ",f,A"]);
    expect(two.leftOut).toEqual({ "no year": 1 });
    expect(two.warnings).toMatch(/line 4.*left out/);
  });

  test("a provisional year is marked, and a pooled one refused", async () => {
    expect((await readOne("deaths", ["year,count", "2023,5", "2024 (provisional),4"])).tally().provisionalYears).toEqual([2024]);
    expect((await readOne("deaths", ["year,count", "2014-2016,5"])).errors).toMatch(/pooled over years/);
  });
});

describe("ages", () => {
  test("labels in their many spellings", async () => {
    const labels = [
      "Under 1 hour",
      "1 - 23 hours",
      "1-6 days",
      "1 to 3 weeks",
      "1-11 months",
      "Ages 1–4",
      "5 thru 9 yrs",
      "10_14",
      '"[15,25)"',
      "25 to under 85",
      "85 years & over",
    ];
    const result = await readOne("deaths", ["year,age,count", labels.map((label) => `2019,${label},1`)]);
    expect(labelsOf(result)).toEqual([
      "0 to 0 days",
      "1 to 6 days",
      "7 to 27 days",
      "28 to 364 days",
      "1 to 4",
      "5 to 9",
      "10 to 14",
      "15 to 24",
      "25 to 84",
      "85+",
    ]);
  });

  test("a blank age and 999 are unknown, and still deaths", async () => {
    const result = await readOne("deaths", ["year,age", times(37, "2019,70"), "2019,", "2019,999"]);
    expect(result.findings).toEqual([]);
    expect(result.cells()).toEqual({ "2019|65 to 84": 37, "2019|unknown": 2 });
  });

  test.each([
    ["1-Apr", "5-Sep", "Oct-14"],
    ["4-Jan", "9-May", "14-Oct"],
    ["43834", "43960", "44118"],
    ["1/4/2020", "5/9/2020", "10/14/2020"],
    ["2020-04-01", "2020-09-05", "2014-10-01"],
  ])("%s, %s and %s were age groups", async (...labels) => {
    const result = await readOne("population", [
      "year,age,population",
      ["<1", ...labels, "15+"].map((label) => `2019,${label},1`),
    ]);
    expect(labelsOf(result)).toEqual(["0", "1 to 4", "5 to 9", "10 to 14", "15+"]);
    expect(result.warnings).toMatch(/Excel has turned age groups into dates in 3 rows/);
  });

  test("age groups that became a workbook's own dates are read as the groups they were", async () => {
    const bytes = await workbook({
      Data: [
        ["year", "age", "population"],
        [2019, new Date("2020-01-04"), 4],
        [2019, "5+", 9],
      ],
    });
    expect(labelsOf(await readOne("population", bytes))).toEqual(["1 to 4", "5+"]);
  });

  test("WONDER's age code 1 is under 1, with or without its label", async () => {
    const both = await readOne("deaths", [
      "Year,Ten-Year Age Groups Code,Ten-Year Age Groups,Deaths",
      "2019,1,< 1 year,20",
      "2019,1-4,1-4 years,11",
    ]);
    const codes = await readOne("deaths", ["Year,Age Group Code,Deaths", "2019,1,20", "2019,1-4,11"]);
    for (const result of [both, codes]) expect(result.cells()).toEqual({ "2019|0": 20, "2019|1 to 4": 11 });
    expect(labelsOf(await readOne("deaths", ["year,age,count", "2019,0,1", "2019,1,1", "2019,2-4,1"]))).toEqual([
      "0",
      "1",
      "2 to 4",
    ]);
  });

  test("the most exact of the age, the days and the unit is used", async () => {
    const days = await readOne("deaths", ["year,age,age_days", "2019,0,27", "2019,0,365", "2019,0,", "2019,70,0", "2019,,400"]);
    expect(days.cells()).toEqual({
      "2019|0 to 27 days": 1,
      "2019|28 to 364 days": 1,
      "2019|0": 1,
      "2019|65 to 84": 1,
      "2019|1 to 4": 1,
    });
    const units = await readOne("deaths", ["year,age,age unit", "2019,3,months", "2019,200,days", "2019,20,Hours", "2019,3,Y"]);
    expect(units.cells()).toEqual({ "2019|28 to 364 days": 2, "2019|0 to 27 days": 1, "2019|1 to 4": 1 });
  });
});

describe("counts", () => {
  test("zero, withheld, missing and a thousands separator", async () => {
    const result = await readOne("deaths", ["year,area,count", "2019,A,0", "2019,B,Suppressed", "2019,C,", '2019,D,"1,234"']);
    expect(result.cells()).toEqual({ "2019|A": 0, "2019|B": "withheld", "2019|C": "withheld", "2019|D": 1234 });
    expect(result.findings).toMatchObject([{ severity: "warning", line: 4, message: expect.stringContaining("missing") }]);
  });

  test.each([
    ["-3", /negative/],
    ["12.5", /not a whole number/],
    ["12o", /cannot be read/],
    ["-", /cannot be read/],
  ])("%s is an error", async (count, message) => {
    const { errors } = await readOne("deaths", ["year,area,count", times(1, "2019,A,5"), `2019,B,${count}`]);
    expect(errors).toMatch(message);
    expect(errors).toContain(`"${count}" on line 3`);
  });

  test("the column shows which sign is the decimal, or the settings must", async () => {
    expect((await readOne("population", "year;area;population\n2019;A;1.234\n2019;B;1 000,5\n")).cells()).toEqual({
      "2019|A": 1234,
      "2019|B": 1000.5,
    });
    const open = ["year,area,population", "2019,A,1.234"];
    expect((await readOne("population", open)).errors).toContain('decimal: ","');
    expect((await readOne("population", open, { decimal: "," })).cells()).toEqual({ "2019|A": 1234 });
  });
});

describe("causes", () => {
  test("a code that cannot be read is a warning, and still a death", async () => {
    const { cell, findings } = await compiled({
      "deaths.csv": ["year,cause", "2019,I21.9", "2019,B59", "2019,U07.1", "2019,I2l9"],
      "population.csv": ["year,population", "2019,1000"],
    });
    expect(cell("deaths").value).toBe(4);
    expect(findings.filter(({ message }) => message.includes("cannot be read"))).toMatchObject([
      { severity: "warning", line: 5, column: "cause" },
    ]);
  });

  test("by range, id or title, with all causes as the total and the others as what is left", async () => {
    const causes = [
      "GR113-019",
      '"#Diabetes mellitus (E10-E14)"',
      "Alzheimer's disease",
      "I00-I99",
      "All other causes",
      "All causes",
    ];
    const result = await readOne("deaths", ["year,cause,count", causes.map((cause, i) => `2019,${cause},${i + 1}`)]);
    expect(labelsOf(result)).toEqual(["C00-C97", "E10-E14", "G30", "I00-I99", "A00-B99;C98-E09;E15-G29;G31-H99;J00-Z99"]);
    expect(result.totals()).toEqual({ 2019: 6 });
  });
});

describe("values that cannot be right", () => {
  test("up to one in twenty is a warning, and more is an error", async () => {
    const rows = (bad) => ["year,sex", times(100 - bad, "2019,m"), times(bad, "2019,2")];
    const few = await readOne("deaths", rows(5));
    expect(few.cells()).toEqual({ "2019|male": 95, "2019|unknown": 5 });
    expect(few.findings).toMatchObject([{ severity: "warning", line: 97, message: expect.stringContaining("5 rows") }]);
    expect((await readOne("deaths", rows(6))).errors).toMatch(/values: \{ sex: \{ "2": male \} \}.*one in twenty/);
  });

  test("death before birth, a maternal cause on a man, and impossible weights and ages", async () => {
    const deaths = await readOne("deaths", [
      "date,birth_date,sex,cause",
      "2019-01-01,2019-02-01,f,R99",
      "2019-01-01,1990-01-01,m,O72.1",
      "2019-01-01,1850-01-01,m,R99",
    ]);
    expect(deaths.findings.map(({ line }) => line).toSorted()).toEqual([2, 3, 4]);
    const births = await readOne("births", ["year,mother_age,birth_weight", "2019,3,3000", "2019,30,30000", "2019,99,9999"]);
    expect(births.cells()).toEqual({ "2019|unknown|2500+": 1, "2019|20 to 34|unknown": 1, "2019|unknown|unknown": 1 });
    expect(births.findings.map(({ line, column }) => [line, column])).toEqual([
      [2, "mother_age"],
      [3, "birth_weight"],
    ]);
  });
});
