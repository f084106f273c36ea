import { type Finding, VitalbookError, warning } from "../base/finding.js";
import type { Progress } from "../base/progress.js";
import { listOf, plural } from "../base/words.js";
import { DEFAULT_DISCLOSURE } from "../config/config.js";
import { revealingPart } from "../disclosure/revisions.js";
import { splitsIn } from "../measures/cell.js";
import { type Change, compare, type Comparison } from "../review/compare/compare.js";
import { labelOf } from "../review/wording.js";
import { noteSeen } from "../store/last-seen.js";
import { storedFilesOf } from "../store/manifest.js";
import { listReleases, type Release } from "../store/release-store.js";
import { snapshotOfRelease, snapshotOfReport } from "../store/snapshot.js";
import { type Words, wordsOf } from "../store/words.js";
import { compile, type Compiled } from "./compile.js";
import { assertDestination, assertFitForInternal } from "./edition/destination.js";
import { type DiffResult, present } from "./diff.js";
import { printedWords } from "./printed-words.js";

interface ReviewOptions {
  readonly out: string;
  readonly year?: number;
  /** The release to compare with. By default it is the latest of the report's year, or else the latest of all. */
  readonly release?: number;
  readonly cache?: boolean;
  readonly progress?: Progress;
}

interface Reviewed {
  /** About the project's files, as a build would report them. */
  readonly findings: readonly Finding[];
  /** Absent when nothing has been approved yet. */
  readonly against?: { readonly release: Release; readonly result: DiffResult };
}

/** Marks the changes that would give a small count away to someone who holds both publications, and warns of them. */
function withSmallDifferences(comparison: Comparison, threshold: number): Comparison {
  const telling = ({ old, new: next }: Change): "numerator" | "denominator" | undefined =>
    revealingPart(old, next, threshold, comparison.new.schema);
  const reveals = (change: Change): boolean => telling(change) !== undefined;
  const revealing = comparison.changes.filter(reveals);
  if (revealing.length === 0) return comparison;
  const splits = ({ cell }: Change): number => splitsIn(cell.key).length;
  const counts = revealing.filter(({ cell }) => cell.numerator === cell.value);
  const examples = (counts.length > 0 ? counts : revealing)
    .toSorted((a, b) => splits(b) - splits(a))
    .slice(0, 2)
    .map((change) => `"${labelOf(change, comparison)}" (${change.old![telling(change)!]} to ${change.new![telling(change)!]})`);
  const seen = `In ${plural(revealing.length, "figure")} the count of events moved by less than ${threshold}, such as ${listOf(examples)}.`;
  const risk =
    "If both releases are published, subtracting one from the other reveals a small count, which --public cannot hide.";
  const remedy = "Consider holding the revision until more records have come in. The note column of changes.csv marks each one.";
  return {
    ...comparison,
    changes: comparison.changes.map((change) =>
      reveals(change) ? { ...change, note: "the difference is a small count" } : change,
    ),
    findings: [...comparison.findings, warning(`${seen} ${risk} ${remedy}`)],
  };
}

/** The release with this number, or else the latest of the report's year, or else the latest of all. */
function releaseFor({ config, report }: Compiled, asked: number | undefined): Release | undefined {
  const releases = listReleases(config.folder);
  if (asked === undefined) return releases.find(({ year }) => year === report.year) ?? releases[0];
  const release = releases.find(({ number }) => number === asked);
  if (release) return release;
  const numbers = releases.map(({ number }) => number).reverse();
  const have = numbers.length > 0 ? `The project has ${listOf(numbers, 10)}.` : "Nothing has been approved yet.";
  throw new VitalbookError(`There is no release ${asked}. ${have}`);
}

interface Compared {
  readonly release: Release;
  readonly comparison: Comparison;
  /** Mistakes in the agency's text, which must not keep the figures from being reviewed. */
  readonly slips: readonly Finding[];
}

/** Undefined when nothing has been approved yet. */
export async function compareWithRelease(
  compiled: Compiled,
  words: Words,
  asked: number | undefined,
): Promise<Compared | undefined> {
  const { config, inputs, report } = compiled;
  const release = releaseFor(compiled, asked);
  if (!release) return undefined;
  const old = snapshotOfRelease(release, report.schema);
  const { passages: sentences, errors = [] } = old.sentences ? await printedWords(compiled) : {};
  const slips = errors.map(({ message, file, line }) =>
    warning(`${message} Until then, the report cannot be built or approved.`, { file, line }),
  );
  const current = snapshotOfReport(report, "Current figures", storedFilesOf(report, { words, config, inputs }), old);
  const { threshold } = config.disclosure ?? DEFAULT_DISCLOSURE;
  return { release, comparison: withSmallDifferences(compare(old, { ...current, sentences }), threshold), slips };
}

/** Works a project's figures out afresh, and compares them with a release. */
export async function review(project: string, options: ReviewOptions): Promise<Reviewed> {
  assertFitForInternal(options.out, "review");
  const compiled = await compile(project, options);
  const { config, inputs, report } = compiled;
  assertDestination(options.out, project, inputs.files);
  const words = wordsOf(config, report);
  const compared = await compareWithRelease(compiled, words, options.release);
  const against = compared && { release: compared.release, result: await present(compared.comparison, options) };
  noteSeen(config, report, words);
  return { findings: [...compiled.findings, ...(compared?.slips ?? [])], against };
}
