import { describe, expect, test } from "vitest";
import { compiled } from "../support/project.js";
import { readOne, workbook } from "./support.js";

/** An export in WONDER's form, with made-up figures. */
function wonder(rows, parameters = [], dataset = "Underlying Cause of Death, 1999-2020") {
  const footer = [
    "---",
    `Dataset: ${dataset}`,
    "Query Parameters:",
    ...parameters,
    "Calculate Rates Per: 100,000",
    "---",
    'Caveats: see "Help".',
  ];
  return [...rows.map((row) => row.replaceAll("|", "\t")), ...footer.map((line) => `"${line}"`)];
}

describe("CDC WONDER", () => {
  const BY_SEX = [
    "Notes|State|State Code|Year|Year Code|Sex|Sex Code|Deaths|Population|Crude Rate",
    "|Vermont|50|2019|2019|Female|F|Suppressed|3000|Suppressed",
    "|Vermont|50|2019|2019|Male|M|40|2900|Unreliable",
    "|Maine|23|2019|2019|Female|F|50|7000|714.3",
    "Total|Maine|23|2019|2019|||58|13900|417.3",
    "Total|||||||104|19800|525.3",
  ];

  test("gives deaths and population, with totals apart and hidden rows noted", async () => {
    const file = wonder(BY_SEX, ["Group By: State; Year; Sex", "Show Suppressed: False"]);
    const deaths = await readOne("deaths", file);
    expect(deaths.cells()).toEqual({ "2019|Vermont|female": "withheld", "2019|Vermont|male": 40, "2019|Maine|female": 50 });
    expect(deaths.totals()).toEqual({ "2019|Maine": 58 });
    expect([deaths.tally().hidesRows, deaths.areaCodes]).toEqual([true, { Vermont: "50", Maine: "23" }]);
    expect(deaths.warnings).toMatch(/absent row need not be zero/);
    expect((await readOne("population", file)).cells()).toMatchObject({ "2019|Vermont|female": 3000 });
  });

  test("a limited query never passes for all deaths", async () => {
    const limits = [
      "Gender: Female",
      "ICD-10 Codes: A34 (Obstetrical tetanus); O00-O99 (Pregnancy, childbirth and the",
      "puerperium)",
      "Ten-Year Age Groups: 15-24 years; 25-34 years",
    ];
    const file = wonder(["Notes|Year|Year Code|Deaths", "|2019|2019|30"], limits);
    const result = await readOne("deaths", file);
    expect(result.cells()).toEqual({ "2019|female|15 to 34|A34;O00-O99": 30 });
    expect(result.tally().selected).toEqual(["sex", "cause", "age"]);
    const { cell } = await compiled({
      "deaths.txt": file,
      "births.csv": ["year,count", "2019,900"],
      "population.csv": ["year,population", "2019,90000"],
    });
    expect(cell("deaths")?.value).toBeUndefined();
  });

  test("a limit that no field can express is refused, unless it is accepted", async () => {
    const file = wonder(["Notes|Year|Deaths", "|2019|30"], ["Place of Death: Decedent's home"]);
    expect((await readOne("deaths", file)).errors).toMatch(/Place of Death.*accept_limits/);
    expect((await readOne("deaths", file, { accept_limits: true })).cells()).toEqual({ 2019: 30 });
  });

  test("the footer gives a single year and state, and shows a pooled table whatever the file's name", async () => {
    const rows = ["Notes|Sex|Deaths", "|Male|30"];
    const single = await readOne("deaths", wonder(rows, ["States: Maine (23)", "Year/Month: 2016"]));
    expect([single.cells(), single.jurisdiction]).toEqual([{ "2016|male": 30 }, "Maine"]);
    expect((await readOne("deaths", wonder(rows), { file: "deaths-2020.txt" })).errors).toMatch(/pooled over 1999-2020/);
  });

  test("months add up to years, and the last is remembered", async () => {
    const rows = [
      "Notes|Year|Month|Month Code|Deaths",
      "|2024 (provisional)|Jan., 2024|2024/01|20",
      "|2024 (provisional)|Feb., 2024 (provisional)|2024/02|30",
      "Total|2024 (provisional)|||50",
    ];
    const result = await readOne("deaths", wonder(rows));
    expect([result.cells(), result.totals(), result.tally().lastMonth, result.findings]).toEqual([
      { 2024: 50 },
      { 2024: 50 },
      { 2024: 2 },
      [],
    ]);
  });

  test("a births export's population is of women of some ages", async () => {
    const rows = [
      "Notes|Age of Mother 9|Age of Mother 9 Code|Year|Births|Female Population",
      "|Under 15 years|15|2019|12|Not Available",
      "|15-19 years|15-19|2019|300|9000",
    ];
    const file = wonder(rows, [], "Natality, 2007-2020");
    expect((await readOne("births", file)).cells()).toEqual({ "2019|0 to 14": 12, "2019|15 to 19": 300 });
    const women = await readOne("population", file);
    expect([women.cells(), women.tally().selected]).toEqual([{ "2019|female|15 to 19": 9000 }, ["sex", "age"]]);
  });

  test("linked records are of infants, and repeat their births", async () => {
    const rows = [
      "Notes|Cause of death|Cause of death Code|Deaths|Births",
      "|SIDS|R95|14|5000",
      "|Extreme immaturity|P07.2|20|5000",
    ];
    const file = wonder(rows, ["Year of Death: 2016"], "Linked Birth / Infant Death Records, 2007-2016");
    expect((await readOne("deaths", file)).cells()).toEqual({ "2016|0|R95": 14, "2016|0|P07.2": 20 });
    expect((await readOne("births", file)).cells()).toEqual({ 2016: 5000 });
  });

  test("a population that is not given for a known age is a gap, not a zero", async () => {
    const rows = [
      "Year,Five-Year Age Groups,Deaths,Population",
      "2019,80-84 years,50,900",
      "2019,85-89 years,70,Not Applicable",
      "2019,Not Stated,10,Not Applicable",
    ];
    expect((await readOne("population", rows)).cells()).toEqual({ "2019|80 to 84": 900, "2019|85 to 89": "withheld" });
  });
});

describe("the Census Bureau", () => {
  const HEADER = "SUMLEV,STATE,COUNTY,STNAME,CTYNAME,YEAR,AGEGRP,TOT_POP,TOT_MALE,TOT_FEMALE";
  const county = (year, age, ...figures) => ["050,12,001,Florida,Alder County", year, age, ...figures].join();

  test("cc-est codes its years by vintage, and its ages", async () => {
    const rows = [HEADER, county(1, 1, 9, 4, 5), county(3, 0, 30, 10, 20), county(3, 1, 10, 4, 6), county(3, 18, 20, 6, 14)];
    const cells = (year) => ({
      [`${year}|Alder County|male|0 to 4`]: 4,
      [`${year}|Alder County|female|0 to 4`]: 6,
      [`${year}|Alder County|male|85+`]: 6,
      [`${year}|Alder County|female|85+`]: 14,
    });
    const old = await readOne("population", rows, { file: "cc-est2019-alldata-12.csv" });
    expect([old.cells(), old.areaCodes]).toEqual([cells(2010), { "Alder County": "12001" }]);
    expect((await readOne("population", rows, { file: "cc-est2023-alldata-12.csv" })).cells()).toEqual(cells(2021));
    expect((await readOne("population", rows)).warnings).toMatch(/its own name/);
  });

  test("cc-est's overlapping race columns count each person once", async () => {
    const races = ["WA", "BA", "IA", "AA", "NA", "TOM", "WAC"];
    const names = ["", "NH", "H"].flatMap((origin) =>
      races.flatMap((race) => [`${origin}${race}_MALE`, `${origin}${race}_FEMALE`]),
    );
    const cells = (await readOne("population", [`${HEADER},${names}`, county(12, 1, 24, 12, 12, ...names.map(() => 1))])).cells();
    expect(Object.values(cells)).toEqual(Array(24).fill(1));
    expect(cells).toHaveProperty("2019|Alder County|female|Black|Hispanic|0 to 4");
  });

  test("co-est's county 0 is the state", async () => {
    const rows = ["STATE,COUNTY,STNAME,CTYNAME,POPESTIMATE2019,BIRTHS2019", "49,0,Utah,Utah,90,3", "49,49,Utah,Utah County,20,1"];
    const result = await readOne("population", rows);
    expect([result.cells(), result.totals()]).toEqual([{ "2019|Utah County": 20 }, { 2019: 90 }]);
  });

  test("nc-est has coded totals, and an open last age", async () => {
    const result = await readOne("population", [
      "SEX,AGE,CENSUS2010POP,ESTIMATESBASE2010,POPESTIMATE2010",
      "0,0,9,9,10",
      "1,0,4,4,6",
      "2,100,1,1,2",
      "2,999,5,5,6",
    ]);
    expect(result.cells()).toEqual({ "2010|male|0": 6, "2010|female|100+": 2 });
  });

  test.each([0, 1])(
    "a printed table, %i columns in, gives its July estimates and stops at the last five-year group",
    async (offset) => {
      const rows = [
        ["Annual Estimates of the Resident Population for Selected Age Groups by Sex for Maine: April 1, 2010 to July 1, 2019"],
        ["Age", new Date("2010-04-01"), "", "", "Population Estimate (as of July 1)", "", ""],
        ["", "Census", "", "", 2010, "", ""],
        ["", "Both Sexes", "Male", "Female", "Both Sexes", "Male", "Female"],
        ["Total", 9, 4, 5, 10, 4, 6],
        [".Under 85 years", 6, 3, 3, 7, 3, 4],
        [".85 years and over", 3, 1, 2, 3, 1, 2],
        [".16 years and over", 5, 2, 3, 5, 2, 3],
        ["Median age (years)", 40.7, 39.4, 42, 40.8, 39.5, 42.1],
      ];
      const result = await readOne(
        "population",
        await workbook({ Table: rows.map((row) => [...Array(offset).fill(""), ...row]) }),
      );
      expect(result.cells()).toEqual({
        "2010|male|0 to 84": 3,
        "2010|female|0 to 84": 4,
        "2010|male|85+": 1,
        "2010|female|85+": 2,
      });
    },
  );
});

describe("NCHS public-use records", () => {
  test("of births", async () => {
    const result = await readOne("births", [
      ",DOB_YY,DOB_MM,MAGER,RESTATUS,DMAR,COMBGEST,OEGest_Comb,DBWT ",
      "0,2021,02,19,2,2,40,36,2400",
      "1,2021,12,35,4, ,99,99,9999",
    ]);
    expect(result.cells()).toEqual({
      "2021|unknown|unmarried|0 to 19|1500 to 2499|0 to 36": 1,
      "2021|non-resident|unknown|35+|unknown|unknown": 1,
    });
  });

  test("of deaths, with the unit beside the age or inside it", async () => {
    const beside = await readOne("deaths", [
      "ResidentStatus,AgeType,Age,CurrentDataYear,Icd10Code",
      "1,1,87,2014,I64",
      "1,2,3,2014,R95",
      "3,4,27,2014,P072",
      "4,9,999,2014,R99",
    ]);
    const inside = await readOne("deaths", [
      "restatus,age,year,ucod",
      "1,1087,2014,I64",
      "1,2003,2014,R95",
      "3,4027,2014,P072",
      "4,9999,2014,R99",
    ]);
    const cells = {
      "2014|unknown|85+|I64": 1,
      "2014|unknown|28 to 364 days|R95": 1,
      "2014|unknown|0 to 27 days|P07.2": 1,
      "2014|non-resident|unknown|R99": 1,
    };
    expect([beside.cells(), inside.cells()]).toEqual([cells, cells]);
  });
});
