import { sum } from "../stats/numbers.js";
import type { Random } from "../stats/random.js";
import { type County, FIRST_YEAR } from "./state.js";

/** The residents of one county, sex, race, ethnicity and five-year age group, in one year. */
export interface PopulationGroup {
  readonly year: number;
  readonly county: County;
  readonly sex: "male" | "female";
  readonly race: "White" | "Black" | "Other";
  readonly ethnicity: "Hispanic" | "Non-Hispanic";
  /** The group's first age: 0, 5, ... 85. */
  readonly age: number;
  readonly people: number;
}

/** For each five-year group: its relative size, and the share of it that is female. */
const SIZES = [61, 63, 64, 66, 69, 70, 67, 64, 63, 65, 69, 68, 60, 50, 36, 25, 18, 19];
const FEMALE = [
  0.489, 0.489, 0.49, 0.489, 0.488, 0.492, 0.496, 0.5, 0.503, 0.505, 0.509, 0.514, 0.522, 0.527, 0.538, 0.555, 0.585, 0.65,
];
const YOUNGER = { White: 0.08, Black: -0.2, Other: -0.26, Hispanic: -0.42, "Non-Hispanic": 0.06 };

export function populationOf(county: County, year: number, random: Random): PopulationGroup[] {
  const elapsed = year - FIRST_YEAR;
  const total = county.people * (1 + county.growth) ** elapsed;
  const other = county.other * 1.02 ** elapsed;
  const races = { White: 1 - county.black - other, Black: county.black, Other: other };
  const groups: PopulationGroup[] = [];
  for (const race of ["White", "Black", "Other"] as const) {
    const hispanic = county.hispanic * 1.018 ** elapsed * (race === "Black" ? 0.35 : 1.1);
    for (const ethnicity of ["Non-Hispanic", "Hispanic"] as const) {
      const tilt = county.age + YOUNGER[race] + YOUNGER[ethnicity] + 0.016 * elapsed;
      const sizes = SIZES.map((size, i) => size * Math.exp((tilt * (i - 8)) / 8));
      const scale = (total * races[race] * (ethnicity === "Hispanic" ? hispanic : 1 - hispanic)) / sum(sizes);
      for (const sex of ["male", "female"] as const) {
        sizes.forEach((size, i) => {
          const share = sex === "female" ? FEMALE[i]! : 1 - FEMALE[i]!;
          const people = Math.round(scale * size * share * random.normal(1, 0.008));
          groups.push({ year, county, sex, race, ethnicity, age: i * 5, people });
        });
      }
    }
  }
  return groups;
}
