// A small registry's extract, with headers and codes of its own. Tests count its records themselves.
import { Random } from "../../src/stats/random.js";

const YEARS = [2021, 2022, 2023];
const CITIES = { Alder: ["Port Alder", "Salem", ""], Birch: ["Salem", "Birchwood", "", ""] };
const AGES = Array.from({ length: 18 }, (_, i) => 5 * i);
const pad = (number) => String(number).padStart(2, "0");

export const csv = (rows) => [Object.keys(rows[0]).join(","), ...rows.map((row) => Object.values(row).join(","))];
export const sum = (rows, column) => rows.reduce((total, row) => total + row[column], 0);
export const yearOf = ({ date }) => Number(date.slice(0, 4));
export const monthOf = ({ date }) => Number(date.slice(5, 7));

export function registry(seed = 1) {
  const random = new Random(seed);
  const pick = (...values) => random.pick(values);
  const rarely = (code, value) => (random.happens(0.03) ? code : value);
  const events = (perYear, details) =>
    YEARS.flatMap((year) =>
      Array.from({ length: perYear }, () => {
        const county = pick("Alder", "Birch");
        return { date: `${year}-${pad(random.between(1, 13))}-${pad(random.between(1, 29))}`, county, ...details(county) };
      }),
    );
  const births = events(400, (county) => ({
    city: random.pick(CITIES[county]),
    sex: pick("male", "female"),
    mother_age: rarely(99, random.between(14, 47)),
    marital_status: pick("married", "married", "unmarried"),
    birth_weight: pick(1200, 2200, 3100, 3300, 3600),
    CARE_MONTH: rarely(99, pick(0, 1, 2, 2, 3, 3, 5, 8)),
    PAY_SRC: rarely("U", pick("M", "P", "P", "S")),
    M_SCHOOL: random.between(1, 9),
    CIGS_DAY: rarely(99, pick(0, 0, 0, 5, 20)),
    LIVE_ORDER: random.between(1, 7),
    F_AGE: rarely(99, random.between(17, 55)),
    HOSPITAL: pick("Mercy", "St. Anne", "General"),
    ATT_CD: rarely(9, random.between(1, 6)),
    ROUTE: rarely(9, random.between(1, 5)),
  }));
  const deaths = events(400, (county) => {
    const age = random.happens(0.08) ? 0 : random.between(1, 100);
    const overdose = age > 15 && random.happens(0.2);
    const cause = age === 0 ? "P07.2" : overdose ? pick("X42", "X44", "X64") : pick("I21.9", "C34.9", "J44.9");
    // A drug is now and then mentioned in a death that is no overdose.
    const drug = () => (random.happens(overdose ? 0.7 : 0.02) ? pick("T401", "T404", "T405", "T424", "T406") : "");
    return {
      city: random.pick(CITIES[county]),
      sex: pick("male", "female"),
      age,
      cause,
      record_1: cause.replace(".", ""),
      record_2: drug(),
      record_3: drug(),
      INFANT_GRAMS: age === 0 ? pick(900, 1200, 2000, 3200) : "",
      WHERE_DIED: pick("Inpatient", "DOA", "Decedent's home", "Hospice facility"),
      MANNER_CD: overdose ? pick("A", "A", "S") : "N",
      MAR_STAT: pick("Married", "Never married", "Widowed", "Divorced"),
      SCHOOLING: pick("8th grade or less", "High school graduate or GED completed", "Associate degree", "Master's degree"),
    };
  });
  const cells = (more) =>
    YEARS.flatMap((year) => Object.keys(CITIES).flatMap((county) => more(county).map((row) => ({ year, county, ...row }))));
  const group = (age) => (age === 85 ? "85+" : `${age} to ${age + 4}`);
  const people = (least) => random.between(least, 2 * least);
  const tables = {
    births,
    deaths,
    "fetal-deaths": events(20, () => ({ mother_age: random.between(15, 45), gestation: random.between(18, 40) })),
    terminations: events(120, () => ({ age: rarely(99, random.between(13, 47)) })),
    marriages: events(150, () => ({ AGE_A: random.between(18, 60), AGE_B: random.between(18, 60) })),
    divorces: events(80, () => ({
      WED_ON: `${random.between(1995, 2021)}-${pad(random.between(1, 13))}-${pad(random.between(1, 29))}`,
    })),
    population: cells(() =>
      ["male", "female"].flatMap((sex) => AGES.map((age) => ({ sex, age: group(age), population: people(400) }))),
    ),
    // Birchwood has events, and no population.
    "population-cities": cells((county) =>
      CITIES[county].filter((city) => city && city !== "Birchwood").map((city) => ({ city, population: people(3000) })),
    ),
    "population-women": cells(() =>
      ["married", "unmarried"].flatMap((marital_status) =>
        AGES.slice(2, 10).map((age) => ({ sex: "female", marital_status, age: group(age), population: people(150) })),
      ),
    ),
  };
  const files = (...more) =>
    Object.fromEntries(["population", "births", "deaths", ...more].map((name) => [`${name}.csv`, csv(tables[name])]));
  return { ...tables, files };
}
