// Builds every recipe of docs/recipes.md as it is written there, and compares its figures with counts made here.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { compiled } from "../support/project.js";
import { monthOf, registry, sum, yearOf } from "./registry.js";

const page = readFileSync(new URL("../../docs/recipes.md", import.meta.url), "utf8");
const RECIPES = [...page.matchAll(/^### (.+)\n(?:(?!###)[^])*?```yaml\n([^]*?)```/gm)].map(([, title, yaml]) => ({
  title,
  yaml,
}));

const data = registry();
const in2023 = (rows) => rows.filter((row) => yearOf(row) === 2023);
const [births, deaths] = [in2023(data.births), in2023(data.deaths)];
const count = (rows, fits) => rows.filter(fits).length;
const percent = (rows, fits) => (100 * count(rows, fits)) / rows.length;
const people = (table, fits) =>
  sum(
    data[table].filter((row) => row.year === 2023 && fits(row)),
    "population",
  );
const aged = (from, to) => (row) => parseInt(row.age) >= from && parseInt(row.age) <= to;
const mentions = (pattern) => (row) =>
  row.cause.startsWith("X") && [row.record_2, row.record_3].some((code) => pattern.test(code));

/** The 2000 US standard million at 25 to 34, and so on to 55 to 64. */
const STANDARD = { 25: 135_573, 35: 162_613, 45: 134_834, 55: 87_247 };

function adjusted(county) {
  const groups = Object.entries(STANDARD).map(([start, weight]) => {
    const fits = (row) =>
      row.county === county && aged(Number(start), Number(start) + 9)(row) && (row.year ?? yearOf(row)) < 2023;
    return { weight, weighted: (weight * count(data.deaths, fits)) / sum(data.population.filter(fits), "population") };
  });
  return (100_000 * sum(groups, "weighted")) / sum(groups, "weight");
}

const pregnancies = (fits) =>
  count(births, (row) => fits(row.mother_age)) +
  count(in2023(data["fetal-deaths"]), (row) => row.gestation >= 20 && fits(row.mother_age)) +
  count(in2023(data.terminations), (row) => fits(row.age));
const women = (from, to) => people("population", (row) => row.sex === "female" && aged(from, to)(row));
const yearsWed = ({ date, WED_ON }) => date.slice(0, 4) - WED_ON.slice(0, 4) - Number(date.slice(5) < WED_ON.slice(5));

/** By a recipe's title: any further files, and figures as [measure, key, value]. */
const EXPECTED = {
  "Prenatal care, payer, education and smoking": {
    figures: [
      ["births", { prenatal_care: "No care" }, count(births, (row) => row.CARE_MONTH === 0)],
      [
        "percent-first-trimester-care",
        {},
        percent(
          births.filter((row) => row.CARE_MONTH < 99),
          (row) => [1, 2, 3].includes(row.CARE_MONTH),
        ),
      ],
      [
        "percent-late-or-no-care",
        {},
        percent(
          births.filter((row) => row.CARE_MONTH < 99),
          (row) => [0, 8].includes(row.CARE_MONTH),
        ),
      ],
      [
        "percent-medicaid",
        { area: "Birch" },
        percent(
          births.filter((row) => row.PAY_SRC !== "U" && row.county === "Birch"),
          (row) => row.PAY_SRC === "M",
        ),
      ],
      ["births", { mother_education: "Some college" }, count(births, (row) => row.M_SCHOOL === 4 || row.M_SCHOOL === 5)],
      [
        "percent-smoked",
        {},
        percent(
          births.filter((row) => row.CIGS_DAY < 99),
          (row) => row.CIGS_DAY > 0,
        ),
      ],
    ],
  },
  "Birth order and father's age": {
    figures: [
      ["births", { order: "4+" }, count(births, (row) => row.LIVE_ORDER >= 4)],
      ["births", { dad_age: "unknown" }, count(births, (row) => row.F_AGE === 99)],
      [
        "percent-of-births",
        { dad_age: "35+", of: "dad_age" },
        percent(
          births.filter((row) => row.F_AGE < 99),
          (row) => row.F_AGE >= 35,
        ),
      ],
    ],
  },
  "Facility and attendant": {
    figures: [
      [
        "births",
        { facility: "St. Anne", attendant: "Other" },
        count(births, (row) => row.HOSPITAL === "St. Anne" && row.ATT_CD === 5),
      ],
      [
        "percent-of-births",
        { facility: "Mercy", attendant: "Physician", of: "attendant" },
        percent(
          births.filter((row) => row.HOSPITAL === "Mercy" && row.ATT_CD < 9),
          (row) => row.ATT_CD <= 2,
        ),
      ],
    ],
  },
  "Method of delivery": {
    figures: [
      [
        "cesarean-share",
        {},
        percent(
          births.filter((row) => row.ROUTE < 9),
          (row) => row.ROUTE === 4,
        ),
      ],
    ],
  },
  "Births and deaths by month": {
    figures: [
      ["births", { month: "March" }, count(births, (row) => monthOf(row) === 3)],
      ["deaths", { month: "December" }, count(deaths, (row) => monthOf(row) === 12)],
      ["deaths", { season: "Winter" }, count(deaths, (row) => monthOf(row) % 12 < 3)],
    ],
  },
  "Birth rates of unmarried women": {
    files: ["population-women"],
    figures: [
      [
        "age-specific-birth-rate",
        { marital_status: "unmarried", age: "20 to 24" },
        (1000 * count(births, (row) => row.marital_status === "unmarried" && row.mother_age >= 20 && row.mother_age < 25)) /
          people("population-women", (row) => row.marital_status === "unmarried" && row.age === "20 to 24"),
      ],
      [
        "fertility-rate",
        { marital_status: "unmarried" },
        (1000 * count(births, (row) => row.marital_status === "unmarried")) /
          people("population-women", (row) => row.marital_status === "unmarried" && aged(15, 44)(row)),
      ],
      ["fertility-rate", {}, (1000 * births.length) / women(15, 44)],
    ],
  },
  "Mean age of mother": {
    figures: [
      [
        "mean-age",
        {},
        sum(
          births.filter((row) => row.mother_age < 99),
          "mother_age",
        ) / count(births, (row) => row.mother_age < 99),
      ],
    ],
  },
  "Place, manner, marital status and education": {
    figures: [
      ["deaths", { death_place: "Hospital" }, count(deaths, (row) => /Inpatient|DOA/.test(row.WHERE_DIED))],
      ["deaths", { manner: "Suicide" }, count(deaths, (row) => row.MANNER_CD === "S")],
      [
        "deaths",
        { decedent_marital_status: "Widowed", age: "15+" },
        count(deaths, (row) => row.MAR_STAT === "Widowed" && row.age >= 15),
      ],
      [
        "deaths",
        { decedent_education: "Some college", age: "25+" },
        count(deaths, (row) => row.SCHOOLING.startsWith("Assoc") && row.age >= 25),
      ],
    ],
  },
  "Overdoses by drug": {
    figures: [
      ["deaths", { cause: "overdose-any-opioid" }, count(deaths, mentions(/T40[146]/))],
      ["deaths", { cause: "overdose-heroin" }, count(deaths, mentions(/T401/))],
      ["deaths", { cause: "overdose-methadone" }, 0],
      ["deaths", { cause: "benzodiazepines" }, count(deaths, mentions(/T424/))],
    ],
  },
  "An adjusted rate for some ages, over some years": {
    figures: [["age-adjusted-death-rate", { area: "Alder", age: "25 to 64", period: "2021 to 2022" }, adjusted("Alder")]],
  },
  "Infant mortality by birth weight": {
    figures: [
      [
        "infant-mortality-rate",
        { birth_weight: "0 to 1499", period: "2021 to 2023" },
        (1000 * count(data.deaths, (row) => row.age === 0 && row.INFANT_GRAMS < 1500)) /
          count(data.births, (row) => row.birth_weight < 1500),
      ],
    ],
  },
  "Births and deaths by city": {
    files: ["population-cities"],
    figures: [
      ...["Alder", "Birch"].map((area) => {
        const inSalem = (row) => row.county === area && row.city === "Salem";
        return [
          "crude-death-rate",
          { area, city: "Salem" },
          (1000 * count(deaths, inSalem)) / people("population-cities", inSalem),
        ];
      }),
      ["births", { area: "Birch", city: "Birchwood" }, count(births, (row) => row.city === "Birchwood")],
      ["births", { area: "Birch", city: "unknown" }, count(births, (row) => row.county === "Birch" && row.city === "")],
      ["population", { area: "Alder" }, people("population", (row) => row.county === "Alder")],
    ],
  },
  "Terminations and pregnancy rates": {
    files: ["fetal-deaths", "terminations"],
    figures: [
      ["terminations", {}, 120],
      ["termination-ratio", {}, 300],
      ["pregnancy-rate", {}, (1000 * pregnancies(() => true)) / women(15, 44)],
      ["pregnancy-rate-by-age", { age: "20 to 24" }, (1000 * pregnancies((age) => age >= 20 && age < 25)) / women(20, 24)],
      ["pregnancy-rate-by-age", { age: "45 to 49" }, (1000 * pregnancies((age) => age >= 45 && age < 99)) / women(45, 49)],
    ],
  },
  "Marriages by the spouses' ages": {
    files: ["marriages", "divorces"],
    figures: [
      [
        "marriages",
        { first: "25 to 34", second: "35+" },
        count(in2023(data.marriages), (row) => row.AGE_A >= 25 && row.AGE_A < 35 && row.AGE_B >= 35),
      ],
      ["divorces", { length: "5 to 14" }, count(in2023(data.divorces), (row) => yearsWed(row) >= 5 && yearsWed(row) < 15)],
    ],
  },
};

test("every recipe on the page is tried", () => {
  expect(RECIPES.map(({ title }) => title)).toEqual(Object.keys(EXPECTED));
  expect(page.match(/```yaml/g)).toHaveLength(RECIPES.length);
});

test.each(RECIPES)("$title", async ({ title, yaml }) => {
  const { files = [], figures } = EXPECTED[title];
  const { cell, findings } = await compiled({ ...data.files(...files), "report.yaml": yaml });
  const plain = await compiled(data.files());
  for (const [measure, key, value] of figures) {
    const about = JSON.stringify([measure, key]);
    expect(cell(measure, key)?.value, about).toBeCloseTo(value, 9);
    expect(cell(measure, key).status, about).not.toBe("incomplete");
  }
  const known = plain.findings.map(({ message }) => message);
  expect(findings.map(({ message }) => message).filter((message) => !known.includes(message))).toEqual([]);
  // No recipe moves a figure that the report had without it.
  for (const { id, key, value } of plain.report.cells.values()) expect(cell(key.measure, key)?.value, id).toBe(value);
});
