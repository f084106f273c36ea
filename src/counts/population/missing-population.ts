import { type Finding, warning } from "../../base/finding.js";
import { remembered } from "../../base/memo.js";
import { listOf } from "../../base/words.js";
import { bandLabel, decodeBand, overlaps } from "../../model/band.js";
import { type Cube, WITHHELD } from "../../model/cube.js";
import { type Field, UNKNOWN } from "../../model/dimension.js";
import { unionOf } from "../../model/icd10.js";
import { LEAST_PEOPLE, LEAST_PEOPLE_IN_GROUP } from "../coverage/thresholds.js";
import { addUp, sameSum } from "../query/match.js";
import type { MarginalRow } from "../sources/marginal.js";
import { UNKNOWN_CODE, View } from "../sources/view.js";

/** A row that a population lacks, and that should hold many people. */
export interface MissingRow {
  readonly file: string;
  readonly year: number;
  readonly area: string | undefined;
  readonly sex: string;
  readonly age: string;
  /** The race and ethnicity, where only theirs is absent. That may be a true zero, so it still counts as nobody. */
  readonly group?: string;
}

type SexAndAge = Pick<MissingRow, "sex" | "age">;

/** Small files leave out rows of nobody, so an absent row is missing only where the rest of the table shows that it is large. */
export function missingRowsOf(view: View, views: readonly View[]): MissingRow[] {
  const { records, totals, hidesRows, selected, areaField } = view.traits;
  const shapes = new Set(view.parts.map(({ cubes }) => cubes[0]!.fields.toSorted().join()));
  if (records || totals || hidesRows || selected.length > 0 || shapes.size > 1) return [];
  const found: MissingRow[] = [];
  let finder: MissingRowFinder | undefined;
  for (const year of view.years) {
    if (addUp(view, year, undefined, []).absent === 0) continue;
    for (const area of areaField ? view.areas(year) : [undefined]) {
      const { absent, count } = addUp(view, year, area, []);
      // A total that the rows add up to shows that the absent ones are nobody.
      const confirms = (other: View): boolean => other !== view && sameSum(addUp(other, year, area, []).count, count);
      if (area === UNKNOWN || absent === 0 || views.some(confirms)) continue;
      found.push(...(finder ??= new MissingRowFinder(view)).missingIn(year, area));
    }
  }
  return found;
}

/** Adds the missing rows as withheld ones, so that whatever needs them is not available and nothing else changes. */
export function withMissingRows(view: View, missing: readonly MissingRow[]): View {
  const sure = missing.filter((row) => row.group === undefined);
  const parts = [...new Set(sure.map(({ file }) => file))].map((file) => {
    const own = sure.filter((row) => row.file === file);
    return { file, cubes: [withheldRows(view, own)] };
  });
  return parts.length > 0 ? new View([...view.parts, ...parts], view.traits, view.schema) : view;
}

class MissingRowFinder {
  /** Each sex and age's share of the people, over all years and areas. */
  private readonly shares: number[][];
  private readonly groupFields: Field[];
  /** For each age, the ages that overlap it: another year or area may have other bands. */
  private readonly overlapping: number[][];
  private readonly everywhere = new Map<number, Map<string, MarginalRow[]>>();

  constructor(private readonly view: View) {
    const ages = view.values("age").map((age) => (age === UNKNOWN ? undefined : decodeBand(age)));
    this.overlapping = ages.map((age, own) =>
      ages.flatMap((other, code) => (code === own || (age && other && overlaps(age, other)) ? [code] : [])),
    );
    const own = view.schema.characteristics.filter((field) => view.fields.includes(field));
    this.groupFields = own.filter((field) => field !== "age" && field !== "sex");
    this.shares = view.values("sex").map(() => ages.map(() => 0));
    const rows = [...view.years].flatMap((year) => view.rows(year, undefined, ["age", "sex"]));
    const people = peopleIn(rows);
    for (const { codes, count } of rows) this.shares[codes[1]!]![codes[0]!]! += count / people;
  }

  missingIn(year: number, area: string | undefined): MissingRow[] {
    const { view, groupFields } = this;
    const inFile = view.parts.find(({ file, cubes: [cube] }) => {
      const areas = cube!.values[cube!.fields.indexOf("area")];
      return view.files(year).includes(file) && (area === undefined || areas?.includes(area));
    });
    const place = { file: inFile?.file ?? view.files(year)[0]!, year, area };
    const whole = this.absentFrom(view.rows(year, area, ["age", "sex"]), LEAST_PEOPLE);
    if (whole.length > 0 || groupFields.length === 0) return whole.map((row) => ({ ...place, ...row }));
    const groups = this.groups(year, area);
    const some = [...groups].flatMap(([group, rows]) =>
      this.absentFrom(rows, LEAST_PEOPLE_IN_GROUP).map((row) => ({ ...place, ...row, group })),
    );
    // A whole group is missing if it was large in a neighboring year, unless the categories changed.
    const [now, lost] = [this.groups(year, undefined), new Set<string>()];
    for (const other of [year - 1, year + 1].filter((near) => view.years.has(near))) {
      const then = this.groups(other, undefined);
      if ([...now.keys()].some((group) => !then.has(group))) continue;
      for (const [group, rows] of this.groups(other, area))
        if (!groups.has(group) && now.has(group) && peopleIn(rows) >= LEAST_PEOPLE_IN_GROUP) lost.add(group);
    }
    return [...some, ...[...lost].map((group) => ({ ...place, sex: UNKNOWN, age: UNKNOWN, group }))];
  }

  private groups(year: number, area: string | undefined): Map<string, MarginalRow[]> {
    const gather = (): Map<string, MarginalRow[]> => {
      const groups = new Map<string, MarginalRow[]>();
      for (const row of this.view.rows(year, area, ["age", "sex", ...this.groupFields])) {
        const names = this.groupFields.map((field, i) => this.view.values(field)[row.codes[i + 2]!]!);
        if (!names.includes(UNKNOWN)) remembered(groups, names.join(" "), () => []).push(row);
      }
      return groups;
    };
    return area === undefined ? remembered(this.everywhere, year, gather) : gather();
  }

  /** The sexes and ages that the rows lack, where their usual share would be `least` people or more. */
  private absentFrom(rows: readonly MarginalRow[], least: number): SexAndAge[] {
    const [sexes, ages] = [this.view.values("sex"), this.view.values("age")];
    const known = (values: readonly string[]): number[] => (values.length === 1 ? [UNKNOWN_CODE] : [...values.keys()].slice(1));
    // People of unknown sex or age may be the ones who seem to be missing.
    const vague = ({ codes: [age, sex] }: MarginalRow): boolean => (!age && ages.length > 1) || (!sex && sexes.length > 1);
    const [people, unplaced] = [peopleIn(rows), peopleIn(rows.filter(vague))];
    return known(sexes).flatMap((sex) => {
      const taken = new Set(rows.filter(({ codes }) => codes[1] === sex).map(({ codes }) => codes[0]!));
      const absent = known(ages).filter((age) => !this.overlapping[age]!.some((other) => taken.has(other)));
      // A row that is absent everywhere is judged by the other sex's.
      const share = (age: number): number => this.shares[sex]![age]! || Math.max(...this.shares.map((other) => other[age]!));
      const expected = absent.map((age) => people * share(age) - unplaced);
      // Small rows are missing too, where together they are the whole of a sex.
      const all = taken.size === 0 && people * absent.reduce((sum, age) => sum + share(age), 0) - unplaced >= least;
      return absent.filter((_, i) => all || expected[i]! >= least).map((age) => ({ sex: sexes[sex]!, age: ages[age]! }));
    });
  }
}

function peopleIn(rows: readonly MarginalRow[]): number {
  return rows.reduce((sum, { count }) => sum + count, 0);
}

/** A withheld row for each missing one, in every race and ethnicity of its year. */
function withheldRows(view: View, missing: readonly MissingRow[]): Cube {
  const { fields } = view.parts[0]!.cubes[0]!;
  const rows = missing.flatMap(({ year, area, sex, age }) => {
    const given: Partial<Record<Field, string>> = { year: String(year), area, sex, age };
    const choices = (field: Field): string[] =>
      given[field] ? [given[field]] : view.rows(year, undefined, [field]).map(({ codes }) => view.values(field)[codes[0]!]!);
    const extend = (starts: string[][], field: Field): string[][] =>
      choices(field).flatMap((value) => starts.map((start) => [...start, value]));
    return fields.reduce(extend, [[]]);
  });
  const values = fields.map((_, f) => [...new Set(rows.map((row) => row[f]!))]);
  const codes = values.map((own, f) => Uint32Array.from(rows, (row) => own.indexOf(row[f]!)));
  return { fields, values, codes, counts: new Float64Array(rows.length).fill(WITHHELD) };
}

/**
 * The areas with a population in a year, and those that have events then and a population only in other years.
 * An area with no population in any year is more likely a misspelling, or a place outside.
 */
export function existingAreas(estimates: readonly View[], events: readonly View[], year: number): string[] {
  const now = new Set(estimates.flatMap((view) => [...view.areas(year)]).filter((area) => area !== UNKNOWN));
  if (now.size === 0) return [];
  const hasEvents = (area: string): boolean =>
    events.some((view) => view.years.has(year) && addUp(view, year, area, []).count > 0);
  const ever = new Set(estimates.flatMap((view) => view.values("area").slice(1)));
  return [...ever].filter((area) => now.has(area) || hasEvents(area));
}

/** For each file, one warning of the rows that are surely missing in the report's years, and one of those that may be. */
export function missingRowWarnings(missing: readonly MissingRow[], years: readonly number[]): Finding[] {
  const byFile = new Map<string, MissingRow[]>();
  for (const row of missing.filter(({ year }) => years.includes(year)).sort((a, b) => b.year - a.year))
    remembered(byFile, `${row.file} ${row.group === undefined}`, () => []).push(row);
  return [...byFile.values()].map((own) => {
    const places = new Map<string, string[]>();
    for (const { year, area, group, sex, age } of own)
      remembered(places, [area, year, group, sex].filter((part) => part && part !== UNKNOWN).join(", "), () => []).push(age);
    const names = [...places].map(([place, ages]) => {
      const bands = unionOf(ages.filter((age) => age !== UNKNOWN).map(decodeBand));
      const some = bands.length > 0 && !(bands[0]!.from === 0 && bands[0]!.to === Infinity);
      return `(${place}${some ? `, aged ${listOf(bands.map(bandLabel), 3)}` : ""})`;
    });
    const effect =
      own[0]!.group === undefined
        ? "No population or rate that needs them is taken from it."
        : "They count as nobody, which makes rates too high if they were left out.";
    const remedy = "Add the rows, with a population of 0 if there really is nobody.";
    const seen = `It has no rows for ${listOf(names, 3)}, where its other rows show that people live.`;
    return warning(`${seen} ${effect} ${remedy}`, { file: own[0]!.file });
  });
}
