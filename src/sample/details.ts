// The columns and events that the topics read. They have seeds of their own, so the records under them do not depend on them.
import { remembered } from "../base/memo.js";
import { Random } from "../stats/random.js";
import { birthDetails } from "./birth-details.js";
import { deathDetails } from "./death-details.js";
import { type Certificate, type Certificates, dayIn } from "./events.js";
import type { PopulationGroup } from "./population.js";
import { type Details, elapsedAt, mostly } from "./resident.js";
import { FIRST_YEAR } from "./state.js";

function spouses(marriage: Certificate, random: Random): Details {
  const remarriage = random.happens(0.27);
  const age = 18 + Math.exp(random.normal(remarriage ? 3.25 : 2.3, remarriage ? 0.38 : 0.48)) + 0.15 * elapsedAt(marriage);
  const [first, second] = [age, age - random.normal(2, 3.5)].map((each) => Math.max(18, Math.min(95, Math.floor(each))));
  return { spouse_1_age: mostly(first, 0.002, random), spouse_2_age: mostly(second, 0.002, random) };
}

/** Adds the columns to the certificates, in place. */
export function addDetails({ births, deaths, marriages, divorces }: Certificates): void {
  const random = new Random(6);
  const deliveries = new Map<string, Details>();
  // A non-resident's certificate is a copy of a resident's, so the area tells their deliveries apart.
  const deliveryOf = ({ delivery, area }: Certificate): string => `${delivery} ${area}`;
  for (const birth of births) {
    const shared = remembered(deliveries, deliveryOf(birth), () => birthDetails(birth, random));
    Object.assign(birth, shared);
    if (birth.plurality !== 1 && shared.birth_order !== undefined) shared.birth_order = Number(shared.birth_order) + 1;
  }
  for (const death of deaths) {
    const birth = deliveries.get(deliveryOf(death));
    Object.assign(death, deathDetails(death, random), birth && { city: birth.city });
  }
  for (const marriage of marriages) Object.assign(marriage, spouses(marriage, random));
  for (const divorce of divorces) {
    const years = Math.min(55, Math.floor(12.5 * (-Math.log(random.uniform())) ** 0.75 + 0.5));
    Object.assign(divorce, { marriage_duration: mostly(years, 0.015, random) });
  }
}

/** Terminations per 1,000 women in the first year, and their yearly change, by five-year group from 10 to 14. */
const TERMINATIONS = [0.4, 6.5, 19, 17.5, 12, 7, 2.5, 0.2];
const TERMINATION_CHANGE = [-0.04, -0.03, -0.005, 0.005, 0.012, 0.01, 0.005, 0];

/** In order of date. */
export function terminationsOf(population: readonly PopulationGroup[]): Certificate[] {
  const random = new Random(7);
  const terminations: Certificate[] = [];
  for (const { year, county, sex, age: from, people } of population) {
    const step = from / 5 - 2;
    if (sex === "male" || TERMINATIONS[step] === undefined) continue;
    const rate =
      (TERMINATIONS[step] / 1000) * (1 + TERMINATION_CHANGE[step]!) ** (year - FIRST_YEAR) * Math.exp(0.12 * county.deprivation);
    for (let left = random.poisson(people * rate); left > 0; left--) {
      const age = from === 10 ? 14 : from + random.between(0, 5);
      terminations.push({ day: dayIn(year, random), area: county.name, age: mostly(age, 0.002, random) });
    }
  }
  return terminations.sort((a, b) => a.day - b.day);
}
