import fc from "fast-check";

export const cross = (choices) =>
  Object.entries(choices).reduce(
    (rows, [field, values]) => rows.flatMap((row) => values.map((value) => ({ ...row, [field]: value }))),
    [{}],
  );

const YEAR = 365;
const AGES = [
  "0 to 4",
  "5 to 14",
  "15 to 19",
  "20 to 24",
  "25 to 29",
  "30 to 34",
  "35 to 39",
  "40 to 44",
  "45 to 49",
  "50 to 54",
];
const OLDER = ["55 to 64", "65 to 74", "75 to 84", "85+"];

/** Nobody dies of the last, which is not rankable, but an outsider cannot know that unless a table says so. */
const CAUSES = ["P072", "I219", "C349", "X420", "G710"];

function deathWeight({ sex, days, cause }) {
  if (cause === "G710" || (cause === "P072" && days > YEAR)) return 0;
  return !sex ? 0.01 : days > YEAR ? 0.8 : cause === "P072" ? 0.3 : 0.01;
}

/** Tables of a user's own, which cut across the built-in ones. */
const OWN_TABLES = [
  "{ measures: [deaths], rows: area, columns: age, categories: { age: [0 to 14, 15 to 64, 65+] }, totals: false }",
  "{ measures: [deaths], rows: area, columns: year }",
  "{ measures: [deaths], rows: area, columns: sex, where: { cause: GR113-054 } }",
  "{ measures: [births], rows: area, columns: birth_weight, period: pooled }",
  "{ measures: [deaths], rows: area, columns: age, categories: { age: [0, 1 to 64, 65+] }, period: pooled }",
  "{ measures: [deaths], rows: year, columns: cause, categories: { cause: [GR113-053, GR113-019] } }",
  "{ measures: [deaths], rows: area, columns: cause, categories: { cause: [GR113-059, GR113-027] }, period: pooled }",
];

/** A small project: every kind of person with a count, often zero or small, and the files and settings that hold them. */
const townOf = ({ mostYears, mostAreas, ages }) =>
  fc
    .record({
      years: fc.integer({ min: 1, max: mostYears }),
      areas: fc.integer({ min: 2, max: mostAreas }),
      unknownSex: fc.boolean(),
      regions: fc.boolean(),
      tables: fc.subarray(OWN_TABLES),
      scale: fc.constantFrom(2, 6, 20, 60),
      draws: fc.noShrink(fc.infiniteStream(fc.noBias(fc.nat(999)))),
    })
    .map(({ years, areas, unknownSex, regions, tables, scale, draws }) => {
      const places = { year: [2019, 2018, 2017].slice(0, years), area: ["Ash", "Box", "Elm", "Fir"].slice(0, areas) };
      const sex = unknownSex ? ["male", "female", undefined] : ["male", "female"];
      const draw = () => draws.next().value / 1000;
      const sizes = Object.fromEntries(places.area.map((area) => [area, scale * (0.1 + 2 * draw() ** 2)]));
      const weigh = (kind, people, weight) =>
        people.map((person) => ({
          kind,
          ...person,
          count: Math.floor(sizes[person.area] * weight(person) * -Math.log(1 - draw()) + draw()),
        }));
      const people = [
        ...weigh("deaths", cross({ ...places, sex, days: [3, 90, 30 * YEAR, 70 * YEAR], cause: CAUSES }), deathWeight),
        ...weigh("births", cross({ ...places, days: [22 * YEAR, 32 * YEAR], grams: [1200, 2200, 3300] }), (one) =>
          one.grams > 2500 ? 12 : 1,
        ),
        ...weigh("fetal-deaths", cross(places), () => 0.7),
      ];
      for (const person of people)
        if (person.area === "Ash" && (person.grams > 2500 || (person.cause === "I219" && person.sex && person.days > YEAR)))
          person.count += 1;
      const records = (kind, header, line) => [
        header,
        ...people.flatMap((one) => (one.kind === kind ? Array(one.count).fill(`${one.year},${one.area},${line(one)}`) : [])),
      ];
      const groups = regions ? { North: places.area.slice(0, 2) } : {};
      const fetal = records("fetal-deaths", "year,area,gestation", () => 30);
      const files = {
        "population.csv": [
          "year,area,sex,age,population",
          ...cross({ ...places, sex: ["male", "female"], age: ages }).map((row) => `${Object.values(row)},9000`),
        ],
        "deaths.csv": records(
          "deaths",
          "year,area,sex,age,cause",
          (one) => `${one.sex ?? ""},${one.days < YEAR ? `${one.days} days` : one.days / YEAR},${one.cause}`,
        ),
        "births.csv": records("births", "year,area,mother_age,birth_weight", (one) => `${one.days / YEAR},${one.grams}`),
        ...(fetal.length > 1 && { "fetal-deaths.csv": fetal }),
        "report.yaml": [
          "year: 2019",
          `complete_years: [${places.year}]`,
          `regions: ${JSON.stringify(groups)}`,
          `tables: [${tables.join(", ")}]`,
        ],
      };
      return {
        people,
        files,
        regions: groups,
        [fc.toStringMethod]: () => JSON.stringify({ years, areas, unknownSex, regions, tables, scale }),
      };
    });

export const town = townOf({ mostYears: 3, mostAreas: 4, ages: [...AGES, ...OLDER] });
/** Its population has one age group, so it has no adjusted rates, which are slow to protect and which the solver does not read. */
export const smallTown = townOf({ mostYears: 1, mostAreas: 3, ages: ["0+"] });
