import { listOf, plural, withCommas } from "../base/words.js";
import type { Cell, Status } from "../measures/cell.js";
import { describeKey, printedLimits } from "../report/label.js";
import { formatNumber } from "../stats/rounding.js";
import type { ChangedWords } from "../store/words.js";
import { type Change, type Comparison, hasNewWords } from "./compare/compare.js";
import { type Concern, concernsOf } from "./compare/concerns.js";
import type { InputChange } from "./compare/inputs.js";
import { movesText } from "./moves/file-moves.js";

export const STATUS_WORDS: Readonly<Record<Status, string>> = {
  ok: "reliable",
  unreliable: "unreliable",
  incomplete: "incomplete",
  suppressed: "suppressed",
  "not-available": "not available",
  "not-applicable": "not applicable",
};

export function signed(value: number, decimals: number): string {
  const text = formatNumber(value, decimals);
  return value > 0 && /[1-9]/.test(text) ? `+${text}` : text;
}

/** A changed figure in words, such as "Crude death rate, Alder, 2019". */
export function labelOf(change: Change, comparison: Comparison): string {
  return describeKey(change.cell.key, change.new ? comparison.new : comparison.old);
}

/** A figure as printed, with its limits or its status where they are what sets it apart from `other`. */
export function figureText(cell: Cell | undefined, other: Cell | undefined): string {
  if (!cell) return "none";
  if (cell.display === "") return STATUS_WORDS[cell.status];
  const limits = other?.display === cell.display && printedLimits(other) !== printedLimits(cell) ? printedLimits(cell) : "";
  const status = other && other.status !== cell.status && cell.status !== "ok" ? STATUS_WORDS[cell.status] : "";
  const details = [limits, status, cell.step !== undefined && "rounded"].filter(Boolean).join(", ");
  return details ? `${cell.display} (${details})` : cell.display;
}

/** How many changes have each reason, the commonest first. */
function reasonCounts(changes: readonly Change[]): [reason: string, count: number][] {
  const counts = new Map<string, number>();
  for (const { reason } of changes) counts.set(reason, (counts.get(reason) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1]);
}

export function inputText({ how, old, new: next }: InputChange): string {
  const { name, kind } = (next ?? old)!;
  // One file may be read as deaths and as population, and be dropped as only one of them.
  return how === "renamed"
    ? `${old!.name} renamed to ${name}`
    : how === "changed"
      ? `${name} changed`
      : `${name} ${how} as ${kind}`;
}

/** "text/deaths.md (added) and title". */
export function wordsText(changes: readonly ChangedWords[]): string {
  return listOf(
    changes.map(({ name, how }) => (how === "changed" ? name : `${name} (${how})`)),
    4,
  );
}

export function newYearText({ old, new: next, withNewYear }: Comparison): string | undefined {
  if (old.year === next.year) return undefined;
  const opening = `${next.year > old.year ? "New report year" : "Earlier report year"}: ${next.year}, in place of ${old.year}.`;
  const figures = `${plural(withNewYear.added, "figure")} came with it and ${withCommas(withNewYear.removed)} went, and they are not listed.`;
  return `${opening} ${figures} The years that both reports cover are compared.`;
}

const CONCERN_WORDS: Readonly<Record<Exclude<Concern["id"], "headline">, string>> = {
  interval: "moved beyond the old interval",
  rank: "changed rank",
  reliability: "changed in reliability or status",
  significance: "changed in significance",
};

/** The most files whose years and areas the terminal lists. The page has them all. */
const MOST_FILES = 6;

/** How many generated sentences read differently, if any do. */
export function sentencesText({ printed = [] }: Comparison["words"]): string | false {
  const sentences = printed.reduce((sum, { edits }) => sum + edits.length, 0);
  return sentences > 0 && `${plural(sentences, "generated sentence reads", "generated sentences read")} differently.`;
}

function wordLines({ old, new: next, words }: Comparison): (string | false)[] {
  const { own } = words;
  const unrecorded = !own && old.release && !old.manifest.words && next.manifest.words?.length;
  return [
    Boolean(own?.length) && `Your own words changed: ${wordsText(own!)}.`,
    Boolean(unrecorded) && `${old.name} did not record your own words, so they were not compared. The next release will.`,
    sentencesText(words),
  ];
}

/** A few lines for the terminal. */
export function summaryOf(comparison: Comparison): string[] {
  const { old, new: next, changes, marksOnly, withNewYear, inputs, moves, settings } = comparison;
  const files = [...new Set(inputs.filter(({ how }) => how !== "same" && how !== "unknown").map(inputText))];
  const concerns = concernsOf(comparison);
  const others = concerns.flatMap(({ id, changes }) =>
    id === "headline" ? [] : `${withCommas(changes.length)} ${CONCERN_WORDS[id]}`,
  );
  const headlines = (concerns.find(({ id }) => id === "headline")?.changes ?? []).slice(0, 5).map((change) => {
    const move = `${figureText(change.old, change.new)} -> ${figureText(change.new, change.old)}`;
    return `  ${labelOf(change, comparison)}: ${move} (${change.reason})`;
  });
  const compared = plural(next.cells.size - withNewYear.added, "figure");
  const reasons = reasonCounts(changes).map(([reason, count]) => `${reason} ${withCommas(count)}`);
  const lines = [
    newYearText(comparison),
    changes.length > 0
      ? `${plural(changes.length, "figure")} changed: ${reasons.join(", ")}.`
      : `${hasNewWords(comparison) ? "No figure changed" : "No changes"}${old.year === next.year ? "" : " in those years"}: ${compared} compared.`,
    ...headlines,
    others.length > 0 && `Look first at: ${others.join("; ")}.`,
    marksOnly.length > 0 && `${plural(marksOnly.length, "unchanged figure has", "unchanged figures have")} other marks.`,
    ...wordLines(comparison),
    files.length > 0 && `Inputs: ${listOf(files, 4)}.`,
    ...moves.slice(0, MOST_FILES).map((file) => `  ${movesText(file)}`),
    moves.length > MOST_FILES && `  The review page has ${plural(moves.length - MOST_FILES, "more file")}.`,
    settings.length > 0 && `Settings that differ: ${listOf([...new Set(settings.map(({ name }) => name.split(".")[0]!))], 6)}.`,
  ];
  return lines.filter((line) => typeof line === "string");
}
