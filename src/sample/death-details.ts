import type { Random } from "../stats/random.js";
import type { Certificate } from "./events.js";
import { chance, cityOf, deprivationOf, type Details, educationAt, elapsedAt, mostly } from "./resident.js";

/** The columns that `deathDetails` fills, then those that an infant's death has from its birth. */
export const DEATH_TOPICS = [
  "city",
  "death_place",
  "manner",
  "decedent_marital_status",
  "decedent_education",
  "multiple_causes",
  "birth_weight",
  "gestation",
  "mother_age",
];

const OVERDOSE = /^(X4[0-4]|X6[0-4]|X85|Y1[0-4])/;
const PLACES = ["Hospital", "Home", "Hospice facility", "Nursing home", "Other"];
const MARITAL = ["Married", "Never married", "Widowed", "Divorced"];

function ageOf({ day, born }: Certificate): number {
  return born === undefined ? 75 : (day - born) / 365.25;
}

function mannerOf(death: Certificate): string {
  const cause = String(death.cause);
  if (cause === "R99") return ageOf(death) < 70 ? "Pending" : "Natural";
  if (cause < "V") return "Natural";
  return cause < "X60" ? "Accident" : cause < "X85" ? "Suicide" : cause < "Y10" ? "Homicide" : "Undetermined";
}

/** The drugs in an overdose. Fentanyl (T40.4) and the stimulants rise over the years, as heroin and pain pills fall. */
function drugsIn(death: Certificate, random: Random): string[] {
  const elapsed = elapsedAt(death);
  // X41 is poisoning by psychotropic drugs alone, and X42 and Y12 by narcotics.
  if (death.cause === "X41") return [random.happens(0.8) ? "T43.6" : "T42.4"];
  const narcotic = death.cause === "X42" || death.cause === "Y12";
  const street = death.cause === "X64" ? 0.2 : 1;
  const shares = {
    "T40.1": street * 0.33 * chance(3.2 - 0.58 * elapsed),
    "T40.2": 0.28 * 0.89 ** elapsed,
    "T40.3": 0.08 * 0.92 ** elapsed,
    "T40.4": street * 0.82 * chance(-1.4 + 0.62 * elapsed),
    "T40.5": street * (0.14 + 0.018 * elapsed),
    "T43.6": narcotic ? 0 : street * (0.15 + 0.05 * elapsed),
  };
  const drugs = Object.entries(shares).flatMap(([code, share]) => (random.happens(share) ? code : []));
  return drugs.length > 0 ? drugs : [narcotic ? "T40.6" : "T50.9"];
}

/** The columns that follow from the cause, and so change when it is settled. */
export function certified(death: Certificate, random: Random): Details {
  const cause = String(death.cause);
  const mentioned = OVERDOSE.test(cause) ? [cause, ...drugsIn(death, random)].join(" ") : cause;
  return { manner: mannerOf(death), multiple_causes: mentioned };
}

function placeWeights(death: Certificate, age: number): number[] {
  const cause = String(death.cause);
  if (age < 0.08) return [96, 3, 0, 0, 1];
  if (cause >= "V" && !cause.startsWith("W1")) return cause < "W" ? [40, 1, 1, 0, 58] : [26, 50, 0.5, 0.5, 23];
  if (cause === "U07.1") return [72, 8, 4, 15, 1];
  const frail = Math.max(0, age - 60) * (/^(G30|F0)/.test(cause) ? 1.8 : 0.8);
  const cancer = cause.startsWith("C");
  return [cancer ? 27 : 44, (cancer ? 40 : 29) * 1.025 ** elapsedAt(death), age < 20 ? 0 : cancer ? 16 : 7, frail, 4];
}

function maritalWeights(age: number, sex: unknown): number[] {
  if (age < 19) return [0, 1, 0, 0];
  const widowed = (sex === "female" ? 22 : 7) * Math.exp(0.105 * (age - 70));
  return [
    Math.min(45, 1.2 * (age - 18)),
    4 + 100 * Math.exp(-0.055 * (age - 18)),
    widowed,
    Math.min(age < 80 ? 22 : 14, 0.7 * (age - 18)),
  ];
}

export function deathDetails(death: Certificate, random: Random): Details {
  const age = ageOf(death);
  const standing = random.normal(-0.5, 0.95) - 0.25 * deprivationOf(death);
  return {
    city: cityOf(death, 0.04, random),
    death_place: mostly(random.weighted(PLACES, placeWeights(death, age)), 0.002, random),
    decedent_marital_status: mostly(random.weighted(MARITAL, maritalWeights(age, death.sex)), 0.008, random),
    decedent_education: mostly(educationAt(Math.min(standing, age < 18 ? -2 : age < 22 ? 0.4 : Infinity)), 0.02, random),
    ...certified(death, random),
  };
}
