import { addDeaths, type Certificate, DAY, type Register } from "./events.js";
import { Chance } from "./random.js";
import type { Records } from "./records.js";
import { LAST_YEAR } from "./state.js";

/** County -> how far its estimate for the last year was out. The year before was out by half as much. */
const REVISIONS: Readonly<Record<string, number>> = { "Birch County": 0.03, "Ironwood County": -0.04 };
const LATE_COUNTIES = ["Dogwood County", "Fir County"];

export interface Update {
  readonly records: Records;
  readonly late: number;
  readonly recoded: number;
  readonly revised: readonly string[];
}

/** What reaches an analyst after the first report: late certificates, causes settled by toxicology, and new estimates. */
export function updateOf({ population, register }: Records): Update {
  const chance = new Chance(1838);
  const autumn = Date.UTC(LAST_YEAR, 6, 1) / DAY;
  const pending = (death: Certificate): boolean =>
    death.cause === "R99" &&
    death.day >= autumn &&
    death.born !== undefined &&
    Math.abs((death.day - death.born) / 365 - 43) < 27;
  const deaths = register.deaths.map((death) => (pending(death) ? { ...death, cause: chance.pick(["X42", "X44"]) } : death));

  const extra: Register = { ...register, deaths: [] };
  for (const group of population) {
    if (group.year === LAST_YEAR && LATE_COUNTIES.includes(group.county.name)) addDeaths(extra, group, chance);
  }
  const late = extra.deaths.filter(({ day }) => day >= Date.UTC(LAST_YEAR, 11, 20) / DAY).sort((a, b) => a.day - b.day);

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
