// What the server tells the page. It is sent whole after every change, and can all be worked out again from the project folder.
import type { Finding } from "../base/finding.js";
import type { BuiltEdition, EditionName, PastRelease } from "../commands/editions.js";
import type { ColumnOffer } from "../commands/offers/columns.js";
import type { ProjectFile } from "../commands/preview/files.js";
import type { ReportView } from "../commands/preview/index.js";
import type { TableNotes } from "../store/note-status.js";

export interface Step {
  readonly step: string;
  readonly done: number;
  readonly total: number;
}

/** The long work that the user starts, one at a time. */
export type JobName = EditionName | "audit" | "approve" | "sample";

interface Job extends Partial<Step> {
  readonly name: JobName;
  readonly status: "running" | "done" | "failed" | "cancelled";
  /** Why it failed. */
  readonly findings: readonly Finding[];
}

/** The topics that are off and that the files could feed, and the unused columns that could be tables. */
export interface Offers {
  /** Of the checks that are too slow for the preview. */
  readonly findings: readonly Finding[];
  readonly topics: readonly string[];
  readonly columns: readonly (ColumnOffer & { readonly declaration: unknown })[];
}

/** What lies in the folder apart from the data. */
export interface FolderState {
  /** report.yaml as plain data. */
  readonly settings: Readonly<Record<string, unknown>>;
  readonly settingsFile: string;
  readonly notes: Readonly<Record<string, TableNotes>>;
  readonly releases: readonly PastRelease[];
  readonly editions: Readonly<Partial<Record<EditionName, BuiltEdition>>>;
  /** Of notes, releases and editions that cannot be read. */
  readonly damaged: readonly Finding[];
}

export interface State extends FolderState {
  readonly folder: string;
  readonly mostGigabytes: number;
  readonly topics: readonly { readonly id: string; readonly about: string }[];
  /** Counts the times that the folder has been read. 0 until the first is over. */
  readonly readings: number;
  /** Set while the folder is being read. */
  readonly reading?: Step;
  /** The user stopped the reading, so what is shown may be old. */
  readonly isPaused: boolean;
  readonly findings: readonly Finding[];
  readonly files?: readonly ProjectFile[];
  readonly kinds?: readonly string[];
  /** The last good report. With an error among the findings, it is older than the files. */
  readonly report?: ReportView;
  /** Undefined while the files are being looked through. */
  readonly offers?: Offers;
  /** The last audit that was run without a build, and the hash of the report that was in view then. */
  readonly audit?: { readonly hash: string; readonly summary: string; readonly findings: readonly Finding[] };
  readonly isSample: boolean;
  readonly job?: Job;
}
