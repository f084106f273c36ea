// Files that look like one thing and are another. Each is read rightly, or the message names the cause.
import { describe, expect, test } from "vitest";
import { read, readOne } from "./support.js";

const rows = (count, line) => Array.from({ length: count }, (_, i) => line(i));
const total = (inputs) => Object.values(inputs.cells()).reduce((a, b) => a + b);

describe("words in brackets", () => {
  test.each([
    ["deaths", ["Year,Deaths (under 1 year),Deaths (all ages)", "2023,3,300"], { 2023: 300 }],
    ["deaths", ["Year,Deaths (recorded),Deaths (resident)", "2023,500,300"], { 2023: 300 }],
    ["deaths", ["Year,Total deaths,Resident deaths", "2023,500,300"], { 2023: 300 }],
    ["births", ["Year,Births (teen mothers),Total Births", "2023,30,300"], { 2023: 300 }],
    ["deaths", ["Date (registered),Date (death)", "2023-01-05,2022-12-28"], { 2022: 1 }],
    ["deaths", ["Year,County (death),County (home)", "2023,Alder,Birch"], { "2023|Birch|Alder": 1 }],
    ["deaths", ["Year,Deaths (male),Deaths (female)", "2023,3,4"], { "2023|male": 3, "2023|female": 4 }],
    ["deaths", ["Date (MM/DD/YYYY),Sex (M/F),Deaths (n)", "12/28/2022,M,7"], { "2022|male": 7 }],
  ])("%s: %j", async (kind, lines, cells) => {
    const inputs = await readOne(kind, lines);
    expect(inputs.cells()).toEqual(cells);
    expect(inputs.warnings).toBe("");
  });

  test("two columns that could be the count are refused", async () => {
    const lines = ["Year,Births (White),Births (Black)", "2023,300,100"];
    expect((await readOne("births", lines)).errors).toMatch(/line 1.*Either "Births \(White\)" or "Births \(Black\)"/);
  });

  test("words that are passed over get a warning, until the column is named", async () => {
    const lines = ["Year,Births (teen mothers)", "2023,30"];
    expect((await readOne("births", lines)).warnings).toMatch(/no regard to "teen mothers"/);
    expect((await readOne("births", lines, { columns: { count: "Births (teen mothers)" } })).warnings).toBe("");
  });

  test.each([
    [["Year,Population (thousands)", "2023,250.5"], 250_500],
    [["Year,Population ('000)", "2023,250.5"], 250_500],
    [["Residents in millions", "Year,Population", "2023,1.25"], 1_250_000],
  ])("%j is multiplied out", async (lines, people) => {
    const inputs = await readOne("population", lines);
    expect(inputs.cells()).toEqual({ 2023: people });
    expect(inputs.warnings).toMatch(/read as (thousands|millions)/);
  });
});

describe("records or counts", () => {
  const month = (i) => `2023-${String(i + 1).padStart(2, "0")}`;

  test.each([
    ["rows that are numbered", ["Number,Year,Age", rows(100, (i) => `${i + 1},2023,${i}`)], 100],
    ["certificates that are numbered", ["Number,Date", rows(25, (i) => `${1000 + 7 * i},2023-12-${13 + (i % 9)}`)], 25],
    ["counts on the first of each month", ["date,n", rows(12, (i) => `${month(i)}-01,30`)], 360],
    ["counts by month", ["Date,Total", rows(12, (i) => `${month(i)},30`)], 360],
    ["counts by day", ["date,n", rows(12, (i) => `2023-12-${13 + i},3`)], 36],
  ])("%s", async (_, lines, events) => {
    expect(total(await readOne("deaths", lines))).toBe(events);
  });

  test.each([
    ["Certificate Number,Date of Birth,Total Live Births", (i) => `${1000 + i},2023-12-${13 + i},${1 + (i % 3)}`],
    ["Date of Birth,Mother's Age,Total Live Births", (i) => `2023-12-${13 + i},30,${1 + (i % 3)}`],
    ["Date of Birth,Total", (i) => `2023-12-${13 + i},${7 + (i % 3)}`],
  ])("%s is refused until report.yaml says which", async (header, line) => {
    const [lines, column] = [[header, rows(6, line)], header.split(",").at(-1)];
    expect((await readOne("births", lines)).errors).toContain(`one event, or as many as "${column}" says`);
    expect(total(await readOne("births", lines, { ignore: column }))).toBe(6);
  });
});

describe("groups of columns", () => {
  const body = ["County,2022,2023,2022,2023", "Alder,400,410,90,95"];

  test.each([",All causes,,Cancer,", ",Resident deaths,,Recorded deaths,", ",Deaths,,Cancer deaths,"])(
    "under %s, only the whole is counted",
    async (headings) => {
      expect((await readOne("deaths", [headings, ...body])).cells()).toEqual({ "2022|Alder": 400, "2023|Alder": 410 });
    },
  );

  test("with no whole among them, they are not added up", async () => {
    expect((await readOne("deaths", [",Stroke,,Cancer,", ...body])).tallies).toHaveLength(0);
  });

  test("bands of weeks or grams are not mothers' ages", async () => {
    const fieldsOf = async (bands) => (await readOne("births", [`Year,${bands}`, "2023,5,30,400"])).tally().cubes[0].fields;
    expect(await fieldsOf("<32,32-36,37+")).toEqual(["year", "gestation"]);
    expect(await fieldsOf("<1500,1500-2499,2500+")).toEqual(["year", "birth_weight"]);
    expect(await fieldsOf("<20,20-34,35+")).toEqual(["year", "age"]);
  });
});

describe("one value in several columns", () => {
  test.each(["Birth Weight (lbs),Birth Weight (oz)", "Birth Weight Pounds,Ounces"])("%s", async (headers) => {
    // 5 lb 8 oz is 2,495 g, 5 lb 9 oz is 2,523 g, and 3 lb is 1,361 g.
    const inputs = await readOne("births", [`Year,${headers}`, "2023,5,8", "2023,5,9", "2023,3,", "2023,99,99"]);
    expect(inputs.cells()).toEqual({ "2023|0 to 1499": 1, "2023|1500 to 2499": 1, "2023|2500+": 1, "2023|unknown": 1 });
  });

  test.each([
    ["0,5,3,0", "28 to 364 days"],
    [",1,,", "28 to 364 days"],
    ["0,0,3,0", "0 to 27 days"],
    [",,,5", "0 to 27 days"],
    ["70,5,3,0", "65 to 84"],
    [",,,", "unknown"],
  ])("years, months, days and hours of %s", async (cells, age) => {
    const inputs = await readOne("deaths", ["Year,Age (years),Age (months),Age (days),Age (hours)", `2023,${cells}`]);
    expect(inputs.cells()).toEqual({ [`2023|${age}`]: 1 });
  });
});

describe("places", () => {
  test("a county's own row is the total of its towns", async () => {
    const lines = ["year,area,deaths", "2023,Ash,10", "2023,Elm,20", "2023,Alder County,30"];
    expect((await readOne("deaths", lines, {}, { jurisdiction: "Alder County" })).cells()).toEqual({
      "2023|Ash": 10,
      "2023|Elm": 20,
    });
  });

  test("a marriage counts wherever the couple lives", async () => {
    const lines = ["Year,County of Marriage,State of Residence", "2023,Alder,GA", "2023,Alder,FL"];
    expect((await readOne("marriages", lines, {}, { jurisdiction: "Florida" })).cells()).toEqual({ "2023|Alder": 2 });
  });

  test("a state that is not known is named", async () => {
    const lines = ["Year,County,State", "2023,Alder,FL", "2023,Alder,Fla.", "2023,Cobb,GA"];
    expect((await readOne("deaths", lines, {}, { jurisdiction: "Florida" })).warnings).toMatch(/No state is known as "Fla\.",/);
  });
});

test("two estimates for one year are not added up", async () => {
  const lines = ["Date,Population", "2023-01-01,10000", "2023-07-01,10100"];
  expect((await readOne("population", lines)).errors).toMatch(/line 3.*two populations for the same people and year/);
  expect((await readOne("population", lines, { where: { Date: "2023-07-01" } })).cells()).toEqual({ 2023: 10_100 });
});

test("a slip in one record does not rename its category", async () => {
  const inputs = await read({ "deaths.csv": ["year,race", "2023,White", "2023,White.", "2023,Ｗｈｉｔｅ"] });
  expect(inputs.cells()).toEqual({ "2023|White": 3 });
});
