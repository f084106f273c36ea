import { formatISO } from "date-fns/formatISO";
import { type Finding, VitalbookError } from "../base/finding.js";
import type { Progress } from "../base/progress.js";
import { listOf } from "../base/words.js";
import { DEFAULT_DISCLOSURE } from "../config/config.js";
import { loadConfig } from "../config/load.js";
import { smallCountFigures } from "../disclosure/small-counts.js";
import { approvalOf } from "../review/approval.js";
import { compareInputs, compareSettings } from "../review/compare/inputs.js";
import { correctionsSince } from "../review/corrections.js";
import { inputText, wordsText } from "../review/wording.js";
import { errataCsv } from "../store/errata.js";
import { ERRATA, formatOf, MANIFEST, SENTENCES, textHash } from "../store/format.js";
import { lastSeen, type Seen, seenIn } from "../store/last-seen.js";
import { storedFilesOf } from "../store/manifest.js";
import { openComments } from "../store/note-status.js";
import { listReleases, storeRelease } from "../store/release-store.js";
import { readNotes } from "../store/review-notes.js";
import { sentencesJson } from "../store/sentences.js";
import { snapshotOfReport } from "../store/snapshot.js";
import { changedWords, type Words, wordsOf } from "../store/words.js";
import { compile } from "./compile.js";
import { printedWords } from "./printed-words.js";

interface ApproveOptions {
  readonly by: string;
  readonly note?: string;
  readonly now?: Date;
  readonly progress?: Progress;
}

interface Approved {
  readonly number: number;
  /** Inside the project folder. */
  readonly folder: string;
  readonly year: number;
  readonly figures: number;
  /** False when the latest release was already this very approval, and nothing was written. */
  readonly stored: boolean;
  readonly errata?: { readonly since: number; readonly figures: number };
  /** The release that has the same figures, when only the words are new. */
  readonly sameFiguresAs?: number;
  readonly small: { readonly threshold: number; readonly figures: number };
  /** The warnings that stood when the figures were signed, as a build would report them. */
  readonly findings: readonly Finding[];
  /** How many of the reviewers' comments were not resolved. */
  readonly openComments: number;
}

/** Nobody may sign figures that they have not had the chance to see. */
function assertSeen(seen: Seen, current: Seen): void {
  const files = compareInputs(seen.inputs, current.inputs).filter(({ how }) => how !== "same");
  const settings = compareSettings(seen.settings, current.settings).map(
    ({ name }) => `the setting ${name.split(".")[0]} changed`,
  );
  if (current.configured !== seen.configured && current.configured !== seen.year) settings.push("the setting year changed");
  const changes = [...new Set([...files.map(inputText), ...settings])];
  if (changes.length === 0 && seen.results === current.results) return;
  const what =
    changes.length > 0
      ? `inputs have changed since the last build or review: ${listOf(changes, 4)}`
      : "figures are not those of the last build or review";
  throw new VitalbookError(`The ${what}. Nothing was approved. Run "vitalbook review", look at what moved, and then approve.`);
}

/** The same goes for words. */
function assertWordsSeen(seen: Seen, words: Words): void {
  const changes = changedWords(seen.words ?? [], words);
  if (changes.length === 0) return;
  const what = seen.words
    ? `The words have changed since the last build or review: ${wordsText(changes)}`
    : "The last build or review was made by an earlier vitalbook, which did not note the words";
  throw new VitalbookError(`${what}. Nothing was approved. Run "vitalbook review", read the words, and then approve.`);
}

/** Stores the figures and the words of the last build or review as the next release. */
export async function approve(project: string, options: ApproveOptions): Promise<Approved> {
  const [by, note] = [options.by.trim(), options.note?.trim() || undefined];
  if (by === "")
    throw new VitalbookError('--by is empty. Give the name of the person who approves, such as --by "State Registrar".');
  const { folder, disclosure = DEFAULT_DISCLOSURE } = loadConfig(project);
  const releases = listReleases(folder);
  const seen = lastSeen(folder);
  if (!seen)
    throw new VitalbookError(
      'There is nothing to approve yet. Run "vitalbook build" or "vitalbook review", look at the figures, and then approve.',
    );
  const compiled = await compile(folder, { year: seen.year, progress: options.progress });
  const { config, inputs, report, findings } = compiled;
  const words = wordsOf(config, report);
  assertWordsSeen(seen, words);
  assertSeen(seen, seenIn(config, report, words));
  const { passages, errors } = await printedWords(compiled);
  if (!passages) throw new VitalbookError(errors);

  const files = storedFilesOf(report, { words, config, inputs });
  const about = {
    year: report.year,
    figures: report.cells.size,
    small: { threshold: disclosure.threshold, figures: smallCountFigures(report, disclosure.threshold) },
    findings,
    openComments: openComments(readNotes(folder).notes).length,
  };
  const [latest] = releases;
  if (latest && latest.files[MANIFEST] === textHash(files.get(MANIFEST)!) && latest.by === by && latest.note === note) {
    return { ...about, number: latest.number, folder: latest.stored.name, stored: false };
  }

  const earlier = releases.find(({ year }) => year === report.year);
  const corrections = earlier ? correctionsSince(earlier, snapshotOfReport(report, "current", files)) : [];
  const errata =
    earlier && corrections.length > 0
      ? { since: earlier.errata_since ?? earlier.number, figures: corrections.length }
      : undefined;
  if (errata) files.set(ERRATA, errataCsv(corrections, report.schema));
  files.set(SENTENCES, sentencesJson(passages, formatOf(report)));
  const { sameFiguresAs } = approvalOf(config, report, words);
  const number = (latest?.number ?? 0) + 1;
  const when = formatISO(options.now ?? new Date());
  const approval = { number, year: report.year, by, when, note, errata_since: errata?.since };
  return { ...about, number, folder: storeRelease(folder, files, approval), stored: true, errata, sameFiguresAs };
}
