import { describe, expect, test } from "vitest";
import { compiled } from "../../support/project.js";
import { readOne } from "../support.js";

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
