import type { Band } from "./band.js";
import type { Dataset } from "./dataset.js";
import type { CodeSet } from "./icd10.js";

export const UNKNOWN = "unknown";
/** As `area`, someone who lives elsewhere. As `area_recorded`, an event that happened elsewhere. */
export const NON_RESIDENT = "non-resident";
/** In a key, a dimension that the figure is not split by. */
export const ALL = "all";

/** A column of a tally: `year`, `area_recorded`, or the id of any dimension but `region`. */
export type Field = string;

/** The field that says which of the project's lists of codes a death certificate mentions. */
export const MULTIPLE_CAUSES = "multiple_causes";

/** What the files write for each of our values. A value may be UNKNOWN, and what they write may be a range of numbers. */
export type Recode = readonly (readonly [ours: string, theirs: readonly string[]])[];

export interface HeaderCodes {
  readonly header: string;
  readonly recode: Recode;
  /** Before this year they meant something else. */
  readonly fromYear?: number;
  /** Other files use the header too, with codes of their own. */
  readonly nchsOnly?: boolean;
}

/** The parsers in input/values/ for cells that need more than their dimension's categories or bands to be understood. */
export type ParserName = "sex" | "race" | "ethnicity" | "marriage" | "age" | "weight" | "weeks" | "plurality" | "icd10";

/** A large class of events, as a category, a band or ICD-10 codes, with a low estimate of its share of them. */
export type UsualShare = { readonly share: number } & (
  { readonly category: string } | { readonly band: Band } | { readonly icd10: string; readonly name: string }
);

/** Something that people or events are classified by. It is plain data, so that it can go to a worker and into a cache key. */
export interface Dimension {
  /** Its name in report.yaml, and its column in results.csv. */
  readonly id: string;
  readonly kind: "places" | "categories" | "bands" | "codes" | "mentions";
  readonly datasets: readonly Dataset[];
  /** In lower case, as in the middle of a sentence. */
  readonly title: string;
  /** Follows a band, as in "under 2,500 grams". */
  readonly unit?: string;
  /** The label of its total row. By default "Total". */
  readonly totalLabel?: string;
  /** In a table of births or fetal deaths it describes the mother, and headings say so. */
  readonly ofMother?: boolean;
  /** What its values look like, for `explain --help`. By default its categories. */
  readonly hint?: string;

  /** In printing order. Without them, the categories are whichever the files have, and may differ between sources and years. */
  readonly categories?: readonly string[];
  /** The rows of a table that lists none of its own. */
  readonly bands?: readonly Band[];
  /** Labels for bands that have names, by their spelling in results.csv. */
  readonly bandNames?: Readonly<Record<string, string>>;

  /** Patterns for its header, best first, in lower case and without spaces or "of". By default its id. */
  readonly headers?: readonly string[];
  /** What `columns` in report.yaml calls it, if not by its id. */
  readonly column?: string;
  /** Further columns that its value may be worked out from. */
  readonly otherColumns?: readonly string[];
  /** Without one, a cell is read as one of the categories, or as a number or a range of numbers. */
  readonly parser?: ParserName;
  /** A value that shows how one is written, for when a cell cannot be read. */
  readonly example?: string;
  /** The numbers that can be real, both ends included. */
  readonly possible?: readonly [least: number, most: number];
  /** The numbers by which registries say "unknown". */
  readonly unknownCodes?: readonly number[];
  /** About how many values a tally has of it, which decides what is tallied together. By default, its categories or bands, or 3. */
  readonly size?: number;

  /** A table of counts that does not span this leaves some people out. */
  readonly usualSpan?: Band;
  /** A minority that is often tabulated alone. A table of `least` events or more, all of them inside it, is such a selection. */
  readonly minority?: { readonly band: Band; readonly least: number };
  /** A table of counts that has no row for these classes gets a warning. By default, its categories or bands. */
  readonly usualShares?: readonly UsualShare[];

  /** It comes from report.yaml or a topic. */
  readonly declared?: boolean;
  /** No figure is split by it, so it has no key column. */
  readonly keyless?: boolean;
  /** Each of its categories lies inside one category of this dimension. */
  readonly within?: string;
  /** Only an infant's death record has it, so its unknowns are judged among infants. */
  readonly ofInfants?: boolean;
  /** Its headers as a declaration writes them, best first. One of our own names, such as `mother_age`, stands for that column. */
  readonly writtenHeaders?: readonly string[];
  readonly recode?: Recode;
  /** Codes that hold only under one header. */
  readonly codes?: readonly HeaderCodes[];
  /** It is read from the month of the event. */
  readonly ofMonth?: boolean;
  /** Headers of an earlier date. Without a column of its own, it is the completed years from then to the event. */
  readonly since?: readonly string[];
  /** A measure takes its mean. */
  readonly averaged?: boolean;
  /** For MULTIPLE_CAUSES, the lists of codes that some cause asks about. */
  readonly mentioned?: readonly CodeSet[];
  /** What differs in one dataset. */
  readonly in?: Partial<Record<Dataset, Partial<Omit<Dimension, "id" | "kind" | "datasets" | "in">>>>;
}
