// A table as the form holds it, and as report.yaml would.
import type { Option, TableChoices } from "../../../commands/preview/table-choices.js";

export interface Draft {
  readonly measures: readonly string[];
  readonly rows: string;
  /** An axis whose categories head groups of rows. Empty for none, like the other axes. */
  readonly headings: string;
  readonly columns: string;
  readonly where: Readonly<Record<string, string>>;
  /** For the age or the cause, the name of a set of categories. */
  readonly sets: Readonly<Record<string, string>>;
  /** Empty for the usual years, `pooled`, or `span` for those from `from` to `to`. */
  readonly period: string;
  readonly from: string;
  readonly to: string;
  readonly intervals: boolean;
  readonly chart: boolean;
  readonly title: string;
}

export const BLANK: Draft = {
  measures: [],
  rows: "year",
  headings: "",
  columns: "",
  where: {},
  sets: { cause: "leading" },
  period: "",
  from: "",
  to: "",
  intervals: false,
  chart: true,
  title: "",
};

export const SETS: Readonly<Record<string, readonly Option[]>> = {
  age: [
    { id: "", title: "The usual groups" },
    { id: "standard", title: "NCHS's eleven groups" },
    { id: "five-years", title: "Five-year groups" },
    { id: "single-years", title: "Single years" },
  ],
  cause: [
    { id: "leading", title: "The ten leading causes" },
    { id: "113", title: "NCHS's 113 causes" },
    { id: "130", title: "NCHS's 130 infant causes" },
    { id: "special", title: "Drugs, firearms and alcohol" },
  ],
};

export function axesOf({ headings, rows, columns }: Draft): string[] {
  return [headings, rows, columns].filter(Boolean);
}

/** The dimensions that every chosen measure can be split by. */
export function dimensionsFor({ measures }: Draft, choices: TableChoices): TableChoices["dimensions"] {
  const chosen = choices.measures.filter(({ id }) => measures.includes(id));
  return choices.dimensions.filter(({ id }) => chosen.every(({ splits }) => splits.includes(id)));
}

/** Only what differs from the defaults, as a person would write it. */
export function declarationOf(draft: Draft): Record<string, unknown> {
  const { measures, rows, headings, columns, where, period, from, to, intervals, chart, title } = draft;
  const axes = axesOf(draft);
  const sets = Object.entries(draft.sets).filter(([axis, set]) => set && axes.includes(axis));
  return {
    title: title.trim() || undefined,
    measures,
    rows: headings ? [headings, rows] : rows,
    columns: columns || undefined,
    categories: sets.length > 0 ? Object.fromEntries(sets) : undefined,
    where: Object.keys(where).length > 0 ? where : undefined,
    period: period === "span" ? (from === to ? from : [from, to].sort().join(" to ")) : period || undefined,
    intervals: intervals || undefined,
    chart: axes.length === 1 ? chart : undefined,
  };
}

/** No built-in table's id starts this way. */
export function idFor(draft: Draft, taken: readonly unknown[]): string {
  const words = `our ${draft.title.trim() || `${draft.measures[0]} by ${axesOf(draft).join(" ")}`}`.toLowerCase();
  const stem = words
    .normalize("NFD")
    .replace(/\p{M}/gu, "")
    .match(/[a-z0-9]+/g)!
    .join("-")
    .slice(0, 55)
    .replace(/-$/, "");
  for (let copy = 1; ; copy++) {
    const id = copy === 1 ? stem : `${stem}-${copy}`;
    if (!taken.includes(id)) return id;
  }
}
