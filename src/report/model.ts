import type { Appearance, DisclosureRule, Methods } from "../config/config.js";
import type { Axis, ChapterId } from "../config/table.js";
import type { Count } from "../counts/count.js";
import type { FileSummary } from "../input/tally.js";
import type { Cell, Key } from "../measures/cell.js";
import type { Measure } from "../measures/measure.js";
import type { Dataset } from "../model/dataset.js";
import type { Schema } from "../model/schema.js";

/** The counts that put a cause among the leading ones: its own, then those of the other rankable causes. Not in a public edition. */
export type Ranking = readonly Count[];

export interface Column {
  readonly label: string;
  /** Neighbouring columns with the same spanner share one heading above their own. */
  readonly spanner?: string;
  /** Which part of its cells the column prints: the figure, or its confidence limits. */
  readonly shows: "value" | "limits";
  readonly rankedBy?: Ranking;
}

export interface Row {
  readonly label: string;
  /** Smaller print after the label: a cause's ICD-10 codes, or a measure's unit. */
  readonly detail?: string;
  /** A `heading` has no cells, and names the rows below it. A `summary` is a line under the data, such as the trend. */
  readonly role: "data" | "total" | "unknown" | "heading" | "summary";
  readonly indent: number;
  /** A cell's id for each column, or undefined where the place is left empty. */
  readonly cells: readonly (string | undefined)[];
  readonly rankedBy?: Ranking;
  /** Its cause is counted wherever a certificate mentions it, so it overlaps others. */
  readonly byMention?: boolean;
}

/** A table holds no numbers, only the ids of cells. */
export interface Table {
  /** Stable, and safe as a file name or an anchor: `deaths-by-area`. */
  readonly id: string;
  /** `D-3`. Empty in a profile. */
  readonly number: string;
  /** What, where and when. */
  readonly title: string;
  /** Per how many. Printed as the title's second line. */
  readonly units: string;
  /** The heading over the row labels. */
  readonly stub: string;
  /** What goes down the rows; the innermost, if there are two. */
  readonly axis: Axis | "measure";
  /** Its causes were chosen and ordered by their counts, so the layout itself says something about them. */
  readonly ranked?: "rows" | "columns";
  /**
   * Its heading rows go across the top in print, as a grid: only its spreadsheets keep it as a list. `stub` is then the heading
   * over the row labels, and `bands` names what the headings are if they are bare numbers.
   */
  readonly across?: { readonly stub: string; readonly bands?: string };
  /** It gets a chart, and a sentence at the head of its chapter. */
  readonly chart?: boolean;
  /** The topic that a table with a chart comes from. */
  readonly topic?: string;
  readonly columns: readonly Column[];
  readonly rows: readonly Row[];
  /** Notes on method. The key to the marks comes from the cells themselves. */
  readonly notes: readonly string[];
}

export interface Chapter {
  readonly id: ChapterId;
  readonly letter: string;
  readonly title: string;
  /** In the usual order, whatever `order` says. `inPrintingOrder` puts them by number. */
  readonly tables: readonly Table[];
}

export interface Profile {
  readonly area: string;
  readonly tables: readonly Table[];
}

/** For "Sources and data quality". In a public edition a number that must not be shown is undefined. */
export interface Quality {
  readonly files: readonly (Omit<FileSummary, "ledger"> & { readonly ledger?: FileSummary["ledger"] })[];
  /** In the report year, among the jurisdiction's resident events. `what` is like "Age unknown" or "Ill-defined cause". */
  readonly shares: readonly {
    readonly kind: Dataset;
    readonly what: string;
    readonly events?: number;
    readonly total?: number;
    /** Absent from a public edition. */
    readonly counts?: { readonly events: Count; readonly total: Count };
  }[];
}

export interface Erratum {
  readonly key: Key;
  /** The figure in words, such as "Crude death rate, Alder, 2019". */
  readonly label: string;
  /** As printed. In a public edition, as an earlier public edition printed it. */
  readonly old: string;
  readonly new: string;
  readonly reason: string;
  /** The last release that printed the old figure. */
  readonly release: number;
}

/** `date` is like 2026-03-31. */
export interface SignedRelease {
  readonly number: number;
  readonly by: string;
  readonly date: string;
  readonly note?: string;
}

/** Figures that differ from an earlier release for the same year. */
export interface Corrections {
  /** The earliest release that is corrected. */
  readonly since: number;
  /** Only a public edition may have none. */
  readonly entries: readonly Erratum[];
  /** The releases after `since` and before this one, the latest first. Their notes say why figures were corrected. */
  readonly between?: readonly SignedRelease[];
  /** In a public edition, how many figures only one of it and the last public edition prints. Undefined if there was no such edition. */
  readonly oneSided?: { readonly newlyPrinted: number; readonly nowSuppressed: number };
  /** In an area's report: its own earlier figures are on record too, and not only those that the jurisdiction's report has. */
  readonly coversArea?: boolean;
}

/** Whether the figures and the agency's words are signed off. */
export interface Approval {
  /** Undefined for a draft. */
  readonly release?: SignedRelease;
  readonly errata?: Corrections;
  /** For a draft that differs from a release only in the agency's words: that release's number. */
  readonly sameFiguresAs?: number;
}

/** Figures that were not worked out from this report's counts. They are printed with their source, and stay out of results.csv. */
export interface OutsideFigures {
  /** What is printed after "Source:". */
  readonly source: string;
  /**
   * By the id that the same figure has for the report's own place, so `area` and `region` are `all`. They have no working.
   * In a public edition, each must be fit to print as it stands.
   */
  readonly cells: ReadonlyMap<string, Cell>;
}

/** Another place, or a set of targets, to print beside the report's own rates. Its counts are not printed. */
export interface Comparison extends OutsideFigures {
  /** "United States". */
  readonly name: string;
  /** A target's period is the year by which it is to be met. */
  readonly target: boolean;
  /** A measure's id -> the side of its target on which it is met, where report.yaml says. */
  readonly better?: Readonly<Record<string, "lower" | "higher">>;
  /** In an area's own report, the jurisdiction. The area's cells were tested against these, and have the outcome in their flags. */
  readonly isJurisdiction?: boolean;
}

/** Everything that any output shows. Renderers read nothing else, so what is hidden here is hidden everywhere. */
export interface Report {
  readonly schema: Schema;
  readonly title: string;
  /** Undefined when neither report.yaml nor the files name it. `place` is always fit to print. */
  readonly jurisdiction?: string;
  readonly place: string;
  /** Set in one area's own report. It is then the `place`, and `jurisdiction` is what it is part of. */
  readonly area?: string;
  readonly year: number;
  /** The years of the trend tables, in order. */
  readonly years: readonly number[];
  /** What the areas are, in lower case: "county", "state" or "area". */
  readonly areaNoun: string;
  /** In printing order, without `unknown`. */
  readonly areas: readonly string[];
  readonly areaCodes: Readonly<Record<string, string>>;
  readonly regions: Readonly<Record<string, readonly string[]>>;
  /** Cause id -> title, for every cause that has a cell. */
  readonly causes: Readonly<Record<string, string>>;
  readonly fictional: boolean;
  readonly methods: Methods;
  readonly appearance: Appearance;
  /** The settings that shaped the report, as plain data with no path of the machine, for the manifest. */
  readonly settings: Readonly<Record<string, unknown>>;
  /** By id, in the order of first appearance. */
  readonly cells: ReadonlyMap<string, Cell>;
  readonly chapters: readonly Chapter[];
  readonly profiles: readonly Profile[];
  readonly comparisons?: readonly Comparison[];
  /** The place's own figures for years that the files do not cover, a file at a time. */
  readonly history?: readonly OutsideFigures[];
  /** The measures that have a cell, for "Rates and formulae". */
  readonly measures: readonly Measure[];
  readonly technicalNotes: readonly { readonly heading: string; readonly paragraphs: readonly string[] }[];
  readonly quality: Quality;
  /** The closing note: what was left out, and the data that would bring it back. */
  readonly omitted: readonly { readonly what: string; readonly needs: string }[];
  readonly approval: Approval;
  /** Set in a preview, where each figure leads to its working. */
  readonly linksWorkings?: boolean;
  /** Set on a public edition. */
  readonly disclosure?: DisclosureRule;
  /** The ids of the cells that only the internal edition has, so that text which quotes one prints it as suppressed. No output lists them. */
  readonly droppedCells?: ReadonlySet<string>;
}
