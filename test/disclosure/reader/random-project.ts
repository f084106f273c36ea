// Small made-up states, each the same for the same seed. Their populations are uneven, as real ones are:
// with equal age groups, every death would weigh the same and the rates would tell little.

/** Mulberry32. */
function randomFrom(seed) {
  let state = Math.imul(seed, 0x9e3779b1);
  const next = () => {
    state = (state + 0x6d2b79f5) | 0;
    let t = Math.imul(state ^ (state >>> 15), 1 | state);
    t = (t + Math.imul(t ^ (t >>> 7), 61 | t)) ^ t;
    return ((t ^ (t >>> 14)) >>> 0) / 2 ** 32;
  };
  return {
    between: (from, to) => from + next() * (to - from),
    whole: (from, to) => from + Math.floor(next() * (to - from + 1)),
    chance: (p) => next() < p,
    pick: (list) => list[Math.floor(next() * list.length)],
    poisson(mean) {
      let events = 0;
      for (let time = -Math.log(1 - next()); time < mean; time -= Math.log(1 - next())) events++;
      return events;
    },
  };
}

const YEARS = [2020, 2021, 2022, 2023, 2024];
/** By five-year group: its share of the people in thousandths, and its deaths and births per 1,000. The young die oftener than in life. */
const SHARES = [62, 62, 64, 65, 66, 68, 66, 64, 61, 60, 63, 66, 63, 54, 43, 30, 21, 22];
const DEATH_RATES = [0.5, 0.3, 0.4, 0.9, 1.3, 1.5, 1.8, 2.3, 3, 4, 6, 9, 12, 17, 26, 42, 70, 145];
const BIRTH_RATES = [0, 0, 0.8, 19, 66, 96, 97, 52, 13, 1.5];
const CAUSES = [
  "I21.9",
  "I21.9",
  "I25.1",
  "I50.9",
  "C34.9",
  "C34.9",
  "C18.9",
  "J44.9",
  "I64",
  "G30.9",
  "E11.9",
  "X42",
  "V89.2",
  "R99",
];
/** The least and most people in each area, from tiny to medium. */
const AREAS = {
  Ash: [1500, 3500],
  Beech: [4000, 8000],
  Cherry: [9000, 16000],
  Damson: [20000, 40000],
  Elder: [2500, 12000],
  Fig: [5000, 25000],
};

/** Taken in turn, so that a few seeds try the settings that matter most. */
const SETTINGS = [
  [],
  ["method: nchs"],
  ["regions:", "  North: [Ash, Cherry]", "  South: [Beech, Damson]"],
  ["confidence: 90", "pool: 2"],
  ["standard: us1940", "disclosure: { threshold: 5 }"],
  ["method: nchs", "interval: fay-feuer", "reliability: nchs-2023"],
];

/** The files of a project with records for 2020 to 2024. Without `causes`, the same deaths make far fewer figures. */
export function randomProject(seed, { causes }) {
  const random = randomFrom(seed);
  const [hasRace, suppliesUnder1] = [random.chance(0.5), random.chance(0.25)];
  const races = hasRace ? { White: 0.8, Black: 0.2 } : { "": 1 };
  const line = (when, area, sex, race, ...rest) => [when, area, sex, ...(hasRace ? [race] : []), ...rest].join();
  const header = (...rest) => [line("date", "area", "sex", "race", ...rest)];
  const files = {
    "report.yaml": ["jurisdiction: Testland", "years: 4", ...SETTINGS[(seed - 1) % SETTINGS.length]],
    "population.csv": [line("year", "area", "sex", "race", "age", "population")],
    "births.csv": header("mother_age", "marital_status", "birth_weight", "gestation"),
    "deaths.csv": header("age", "age_unit", "cause"),
    "fetal-deaths.csv": header("mother_age", "gestation"),
  };

  function addGroup(year, area, sex, race, group, people, mayBeUnknown) {
    const orUnknown = (value, p = 0.004) => (mayBeUnknown && random.chance(p) ? "" : value);
    const twoDigits = (most) => String(random.whole(1, most)).padStart(2, "0");
    const record = (file, sex, ...rest) =>
      files[file].push(
        line(
          `${year}-${twoDigits(12)}-${twoDigits(28)}`,
          orUnknown(area, 0.002),
          orUnknown(sex, 0.001),
          orUnknown(race),
          ...rest,
        ),
      );
    const anAge = () => random.whole(Math.max(1, 5 * group), group === 17 ? 99 : 5 * group + 4);
    const under1 = group === 0 && suppliesUnder1 ? Math.round(people * random.between(0.17, 0.22)) : 0;
    const band = group === 17 ? "85+" : `${under1 ? 1 : 5 * group} to ${5 * group + 4}`;
    if (under1) files["population.csv"].push(line(year, area, sex, race, "0", under1));
    files["population.csv"].push(line(year, area, sex, race, band, people - under1));

    for (let n = random.poisson((people * DEATH_RATES[group]) / 1000); n > 0; n--) {
      const age = orUnknown(anAge());
      record("deaths.csv", sex, age, age === "" ? "" : "years", random.pick(CAUSES));
    }
    for (let n = sex === "female" ? random.poisson((people * (BIRTH_RATES[group] ?? 0)) / 1000) : 0; n > 0; n--) {
      const [baby, early] = [random.pick(["male", "female"]), random.chance(0.1)];
      const [grams, weeks] = early
        ? [random.whole(700, 2900), random.whole(26, 36)]
        : [random.whole(2400, 4600), random.whole(37, 41)];
      record(
        "births.csv",
        baby,
        orUnknown(anAge()),
        random.pick(["married", "married", "unmarried"]),
        orUnknown(grams),
        orUnknown(weeks),
      );
      // High enough that pooled counts fall on both sides of the threshold.
      if (random.chance(0.025))
        record(
          "deaths.csv",
          baby,
          random.chance(0.6) ? random.whole(0, 27) : random.whole(28, 364),
          "days",
          random.pick(["P07.2", "Q24.9", "R95"]),
        );
      if (random.chance(0.02)) record("fetal-deaths.csv", baby, anAge(), random.whole(20, 40));
    }
  }

  for (const [area, sizes] of Object.entries(AREAS).slice(0, random.whole(4, 6))) {
    const [size, ageing] = [random.between(...sizes), random.between(-0.02, 0.04)];
    for (const sex of ["male", "female"]) {
      for (const [race, part] of Object.entries(races)) {
        SHARES.forEach((share, group) => {
          const usual = (size * part * share * Math.exp(ageing * (group - 8)) * random.between(0.8, 1.2)) / 2000;
          // Unknowns stay far under a tenth of any area's events. Past that, its population under 1 would be shared out.
          for (const year of YEARS)
            addGroup(year, area, sex, race, group, Math.max(3, Math.round(usual * random.between(0.96, 1.04))), size > 6000);
        });
      }
    }
  }
  return causes ? files : { ...files, "deaths.csv": files["deaths.csv"].map((row) => row.slice(0, row.lastIndexOf(","))) };
}
