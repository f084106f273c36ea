// Small seeded projects with declarations. Each lists every kind of person that there could be, and no other, which is how the
// reader knows that a city lies in one county, or that heroin is an opioid.
import { Random } from "../../src/stats/random.js";
import { within } from "./attacker.js";
import { cross } from "./town.js";

const YEARS = [2018, 2019];
const AREAS = ["Ash", "Box", "Elm"];
const [births, deaths, terminations] = ["births", "deaths", "terminations"].map((kind) => ({ kind }));
const only = (term, set) => ({ ...term, set });
const less = (term) => ({ ...term, sign: -1 });

/** Gives each kind a count. `weight` is its usual share, and an area's size is drawn once. */
function peopleOf(random, { kind }, kinds, weight) {
  const scale = random.pick([6, 15, 40]);
  const sizes = Object.fromEntries(AREAS.map((area) => [area, scale * (0.3 + 2 * random.uniform())]));
  const draw = (mean) => Math.floor(mean * -Math.log(1 - random.uniform()) + random.uniform());
  return kinds.map((person) => ({ kind, ...person, count: draw(sizes[person.area] * weight(person)) }));
}

/** One file of records, or with `views`, a file of counts for each list of columns. */
function filesOf(people, columns, settings, views) {
  const [{ kind }] = people;
  const all = { year: ({ year }) => year, area: ({ area }) => area, ...columns };
  const lineOf = (person, names) => names.map((name) => all[name](person) ?? "unknown").join();
  const counted = (names) => {
    const totals = new Map();
    for (const person of people) totals.set(lineOf(person, names), (totals.get(lineOf(person, names)) ?? 0) + person.count);
    return [`${names},count`, ...[...totals].map(String)];
  };
  const records = () => [
    Object.keys(all).join(),
    people.map((person) => Array(person.count).fill(lineOf(person, Object.keys(all)))),
  ];
  const events = views
    ? views.map((names) => [`${kind}-by-${names.join("-")}.csv`, counted(["year", "area", ...names])])
    : [[`${kind}.csv`, records()]];
  return {
    "population.csv": ["year,area,population", cross({ year: YEARS, area: AREAS }).map((row) => `${Object.values(row)},90000`)],
    ...Object.fromEntries(events),
    "report.yaml": ["year: 2019", `complete_years: [${YEARS}]`, ...settings],
  };
}

const tables = (random, always, sometimes) => `tables: [${[...always, ...sometimes.filter(() => random.happens(0.5))]}]`;

/** Salem is two places. Everyone in Elm lives in a city. */
function cities(random, inCounts) {
  const places = { Ash: ["Salem", "Port Ash", undefined], Box: ["Salem", "Boxford", undefined], Elm: ["Elmira", "Elm Falls"] };
  const [sex, race] = [["male", "female"], inCounts ? ["White", "Black"] : ["White"]];
  const kinds = AREAS.flatMap((area) => cross({ year: YEARS, area: [area], city: places[area], sex, race }));
  const sizes = new Map(kinds.map(({ area, city }) => [area + city, random.pick([0.1, 0.5, 1])]));
  const people = peopleOf(random, deaths, kinds, ({ area, city }) => sizes.get(area + city) / race.length);
  // A table can list only a city that has events.
  for (const person of people) if (["Salem", "Elmira"].includes(person.city) && person.sex === "male") person.count ||= 1;
  const names = [...new Set(Object.values(places).flat().filter(Boolean))];
  const settings = [
    `dimensions: { city: { of: deaths, within: area, categories: [${names}] } }`,
    tables(
      random,
      [
        random.pick([
          "{ measures: deaths, rows: city }",
          "{ measures: deaths, rows: city, categories: { city: [Salem, Elmira] } }",
        ]),
      ],
      [
        "{ measures: [deaths, percent-of-deaths], rows: [area, city] }",
        "{ measures: percent-of-deaths, rows: city }",
        "{ measures: deaths, rows: city, columns: year }",
        "{ measures: deaths, rows: city, period: 2018 to 2019 }",
        ...(inCounts ? [] : ["{ measures: deaths, rows: city, columns: sex }"]),
        "{ measures: deaths, rows: area, columns: sex }",
      ],
    ),
  ];
  const columns = {
    city: (person) => person.city,
    sex: (person) => person.sex,
    ...(inCounts && { race: (person) => person.race }),
  };
  // The file with the most rows may be one that has no cities.
  const views = [["city"], random.pick([["sex"], ["sex", "race"]])];
  const implies = (row) =>
    row.measure === "deaths" && row.city !== "all" ? { "no city": [only(deaths, { city: "unknown" })] } : {};
  return {
    people,
    files: filesOf(people, columns, settings, inCounts && views),
    declared: { dimensions: { city: columns.city }, implies },
  };
}

/** Deaths by the drugs that they mention, and by diabetes as the cause or as a mention. */
function drugs(random) {
  const has =
    (...codes) =>
    (person) =>
      person.mentions.some((code) => codes.includes(code));
  const overdose = (test) => (person) => person.cause === "X420" && test(person);
  const causes = {
    "drug-overdose": overdose(() => true),
    opioid: overdose(has("T401", "T404", "T406")),
    heroin: overdose(has("T401")),
    fentanyl: overdose(has("T404")),
    cocaine: overdose(has("T405")),
    "with-diabetes": has("E119"),
  };
  const subsets = ["T401", "T404", "T405", "T406"].reduce((sets, code) => sets.flatMap((set) => [set, [...set, code]]), [[]]);
  const certificates = [
    ...subsets.flatMap((codes) => [codes, [...codes, "E119"]]).map((mentions) => ({ cause: "X420", mentions })),
    ...[[], ["E119"]].map((mentions) => ({ cause: "I219", mentions })),
    { cause: "E119", mentions: ["E119"] },
  ];
  const kinds = certificates.flatMap((own) => cross({ year: YEARS, area: AREAS }).map((place) => ({ ...place, ...own })));
  const chances = { T401: random.pick([0.1, 0.5]), T404: random.pick([0.6, 0.95]), T405: 0.3, T406: 0.1, E119: 0.01 };
  const weight = ({ cause, mentions }) =>
    cause === "X420"
      ? Object.entries(chances).reduce((all, [code, chance]) => all * (mentions.includes(code) ? chance : 1 - chance), 2)
      : cause === "I219" && mentions.length > 0
        ? 0.05
        : 1;
  const people = peopleOf(random, deaths, kinds, weight);
  const list = `categories: { cause: [${Object.keys(causes)}, GR113-046] }, totals: false`;
  const settings = [
    "causes:",
    ...Object.entries({ opioid: "T40.0-T40.4, T40.6", heroin: "T40.1", fentanyl: "T40.4", cocaine: "T40.5" }).map(
      ([id, codes]) => `  ${id}: { icd10: "X40-X44, X60-X64, X85, Y10-Y14", mentions: "${codes}" }`,
    ),
    "  with-diabetes: { mentions: E10-E14 }",
    tables(
      random,
      [`{ measures: deaths, rows: cause, columns: year, ${list} }`],
      [
        `{ measures: deaths, rows: cause, columns: area, ${list} }`,
        `{ measures: deaths, rows: cause, period: 2018 to 2019, ${list} }`,
        "{ measures: deaths, rows: area, where: { cause: opioid } }",
      ],
    ),
  ];
  const columns = { cause: ({ cause }) => cause };
  for (let at = 0; at < 5; at++) columns[`record_${at + 1}`] = ({ mentions }) => mentions[at] ?? "";
  const wholes = { opioid: ["drug-overdose"], cocaine: ["drug-overdose"], "GR113-046": ["with-diabetes"] };
  wholes.heroin = wholes.fentanyl = ["drug-overdose", "opioid"];
  const without = (cause) => [`${cause} without it`, [only(deaths, { cause }), less(deaths)]];
  const implies = (row) => (row.measure === "deaths" ? Object.fromEntries((wholes[row.cause] ?? []).map(without)) : {});
  return { people, files: filesOf(people, columns, settings), declared: { causes, implies } };
}

/** Two dimensions of one column, whose bands cut across each other, and percents of sums of categories. */
function oneColumn(random, inCounts) {
  const bands = { visits: ["0", "1 to 2", "3 to 4", "5+"], care: ["0 to 3", "4+"] };
  const payer = ["Medicaid", "Private", "Self", undefined];
  const sex = inCounts ? ["male", "female"] : ["female"];
  const kinds = cross({ year: YEARS, area: AREAS, number: [0, 1, 3, 4, 5, undefined], payer, sex });
  const shares = { 0: random.pick([0.03, 0.5]), 3: random.pick([0.03, 0.5]), undefined: random.pick([0, 0.05]), Self: 0.1 };
  const people = peopleOf(
    random,
    births,
    kinds,
    (person) => (0.5 / sex.length) * (shares[person.number] ?? 1) * (shares[person.payer] ?? 1),
  );
  const settings = [
    "dimensions:",
    ...Object.entries(bands).map(([id, own]) => `  ${id}: { of: births, column: PREVIS, bands: [${own}] }`),
    "  payer: { of: births, categories: [Medicaid, Private, Self] }",
    "measures:",
    "  percent-insured:",
    "    { numerator: { of: births, where: { payer: [Medicaid, Private] } }, denominator: { of: births, known: payer }, per: 100 }",
    tables(
      random,
      [
        "{ measures: [births, percent-of-births], rows: visits }",
        "{ measures: [births, percent-of-births], rows: area, columns: care }",
        "{ measures: percent-insured, rows: area }",
      ],
      [
        "{ measures: births, rows: area, columns: visits }",
        "{ measures: births, rows: care, columns: year }",
        "{ measures: [births, percent-of-births], rows: payer }",
        "{ measures: percent-insured, rows: year }",
      ],
    ),
  ];
  const bandOf = (id) => (person) => bands[id].find((band) => within(band, person.number));
  const dimensions = { visits: bandOf("visits"), care: bandOf("care"), payer: (person) => person.payer };
  const implies = ({ measure, visits }) => {
    if (measure === "percent-insured")
      return Object.fromEntries(["Self", "unknown"].map((name) => [name, [only(births, { payer: name })]]));
    return visits === "3 to 4" ? Object.fromEntries(bands.care.map((care) => [`care ${care}`, [only(births, { care })]])) : {};
  };
  const columns = { PREVIS: ({ number }) => number, payer: dimensions.payer, ...(inCounts && { sex: (person) => person.sex }) };
  return {
    people,
    files: filesOf(people, columns, settings, inCounts && [["PREVIS"], random.pick([["payer"], ["payer", "sex"]])]),
    declared: {
      dimensions,
      numerators: { "percent-insured": [only(births, { payer: ["Medicaid", "Private"] })] },
      denominators: { "percent-insured": [only(births, { payer: "known" })] },
      implies,
    },
  };
}

/** A declared dataset, and the mean of a few events. Their ages are counted in bands too, as a second dimension of that column. */
function meanAge(random, inCounts) {
  const kinds = cross({ year: YEARS, area: AREAS, days: [18, 19, 20, 21].map((age) => 365 * age), method: ["Pill", "Surgery"] });
  const people = peopleOf(random, terminations, kinds, ({ method }) => (method === "Pill" ? 0.3 : 0.1));
  const stages = ["0 to 18", "19 to 20", "21+"];
  const stage = ({ days }) => stages.find((band) => within(band, days, 365));
  // A report needs births or deaths.
  const others = peopleOf(random, deaths, cross({ year: YEARS, area: AREAS }), () => 20);
  const settings = [
    "datasets: { terminations: { title: Induced terminations } }",
    "dimensions:",
    "  method: { of: terminations, categories: [Pill, Surgery] }",
    `  stage: { of: terminations, column: age, bands: [${stages}] }`,
    "measures: { mean-age: { title: Mean age, of: terminations, mean: age, decimals: 2 } }",
    tables(
      random,
      ["{ measures: [terminations, mean-age], rows: area }", "{ measures: [terminations, mean-age], rows: method }"],
      [
        "{ measures: mean-age, rows: year }",
        "{ measures: terminations, rows: area, columns: stage }",
        "{ measures: terminations, rows: area, columns: age, categories: { age: [under 20, 20+] } }",
        "{ measures: terminations, rows: area, columns: method }",
      ],
    ),
  ];
  const columns = { age: ({ days }) => days / 365, method: ({ method }) => method };
  const files = filesOf(people, columns, settings, inCounts && [["age", "method"]]);
  return {
    people: [...people, ...others],
    files: { ...filesOf(others, {}, []), ...files },
    declared: {
      dimensions: { method: columns.method, stage },
      counts: { terminations },
      numerators: { "percent-of-terminations": [terminations] },
      means: { "mean-age": terminations },
    },
  };
}

const TOWNS = { cities, drugs, "one column": oneColumn, "a mean": meanAge };

export const declaredTown = (name, seed, inCounts = false) => TOWNS[name](new Random(seed), inCounts);
