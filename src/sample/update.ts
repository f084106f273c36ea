import { certified, deathDetails } from "./death-details.js";
import { addDeaths, type Certificate, type Certificates, DAY } from "./events.js";
import { Random } from "../stats/random.js";
import type { Simulation } from "./records.js";
import { LAST_YEAR } from "./state.js";

/** County -> the revision of its last year's population, as a share. The year before is revised by half as much. */
const REVISIONS: Readonly<Record<string, number>> = { "Birch County": 0.03, "Ironwood County": -0.04 };
const LATE_COUNTIES = ["Dogwood County", "Fir County"];

export interface SampleUpdate {
  readonly records: Simulation;
  readonly late: number;
  readonly recoded: number;
  readonly revised: readonly string[];
}

/** A typical data update after the first report: late certificates, causes settled by toxicology, and new estimates. */
export function updateOf({ population, register }: Simulation): SampleUpdate {
  const random = new Random(1838);
  const autumn = Date.UTC(LAST_YEAR, 6, 1) / DAY;
  const pending = (death: Certificate): boolean =>
    death.cause === "R99" &&
    death.day >= autumn &&
    death.born !== undefined &&
    Math.abs((death.day - death.born) / 365 - 43) < 27;
  const details = new Random(1839);
  const settled = (death: Certificate, cause: string): Certificate => ({
    ...death,
    cause,
    ...certified({ ...death, cause }, details),
  });
  const deaths = register.deaths.map((death) => (pending(death) ? settled(death, random.pick(["X42", "X44"])) : death));

  const extra: Certificates = { ...register, deaths: [] };
  for (const group of population) {
    if (group.year === LAST_YEAR && LATE_COUNTIES.includes(group.county.name)) addDeaths(extra, group, random);
  }
  const late = extra.deaths.filter(({ day }) => day >= Date.UTC(LAST_YEAR, 11, 20) / DAY).sort((a, b) => a.day - b.day);
  for (const death of late) Object.assign(death, deathDetails(death, details));

  const revised = population.map((group) => {
    const error = (REVISIONS[group.county.name] ?? 0) * Math.max(0, 1 - (LAST_YEAR - group.year) / 2);
    return { ...group, people: Math.round(group.people * (1 + error)) };
  });
  return {
    records: { population: revised, register: { ...register, deaths: [...deaths, ...late] } },
    late: late.length,
    recoded: register.deaths.filter(pending).length,
    revised: Object.keys(REVISIONS),
  };
}
