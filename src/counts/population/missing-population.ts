import { remembered } from "../../base/memo.js";
import { decodeBand, overlaps } from "../../model/band.js";
import { type Cube, WITHHELD } from "../../model/cube.js";
import { type Field, UNKNOWN } from "../../model/dimension.js";
import { addUp } from "../query/match.js";
import { LEAST_PEOPLE } from "../sources/selections.js";
import type { SliceRow } from "../sources/sheet.js";
import { UNKNOWN_CODE, View } from "../sources/view.js";

/** A prison or a college can skew one race's sexes and ages, so it takes more to doubt an absent row there. */
const LEAST_IN_GROUP = 500;

/** A row that a population lacks, and that should hold many people. */
export interface Hole {
  readonly file: string;
  readonly year: number;
  readonly area: string | undefined;
  readonly sex: string;
  readonly age: string;
  /** The race and ethnicity, where only theirs is absent. That may be a true zero, so it still counts as nobody. */
  readonly group?: string;
}

type Spot = Pick<Hole, "sex" | "age">;

/**
 * A population with its holes filled by withheld rows, so that whatever needs them is not available and nothing else changes.
 * Small files leave out rows of nobody, so an absent row is a hole only where the rest of the table shows that it is large.
 */
export function withHoles(view: View, views: readonly View[], holes: Hole[]): View {
  const { records, totals, hidesRows, selected, areaField } = view.traits;
  const shapes = new Set(view.parts.map(({ cubes }) => cubes[0]!.fields.toSorted().join()));
  if (records || totals || hidesRows || selected.length > 0 || shapes.size > 1) return view;
  const found: Hole[] = [];
  let finder: Finder | undefined;
  for (const year of view.years) {
    if (addUp(view, year, undefined, []).absent === 0) continue;
    for (const area of areaField ? view.areas(year) : [undefined]) {
      const { absent, count } = addUp(view, year, area, []);
      // A total that the rows add up to shows that the absent ones are nobody.
      const confirms = (other: View): boolean => other !== view && Math.abs(addUp(other, year, area, []).count - count) < 1;
      if (area === UNKNOWN || absent === 0 || views.some(confirms)) continue;
      found.push(...(finder ??= new Finder(view)).holesIn(year, area));
    }
  }
  for (const hole of found) holes.push(hole);
  const sure = found.filter((hole) => hole.group === undefined);
  const parts = [...new Set(sure.map(({ file }) => file))].map((file) => ({
    file,
    cubes: [
      withheldRows(
        view,
        sure.filter((hole) => hole.file === file),
      ),
    ],
  }));
  return parts.length > 0 ? new View([...view.parts, ...parts], view.traits, view.schema) : view;
}

class Finder {
  /** Each sex and age's share of the people, over all years and areas. */
  private readonly shares: number[][];
  private readonly groupFields: Field[];
  /** For each age, the ages that overlap it: another year or area may have other bands. */
  private readonly rivals: number[][];
  private readonly everywhere = new Map<number, Map<string, SliceRow[]>>();

  constructor(private readonly view: View) {
    const ages = view.values("age").map((age) => (age === UNKNOWN ? undefined : decodeBand(age)));
    this.rivals = ages.map((age, own) =>
      ages.flatMap((other, code) => (code === own || (age && other && overlaps(age, other)) ? [code] : [])),
    );
    this.groupFields = view.schema.characteristics.filter(
      (field) => field !== "age" && field !== "sex" && view.fields.includes(field),
    );
    this.shares = view.values("sex").map(() => ages.map(() => 0));
    const rows = [...view.years].flatMap((year) => this.rows(year, undefined, ["age", "sex"]));
    const people = sumOf(rows);
    for (const { codes, count } of rows) this.shares[codes[1]!]![codes[0]!]! += count / people;
  }

  holesIn(year: number, area: string | undefined): Hole[] {
    const { view, groupFields } = this;
    const inFile = view.parts.find(({ file, cubes: [cube] }) => {
      const areas = cube!.values[cube!.fields.indexOf("area")];
      return view.files(year).includes(file) && (area === undefined || areas?.includes(area));
    });
    const place = { file: inFile?.file ?? view.files(year)[0]!, year, area };
    const whole = this.absentFrom(this.rows(year, area, ["age", "sex"]), LEAST_PEOPLE);
    if (whole.length > 0 || groupFields.length === 0) return whole.map((spot) => ({ ...place, ...spot }));
    const groups = this.groups(year, area);
    const some = [...groups].flatMap(([group, rows]) =>
      this.absentFrom(rows, LEAST_IN_GROUP).map((spot) => ({ ...place, ...spot, group })),
    );
    // A whole group is missed by its size in a neighboring year, unless the categories changed.
    const [now, lost] = [this.groups(year, undefined), new Set<string>()];
    for (const other of [year - 1, year + 1].filter((near) => view.years.has(near))) {
      const then = this.groups(other, undefined);
      if ([...now.keys()].some((group) => !then.has(group))) continue;
      for (const [group, rows] of this.groups(other, area))
        if (!groups.has(group) && now.has(group) && sumOf(rows) >= LEAST_IN_GROUP) lost.add(group);
    }
    return [...some, ...[...lost].map((group) => ({ ...place, sex: UNKNOWN, age: UNKNOWN, group }))];
  }

  private rows(year: number, area: string | undefined, fields: readonly Field[]): SliceRow[] {
    return (this.view.slice(year, area, fields) ?? []).flatMap((rows) => rows ?? []);
  }

  private groups(year: number, area: string | undefined): Map<string, SliceRow[]> {
    const gather = (): Map<string, SliceRow[]> => {
      const groups = new Map<string, SliceRow[]>();
      for (const row of this.rows(year, area, ["age", "sex", ...this.groupFields])) {
        const names = this.groupFields.map((field, i) => this.view.values(field)[row.codes[i + 2]!]!);
        if (!names.includes(UNKNOWN)) remembered(groups, names.join(" "), () => []).push(row);
      }
      return groups;
    };
    return area === undefined ? remembered(this.everywhere, year, gather) : gather();
  }

  /** The sexes and ages that the rows lack, where their usual share would be `least` people or more. */
  private absentFrom(rows: readonly SliceRow[], least: number): Spot[] {
    const [sexes, ages] = [this.view.values("sex"), this.view.values("age")];
    const known = (values: readonly string[]): number[] => (values.length === 1 ? [UNKNOWN_CODE] : [...values.keys()].slice(1));
    // People of unknown sex or age may be the ones who seem to be missing.
    const vague = ({ codes: [age, sex] }: SliceRow): boolean => (!age && ages.length > 1) || (!sex && sexes.length > 1);
    const [people, unplaced] = [sumOf(rows), sumOf(rows.filter(vague))];
    return known(sexes).flatMap((sex) => {
      const taken = new Set(rows.filter(({ codes }) => codes[1] === sex).map(({ codes }) => codes[0]!));
      const absent = known(ages).filter((age) => !this.rivals[age]!.some((rival) => taken.has(rival)));
      // A row that is absent everywhere is judged by the other sex's.
      const share = (age: number): number => this.shares[sex]![age]! || Math.max(...this.shares.map((other) => other[age]!));
      const expected = absent.map((age) => people * share(age) - unplaced);
      // Many small rows are a hole too, where they are the whole of a sex.
      const all = taken.size === 0 && people * absent.reduce((sum, age) => sum + share(age), 0) - unplaced >= least;
      return absent.filter((_, i) => all || expected[i]! >= least).map((age) => ({ sex: sexes[sex]!, age: ages[age]! }));
    });
  }
}

function sumOf(rows: readonly SliceRow[]): number {
  return rows.reduce((sum, { count }) => sum + count, 0);
}

/** A withheld row for each hole, in every race and ethnicity of its year. */
function withheldRows(view: View, holes: readonly Hole[]): Cube {
  const { fields } = view.parts[0]!.cubes[0]!;
  const rows = holes.flatMap(({ year, area, sex, age }) => {
    const given: Partial<Record<Field, string>> = { year: String(year), area, sex, age };
    const choices = (field: Field): string[] =>
      given[field] ? [given[field]] : view.values(field).filter((_, code) => view.slice(year, undefined, [field])?.[code]);
    return fields.reduce(
      (starts: string[][], field) => starts.flatMap((start) => choices(field).map((value) => [...start, value])),
      [[]],
    );
  });
  const values = fields.map((_, f) => [...new Set(rows.map((row) => row[f]!))]);
  const codes = values.map((own, f) => Uint32Array.from(rows, (row) => own.indexOf(row[f]!)));
  return { fields, values, codes, counts: new Float64Array(rows.length).fill(WITHHELD) };
}
