// An outsider who has only results.csv. It shares no reasoning with src/disclosure: where that works with sums among
// printed counts, this has an unknown for every kind of person, and asks what the printed figures leave open.
import Papa from "papaparse";
import { causeList } from "../../src/model/reference.js";
import { fillingOf, modelOf, partsOf } from "./solver.js";

const CAUSES = new Map(
  ["113", "130-infant", "special"].flatMap((list) => causeList(list)).map((cause) => [cause.id, cause.codes]),
);

export function within(label, value, perUnit = 1) {
  if (label === "unknown" || value === undefined) return label === "unknown" && value === undefined;
  const [from, to = from] = label.match(/\d+/g).map(Number);
  const units = label.endsWith("days") ? value : value / perUnit;
  return units >= from && (label.includes("+") || units < to + 1);
}

function hasCause(id, code) {
  const place = (code.charCodeAt(0) - 65) * 1000 + Number(code.slice(1));
  return CAUSES.get(id)?.some(({ from, to }) => place >= from && place < to) ?? false;
}

/** Gives the sum of some terms in a row's group, as how many times it counts each kind of person. */
function formsAmong(people, regions, declared) {
  // `person.days` is the age at death, or the mother's age, in days.
  const tests = {
    kind: (label, person) => label === person.kind,
    period: (label, person) => within(label, person.year),
    region: (label, person) => regions[label].includes(person.area),
    age: (label, person) => within(label, person.days, 365),
    birth_weight: (label, person) => within(label, person.grams),
    cause: (label, person) => declared.causes?.[label]?.(person) ?? hasCause(label, person.cause),
    area: (label, person) => label === person.area,
    sex: (label, person) => label === (person.sex ?? "unknown"),
    race: (label, person) => label === person.race,
  };
  for (const [column, valueOf] of Object.entries(declared.dimensions ?? {}))
    tests[column] = (label, person) => label === (valueOf(person) ?? "unknown");
  // A list stands for the sum of its categories, and "known" for the sum of them all.
  const meets = (test, label, person) =>
    label === "known" ? !test("unknown", person) : [label].flat().some((each) => test(each, person));
  const kept = new Map();
  const once = (id, make) => kept.get(id) ?? kept.set(id, make()).get(id);
  const columns = Object.keys(tests);
  const inGroup = (labels) =>
    labels.reduce(
      (left, label, at) =>
        label === "all"
          ? left
          : once(labels.slice(0, at + 1).join("|"), () => left.filter((i) => meets(tests[columns[at]], label, people[i]))),
      [...people.keys()],
    );
  return (row, terms) => {
    const groups = terms.map(({ kind, set }) =>
      columns.map((column) => (column === "kind" ? kind : (set?.[column] ?? row[column] ?? "all"))),
    );
    return once(JSON.stringify([groups, terms.map(({ sign }) => sign)]), () => {
      const form = people.map(() => 0);
      groups.forEach((labels, at) => inGroup(labels).forEach((i) => (form[i] += terms[at].sign ?? 1)));
      return form;
    });
  };
}

const births = { kind: "births", set: { cause: "all" } };
const deaths = { kind: "deaths" };
const fetal = { kind: "fetal-deaths" };
const infant = { ...deaths, set: { age: "0" } };
const neonatal = { ...deaths, set: { age: "0 to 27 days" } };
const postneonatal = { ...deaths, set: { age: "28 to 364 days" } };
const weighing = (birth_weight) => ({ ...births, set: { birth_weight } });
const less = (term) => ({ ...term, sign: -1 });

const COUNTS = {
  births,
  deaths,
  "fetal-deaths": fetal,
  "infant-deaths": infant,
  "neonatal-deaths": neonatal,
  "postneonatal-deaths": postneonatal,
};
const NUMERATORS = {
  "natural-increase": [births, less(deaths)],
  "crude-birth-rate": [births],
  "fertility-rate": [births],
  "age-specific-birth-rate": [births],
  "crude-death-rate": [deaths],
  "age-specific-death-rate": [deaths],
  "cause-specific-death-rate": [deaths],
  "percent-of-births": [births],
  "percent-of-deaths": [deaths],
  "cause-rank": [deaths],
  "age-adjusted-death-rate": [{ ...deaths, set: { age: "0+" } }],
  "infant-mortality-rate": [infant],
  "neonatal-mortality-rate": [neonatal],
  "postneonatal-mortality-rate": [postneonatal],
  "fetal-death-rate": [fetal],
  "perinatal-mortality-rate": [fetal, neonatal],
  "percent-low-birth-weight": [weighing("0 to 2499")],
  "percent-very-low-birth-weight": [weighing("0 to 1499")],
};
const DENOMINATORS = {
  "percent-of-deaths": [{ ...deaths, set: { cause: "all" } }],
  "infant-mortality-rate": [births],
  "neonatal-mortality-rate": [births],
  "postneonatal-mortality-rate": [births],
  "fetal-death-rate": [births, fetal],
  "perinatal-mortality-rate": [births, fetal],
  "percent-low-birth-weight": [births],
  "percent-very-low-birth-weight": [births],
};
const SURVIVORS = [{ ...births, set: { age: "all" } }, less(infant)];

/** Kinds of people that no printed figure links to the rest, and the worlds found so far: numbers of them that fit the figures. */
class Part {
  worlds = [];

  constructor(rows) {
    const columns = [...new Set(rows.flatMap(({ terms }) => terms.map(([, unknown]) => unknown)))];
    this.places = new Map(columns.map((unknown, at) => [unknown, at]));
    this.model = modelOf(columns, rows);
    this.nextRow = rows.length;
    if (!this.findWorld()) throw new Error("Nothing fits the printed figures, so the attacker has misread them.");
  }

  findWorld() {
    const { filling, impossible } = fillingOf(this.model);
    if (!filling && !impossible) throw new Error("HiGHS gave up.");
    return !impossible && this.worlds.push(filling) > 0;
  }

  /** What its own people add to a sum. */
  valueOf(terms, world = this.worlds[0]) {
    return terms.reduce((sum, [times, unknown]) => sum + times * (world[this.places.get(unknown)] ?? 0), 0);
  }

  /** Whether they add more or less to it in some other world. */
  canChange(terms) {
    const own = terms.filter(([, unknown]) => this.places.has(unknown));
    if (own.length === 0) return false;
    const value = this.valueOf(own);
    if (this.worlds.some((world) => this.valueOf(own, world) !== value)) return true;
    const entries = { indices: own.map(([, unknown]) => this.places.get(unknown)), values: own.map(([times]) => times) };
    const canBe = (least, most) => {
      this.model.addRow(least, most, entries);
      const isFound = this.findWorld();
      this.model.deleteRows({ kind: "range", from: this.nextRow, to: this.nextRow });
      return isFound;
    };
    return canBe(value + 1, Infinity) || canBe(-Infinity, value - 1);
  }
}

/**
 * `people` has every kind of person that there could be, each with the true `count`, which serves only to say which
 * quantities are small. Returns the small ones that are printed, or that the printed figures leave only one value for.
 *
 * `declared` is what the report's methods say of its own declarations: a person's category in each of the `dimensions`, who has
 * each of the `causes`, the terms of its `counts`, `numerators`, `denominators` and `means`, and the counts that a row `implies`.
 * `steps` has the step of each rounded row, as layout.json publishes it.
 */
export function attack(
  resultsCsv,
  people,
  { threshold = 10, zeros = "show", regions = {}, enough = Infinity, declared = {}, steps = [] } = {},
) {
  const counts = { ...COUNTS, ...declared.counts };
  const numerators = { ...NUMERATORS, ...declared.numerators };
  for (const [id, term] of Object.entries(counts)) numerators[id] = [term];
  const denominatorOf = ({ measure, of, city = "all" }) =>
    measure.startsWith("percent-of-") && measure in numerators && !["all", "cause"].includes(of)
      ? [{ ...numerators[measure][0], set: of === "area" && city !== "all" ? { area: "all", city: "known" } : { [of]: "known" } }]
      : (declared.denominators?.[measure] ?? DENOMINATORS[measure]);
  const rows = Papa.parse(resultsCsv, { header: true, skipEmptyLines: true }).data;
  const formOf = formsAmong(people, regions, declared);
  const facts = new Map();
  const targets = new Map();
  const know = (form, min, max) => facts.set(`${form}/${min}/${max}`, { form, min, max });
  const read = (form, text) => know(form, Number(text), Number(text));
  const aim = (row, terms, what) => {
    const form = formOf(row, terms);
    const truth = people.reduce((sum, person, i) => sum + form[i] * person.count, 0);
    const key = Object.values(row).slice(0, Object.keys(row).indexOf("of") + 1 + Object.keys(declared.dimensions ?? {}).length);
    const label = `${what} of ${key.filter((part) => part !== "all")}`;
    // That a year has no unknowns is never protected, since most tables then have no row for them.
    const isKnownCount = what === "the count" && row.measure in counts && !key.includes("unknown") && form.some(Boolean);
    const isHiddenZero = zeros === "hide" && declared.dimensions && isKnownCount;
    if ((truth > 0 || isHiddenZero) && truth < threshold) targets.set(String(form), { form, truth, label });
  };
  const underFive = new Map(
    rows
      .filter((row) => row.measure === "population" && row.age === "0 to 4")
      .map((row) => [`${row.period}${row.area}${row.sex}`, row.value]),
  );
  for (const [at, row] of rows.entries()) {
    const [numerator, denominator] = [numerators[row.measure], denominatorOf(row)];
    if (numerator && row.numerator !== "") read(formOf(row, numerator), row.numerator);
    if (denominator && row.denominator !== "") read(formOf(row, denominator), row.denominator);
    if (row.measure in counts && row.status === "suppressed" && zeros === "show") know(formOf(row, numerator), 1);
    if (numerator?.length === 1) aim(row, numerator, "the count");
    if (row.measure === "percent-low-birth-weight") {
      aim(row, [weighing("1500 to 2499")], "low but not very low weight");
      aim(row, [births, less(weighing("0 to 2499"))], "not low weight");
    }
    if (row.measure === "deaths" && row.sex === "male") aim(row, [{ ...deaths, set: { sex: "unknown" } }], "unknown sex");
    for (const [what, terms] of Object.entries(declared.implies?.(row) ?? {})) aim(row, terms, what);

    // A percent and a mean are printed to half a step, which bounds them even with no denominator.
    const between = (top, bottom, half) => {
      const beyond = (end) => top.map((times, i) => Number((times - (Number(row.value) + end) * bottom[i]).toFixed(6)));
      know(beyond(-half), 0);
      know(beyond(half), undefined, 0);
    };
    const isShown = row.value !== "";
    const half = 0.5001 * (steps[at] ?? 10 ** -(row.display.split(".")[1]?.length ?? 0));
    if (isShown && declared.dimensions && row.measure.startsWith("percent-") && denominator && row.denominator === "")
      between(
        formOf(row, numerator).map((times) => 100 * times),
        formOf(row, denominator),
        half,
      );
    const mean = declared.means?.[row.measure];
    if (mean) {
      const form = formOf(row, [{ kind: mean.kind, set: { age: "known" } }]);
      const ages = people.map(({ days }, i) => form[i] && days / 365);
      if (isShown) between(ages, form, half);
      if (row.denominator !== "") read(form, row.denominator);
      for (const age of new Set(ages.filter(Boolean))) aim(row, [{ kind: mean.kind, set: { age: String(age) } }], `age ${age}`);
    }

    const residents = { population: row.value, "age-specific-death-rate": row.denominator }[row.measure];
    if (!residents || row.race !== "all" || row.sex !== "all") continue;
    const both = underFive.get(`${row.period}${row.area}${row.sex}`);
    if (row.age === "0") read(formOf(row, SURVIVORS), residents);
    if (row.age === "1 to 4" && both) read(formOf(row, SURVIVORS), both - residents);
  }

  // Nobody is of a kind that a printed zero takes in, and leaving those out keeps the programs small.
  const empty = [...facts.values()].filter(({ form, max }) => max === 0 && form.every((times) => times >= 0));
  const live = [...people.keys()].filter((i) => !empty.some(({ form }) => form[i]));
  const unknowns = people.map(() => ({ least: 0, most: Infinity }));
  const termsOf = (form) => live.filter((i) => form[i]).map((i) => [form[i], unknowns[i]]);
  const known = [...facts.values()]
    .map(({ form, min = -Infinity, max = Infinity }) => ({ terms: termsOf(form), least: min, most: max }))
    .filter(({ terms }) => terms.length > 0);
  const parts = [...partsOf(known)].map((rows) => new Part(rows));
  const isSettled = (terms, truth) =>
    terms.every(([, unknown]) => parts.some(({ places }) => places.has(unknown))) &&
    parts.reduce((sum, part) => sum + part.valueOf(terms), 0) === truth &&
    !parts.some((part) => part.canChange(terms));
  const recovered = [];
  for (const { form, truth, label } of targets.values())
    if (recovered.length < enough && isSettled(termsOf(form), truth)) recovered.push(`${label} is ${truth}`);
  for (const { model } of parts) model.dispose();
  return { recovered, tried: targets.size };
}
