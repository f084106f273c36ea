import type { Cause } from "../model/reference.js";
import type { Schema } from "../model/schema.js";
import type { ComparisonFile, OutsideFile } from "./outside-files.js";
import type { Source } from "./source.js";
import type { ChapterId, TableDeclaration } from "./table.js";
import type { Topic } from "./topics.js";

/** The settings that decide a figure, given its counts. */
export interface Methods {
  readonly method: "florida" | "nchs";
  /** A built-in standard's id, or a CSV's path as written in report.yaml. */
  readonly standard: string;
  /** A proportion, such as 0.95. */
  readonly confidence: number;
  /** For adjusted rates. `nchs` comes with `method: nchs`, unless `interval` is set. */
  readonly interval: "fay-feuer" | "tiwari" | "dobson" | "nchs";
  readonly reliability: "under-20" | "nchs-2023";
}

export interface DisclosureRule {
  /** Counts from 1 up to, but not including, this are hidden. */
  readonly threshold: number;
  readonly zeros: "show" | "hide";
  /** Counts of unknowns need no protection. Absent by default, when they have it. */
  readonly unknowns?: "show";
}

/** How the publication looks. Paths are absolute, and the files exist. */
export interface Appearance {
  readonly agency?: string;
  readonly logo?: string;
  /** Always `#rrggbb`. */
  readonly color: string;
  readonly paper: "letter" | "a4" | "legal";
  /** A Markdown file, or Markdown written in report.yaml itself. */
  readonly foreword?: { readonly file: string } | { readonly text: string };
  /** The project's own `templates/`, if it has one. */
  readonly templates?: string;
  /** The project's `text/`, if it has one. */
  readonly text?: string;
  /** `false` draws no maps. Without `file`, US states and counties are tried. `property` holds each shape's name. */
  readonly map: false | { readonly file?: string; readonly property?: string; readonly state?: string };
}

/** report.yaml with every default filled in. The rest of the program trusts it. */
export interface Config {
  /** The project folder, absolute. */
  readonly folder: string;
  readonly schema: Schema;
  readonly title?: string;
  readonly jurisdiction?: string;
  readonly year?: number;
  /** How many years the trend tables cover. */
  readonly years: number;
  readonly fictional: boolean;
  readonly sources?: readonly Source[];
  /** Whether the files that `sources` does not list are found by their names. */
  readonly findsByName: boolean;
  /** Area code -> the name to print. */
  readonly areaNames: Readonly<Record<string, string>>;
  readonly unmatchedAreas: "resident" | "non-resident";
  /** Years that look partial but are whole. */
  readonly completeYears: readonly number[];
  readonly provisionalYears: readonly number[];
  readonly methods: Methods;
  /** One line through each rate's years, or joined segments. */
  readonly trend: "linear" | "joinpoint";
  readonly pool: number;
  /** Region -> its areas, as typed. */
  readonly regions: Readonly<Record<string, readonly string[]>>;
  readonly causes: readonly Cause[];
  readonly topics: readonly Topic[];
  /** The ids that report.yaml itself declares, as against its topics. */
  readonly ownDeclarations: Readonly<Record<"dimensions" | "measures", readonly string[]>>;
  readonly chapters: readonly ChapterId[];
  readonly tables: readonly TableDeclaration[];
  /** The ids of the tables to leave out, and of those to put first in their chapters. */
  readonly omit: readonly string[];
  readonly order: readonly string[];
  readonly profiles: boolean;
  /** Files of ready-made figures. Their paths are as typed. */
  readonly comparisons: readonly ComparisonFile[];
  readonly history: readonly OutsideFile[];
  readonly appearance: Appearance;
  /** The settings that hold the agency's own words, which an approval covers. */
  readonly words: ReadonlyMap<string, string>;
  /** Set when report.yaml asks for a public edition. */
  readonly disclosure?: DisclosureRule;
  /** The folders of earlier public editions, as typed. They may name the machine, so no output has them. */
  readonly published: readonly string[];
  /** The line of report.yaml on which a setting stands, such as `lineOf("sources", 2, "file")`. */
  readonly lineOf: (...path: (string | number)[]) => number | undefined;
}

/** Notepad adds `.txt` to a name, and Windows then hides it. */
export const SETTINGS_NAME = /^report\.ya?ml(\.txt)?$/i;

/** In a project folder: what vitalbook keeps between runs. */
export const STATE_FOLDER = ".vitalbook";
/** Where a public build puts its audit, in the project folder. The audit holds the hidden counts. */
export const AUDIT_FOLDER = "disclosure-audit";
export const AUDIT_SUMMARY = "summary.txt";
/** Where a project remembers the public editions of its releases. */
export const PUBLISHED_FOLDER = "published";
/** Where a project keeps the agency's own paragraphs. */
export const TEXT_FOLDER = "text";

export const DEFAULT_COLOR = "#1f4e79";

export const DEFAULT_DISCLOSURE: DisclosureRule = { threshold: 10, zeros: "show" };

/** Where a file's settings go, for the remedy in a message. */
export const IN_SOURCES = 'under "sources" in report.yaml';

/** A header or label as a remedy must spell it, so that the setting can be pasted into report.yaml. */
export function inYaml(text: string): string {
  const line = text.replace(/\s+/g, " ");
  const isPlain = /^[\p{L}\d][\p{L}\d _./()%+-]*$/u.test(line) && !/^(true|false|null)$/i.test(line);
  return isPlain ? line : `'${line.replaceAll("'", "''")}'`;
}
