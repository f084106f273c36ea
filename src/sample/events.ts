import { remembered } from "../base/memo.js";
import { sum } from "../stats/numbers.js";
import { CAUSES, deathRate, INFANT_CAUSES, MATERNAL_CAUSES } from "./causes.js";
import type { PopulationGroup } from "./population.js";
import type { Random } from "../stats/random.js";
import { COUNTIES, type County, FIRST_YEAR, OUT_OF_STATE } from "./state.js";

/** One certificate, by column. `day` and `born` count days from 1970. A column that is absent is unknown. */
export interface Certificate {
  readonly day: number;
  readonly born?: number;
  /** Shared by the babies of one delivery, and by their deaths. No file has it. */
  readonly delivery?: number;
  readonly [column: string]: string | number | undefined;
}

export type Certificates = Record<"births" | "deaths" | "fetal-deaths" | "marriages" | "divorces", Certificate[]>;

/** The columns of a birth certificate that only births and fetal deaths have, in the order of the files. */
export const BIRTH_DETAILS = ["mother_age", "marital_status", "birth_weight", "gestation", "plurality"];

export const DAY = 86_400_000;

/** By the mother's five-year group, from 10 to 14: deliveries per 1,000 women, their yearly change, and the share unmarried. */
const FERTILITY = [0.3, 22, 76, 103, 99, 51, 11, 0.8];
const FERTILITY_CHANGE = [-0.06, -0.06, -0.032, -0.012, -0.004, 0.007, 0.016, 0.03];
const UNMARRIED = [1, 0.89, 0.65, 0.37, 0.23, 0.22, 0.26, 0.27];

export function dayIn(year: number, random: Random): number {
  return random.between(Date.UTC(year, 0, 1) / DAY, Date.UTC(year + 1, 0, 1) / DAY);
}

/** The columns that all certificates share, with the few blanks that a real register has. */
function person(
  { county, race, ethnicity }: PopulationGroup,
  inHospital: number,
  random: Random,
): Record<string, string | undefined> {
  const away = random.uniform();
  const place =
    away < 0.015 ? OUT_OF_STATE : away < 0.09 ? COUNTIES[0]!.name : random.happens(inHospital) ? county.hospital : county.name;
  return {
    area: random.happens(0.0004) ? undefined : county.name,
    area_recorded: place,
    race: random.happens(0.004) ? undefined : race,
    ethnicity: random.happens(0.006) ? undefined : ethnicity,
  };
}

/** A group's deliveries in its year, and the fetal, infant and maternal deaths that follow from them. */
export function addBirths(register: Certificates, group: PopulationGroup, random: Random): void {
  const step = group.age / 5 - 2;
  if (group.sex === "male" || FERTILITY[step] === undefined) return;
  const earlier = Math.exp((group.county.deprivation + (group.ethnicity === "Hispanic" ? 0.7 : 0)) * 0.12 * (3.6 - step));
  const rate = (FERTILITY[step] / 1000) * (1 + FERTILITY_CHANGE[step]!) ** (group.year - FIRST_YEAR) * earlier;
  const expected = group.people * rate;
  // The peak age always has a delivery, so that even the smallest county has infants of every race.
  const least = group.age === 25 && group.ethnicity === "Non-Hispanic" ? 2 : 0;
  for (let left = Math.max(least, random.poisson(expected)); left > 0; left--) addDelivery(register, group, step, random);
}

function addDelivery(register: Certificates, group: PopulationGroup, step: number, random: Random): void {
  const risk = Math.exp(0.14 * group.county.deprivation) * (group.race === "Black" ? 1.55 : 0.9);
  const age = motherAge(group.age, random);
  const plurality = random.happens(0.016) ? (random.happens(0.02) ? 3 : 2) : 1;
  const early = random.happens(plurality > 1 ? 0.58 : 0.078 * risk * 1.012 ** (group.year - FIRST_YEAR));
  const weeks = early
    ? Math.max(22, 36 + Math.ceil(3.3 * Math.log(random.uniform())))
    : random.weighted([37, 38, 39, 40, 41, 42], [10, 19, 41, 22, 7, 1]);
  const day = dayIn(group.year, random);
  const { area, area_recorded, race, ethnicity } = person(group, 0.93, random);
  const unmarried = random.happens(UNMARRIED[step]! ** (1 / risk));
  const mother_age = random.happens(0.0005) ? undefined : age;
  const marital_status = random.happens(0.002) ? undefined : unmarried ? "unmarried" : "married";
  const delivery = register.births.length;
  const delivered = (sex: string, birth_weight: number | undefined, gestation: number | undefined): Certificate => {
    return {
      day,
      delivery,
      area,
      area_recorded,
      race,
      ethnicity,
      mother_age,
      marital_status,
      plurality,
      sex,
      birth_weight,
      gestation,
    };
  };
  const died = (daysLater: number, born: number, sex: string, cause: string, birth?: Certificate): void => {
    const linked = birth && { delivery, mother_age, birth_weight: birth.birth_weight, gestation: birth.gestation };
    register.deaths.push({ area, area_recorded, race, ethnicity, day: day + daysLater, born, sex, cause, ...linked });
  };
  for (let baby = 0; baby < plurality; baby++) {
    const sex = random.happens(0.512) ? "male" : "female";
    if (random.happens(0.0064 * risk)) {
      // Some losses are reported before 20 weeks. The fetal death rate leaves those out.
      const lostAt = random.happens(0.55) ? random.between(18, 28) : random.between(28, 41);
      register["fetal-deaths"].push(delivered(sex, weightAt(lostAt, random), random.happens(0.02) ? undefined : lostAt));
      continue;
    }
    const grams = random.happens(0.001) ? undefined : weightAt(weeks, random);
    register.births.push(delivered(sex, grams, random.happens(0.001) ? undefined : weeks));
    if (random.happens(weeks < 25 ? 0.42 : weeks < 28 ? 0.13 : weeks < 32 ? 0.03 : (weeks < 37 ? 0.009 : 0.0023) * risk)) {
      const neonatal = random.happens(weeks < 32 ? 0.88 : 0.42);
      const lived = neonatal ? Math.floor(28 * random.uniform() ** 4) : 28 + Math.floor(336 * random.uniform() ** 2.2);
      const causes = neonatal ? INFANT_CAUSES[weeks < 32 ? "premature" : "neonatal"] : INFANT_CAUSES.postneonatal;
      died(lived, day, sex, random.pick(causes), register.births.at(-1));
    }
  }
  if (random.happens(0.00032 * risk)) {
    const cause = random.pick(MATERNAL_CAUSES);
    const after = cause.startsWith("O96") ? random.between(43, 300) : random.between(0, 20);
    died(after, day - Math.round((age + 0.5) * 365.25), "female", cause);
  }
}

/** Within a five-year group, teenage mothers are mostly at its top, and mothers of 35 and over at its bottom. */
function motherAge(from: number, random: Random): number {
  if (from === 10) return 14;
  const weights = from === 15 ? [1, 2, 4, 7, 11] : from >= 35 ? [8, 6, 4, 2, 1] : [1, 1, 1, 1, 1];
  return from + random.weighted([0, 1, 2, 3, 4], weights);
}

/** Grams, on a growth curve that passes 600 at 23 weeks and 3,380 at 39. */
function weightAt(weeks: number, random: Random): number {
  return Math.round((4250 / (1 + Math.exp(-0.2 * (weeks - 32.2)))) * random.normal(1, 0.125));
}

const rateCache = new Map<string, readonly number[]>();

/** A group's deaths in its year, at ages of 1 and over. */
export function addDeaths(register: Certificates, group: PopulationGroup, random: Random): void {
  const { year, age, sex, county } = group;
  const key = `${year} ${age} ${sex} ${county.name}`;
  const rates = remembered(rateCache, key, () => {
    const middle = age === 0 ? 3 : age === 85 ? 90 : age + 2.5;
    const local = county.deprivation * gapAtAge(age);
    return CAUSES.map((cause) => deathRate(cause, middle, sex, year, year - FIRST_YEAR) * Math.exp(cause.deprivation * local));
  });
  const gap = { White: 1, Black: 1.35, Other: 0.72 }[group.race] * (group.ethnicity === "Hispanic" ? 0.78 : 1);
  const expected = group.people * (age === 0 ? 0.8 : 1) * sum(rates) * gap ** gapAtAge(age);
  for (let left = random.poisson(expected); left > 0; left--) {
    const day = dayIn(year, random);
    const [from, to] = age === 0 ? [1, 5] : age === 85 ? [85, 106] : [age, age + 5];
    const along = age === 85 ? 1 - random.uniform() ** (1 / 3) : random.uniform();
    const born = day - Math.round(from * 365.25 + 2 + along * ((to - from) * 365.25 - 4));
    const cause = random.pick(random.weighted(CAUSES, rates).codes);
    const { area, area_recorded, race, ethnicity } = person(group, 0.35, random);
    const stated = random.happens(0.0004) ? undefined : born;
    register.deaths.push({ area, area_recorded, race, ethnicity, day, born: stated, sex, cause });
  }
}

/** How much of the gaps in mortality between counties and between races remains at an age. They narrow after 65. */
function gapAtAge(age: number): number {
  return age < 65 ? 1 : (95 - age) / 35;
}

/** People from other states who give birth or die here. Each is a copy of a resident's certificate. */
export function addNonresidents(register: Certificates, random: Random): void {
  for (const certificates of [register.births, register.deaths]) {
    const models = certificates.filter((model) => model.area_recorded !== OUT_OF_STATE && random.happens(0.025));
    for (const model of models) certificates.push({ ...model, area: OUT_OF_STATE });
  }
}

export function addMarriagesAndDivorces(
  register: Certificates,
  county: County,
  year: number,
  people: number,
  random: Random,
): void {
  const elapsed = year - FIRST_YEAR;
  const weddings = 0.0068 * 0.987 ** elapsed * (county.region === "Coast" ? 1.15 : 0.88) * (year === 2020 ? 0.88 : 1);
  const divorces = 0.0032 * 0.972 ** elapsed * Math.exp(0.15 * county.deprivation);
  const rates = { marriages: weddings, divorces };
  for (const kind of ["marriages", "divorces"] as const) {
    for (let left = random.poisson(people * rates[kind]); left > 0; left--)
      register[kind].push({ day: dayIn(year, random), area: county.name });
  }
}
