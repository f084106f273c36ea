import { readFileSync } from "node:fs";
import { packagePath } from "../../base/package.js";
import { capitalize, plural, withCommas } from "../../base/words.js";
import type { Cell } from "../../measures/cell.js";
import { datasetInWords } from "../../model/dataset.js";
import { withMinus } from "../../render/document/table.js";
import { baseStyle } from "../../render/html/style.js";
import { templateRenderer } from "../../render/html/templates.js";
import { printedLimits } from "../../report/label.js";
import type { Snapshot } from "../../store/snapshot.js";
import type { FileText } from "../../store/text-bytes.js";
import { type Change, type Comparison, hasChanges } from "../compare/compare.js";
import { type Concern, concernsOf, percentOf, significanceOf } from "../compare/concerns.js";
import type { InputChange } from "../compare/inputs.js";
import { figureText, labelOf, newYearText, signed } from "../wording.js";
import { movesView } from "./moves.js";
import { tableView } from "./table-view.js";
import { changesByTable, type LaidOut, PROFILES, type ReviewTable } from "./tables.js";
import { CHANGE_REASONS, reasonsIn, reasonText, tagger } from "./tags.js";
import { wordsView } from "./words.js";

/** How many of a list's rows are shown before it is unfolded, and how many the page holds at all. changes.csv has every one. */
const OPEN_ROWS = 15;
const MOST_ROWS = 3000;
const OTHER = "other";
/** What decides the fonts that a page needs, with the letter that an accent may belong to. */
const BEYOND_LATIN_1 = /.?[\u0100-\uffff]+/g;

const CONCERNS: Readonly<Record<Concern["id"], { title: string; about: string }>> = {
  headline: { title: "Headline figures", about: "The figures that are quoted most." },
  interval: {
    title: "Moves beyond the old interval",
    about: "The new figure lies outside the old confidence limits. The furthest out come first.",
  },
  rank: { title: "Changes of rank", about: "Leading causes that moved up or down, came in or dropped out." },
  reliability: {
    title: "Changes of reliability or status",
    about: "A figure became, or ceased to be, unreliable, incomplete or available.",
  },
  significance: {
    title: "Changes of significance",
    about: "A significant difference came or went, so the report's text may read differently.",
  },
};

const SIGNIFICANCE_WORDS: Readonly<Record<string, string>> = { higher: "higher", lower: "lower", rose: "a rise", fell: "a fall" };

/** What to print under a figure in a list, so that the row shows why it is there. */
function detailOf(cell: Cell | undefined, list: string): string {
  if (!cell) return "";
  if (list === "interval") return printedLimits(cell);
  return list === "significance"
    ? significanceOf(cell)
        .map((flag) => SIGNIFICANCE_WORDS[flag])
        .join(", ") || "not significant"
    : "";
}

function buildView({ name, release, year, disclosure }: Snapshot): object {
  const approval = release && `approved by ${release.by} on ${release.when.slice(0, 10)}`;
  return {
    name,
    about: [`${year} report`, disclosure && "public edition", approval].filter(Boolean).join(", "),
    note: release?.note ?? "",
  };
}

function inputView({ how, old, new: next }: InputChange): object {
  const { name, kind } = (next ?? old)!;
  const rows = [old?.rows, next?.rows].map((count) => (count === undefined ? "" : withCommas(count)));
  const more = (next?.rows ?? NaN) - (old?.rows ?? NaN);
  const words =
    { same: "Unchanged", unknown: "Cannot tell", renamed: `Renamed from ${old?.name}` }[how as string] ?? capitalize(how);
  const dataset = capitalize(datasetInWords(kind));
  return { name, kind: dataset, how: words, old: rows[0], new: rows[1], more: more ? signed(more, 0) : "" };
}

/** Each chapter's tables, by their places in `tables`. */
function chapterViews(
  { old, new: next }: Comparison,
  tables: readonly ReviewTable[],
): { id: string; title: string; changed: number[] }[] {
  const titles = new Map([...next.chapters, ...old.chapters].map(({ id, letter, title }) => [id, `${letter}. ${title}`]));
  return [...titles.set(PROFILES, `${capitalize(next.areaNoun)} profiles`)].flatMap(([id, title]) => {
    const own = [...tables.keys()].filter((at) => tables[at]!.chapter === id);
    const changed = own.filter((at) => tables[at]!.changes.length > 0);
    const unchanged = own.filter((at) => tables[at]!.changes.length === 0);
    const folded = `${plural(unchanged.length, "table")} with ${old.year === next.year ? "no changes" : "no revised figures"}`;
    return own.length === 0 ? [] : { id, title, changed, unchanged, folded };
  });
}

function asset(name: string): string {
  return readFileSync(packagePath(`templates/review/${name}`), "utf8").replaceAll("\r\n", "\n");
}

/** review.html: one page that needs no network, and is complete without its script. */
export function reviewHtml(comparison: Comparison, laidOut: LaidOut): FileText {
  const { old, new: next, changes, marksOnly, withNewYear, inputs, settings, findings } = comparison;
  const { tables, shown } = laidOut;
  const render = templateRenderer();
  const tags = tagger(comparison);
  const counts = changesByTable(laidOut);
  const chapters = chapterViews(comparison, tables);
  // The tables of 3,000 areas come to 50 MB. Each is turned into bytes at once, and takes the place of its comment in the page.
  const letters = new Set<string>();
  const printed = tables.map((table) => {
    const html = render("review/table", tableView(table, comparison, laidOut, tags));
    for (const run of html.match(BEYOND_LATIN_1) ?? []) letters.add(run);
    return Buffer.from(html);
  });

  const chaptersOf = (change: Change): string => (shown.get(change) ?? [OTHER]).join(" ");
  const listView = (id: string, list: readonly Change[], words: { title: string; about: string }): object => ({
    id,
    ...words,
    count: withCommas(list.length),
    open: OPEN_ROWS,
    // The filters count these too, so that they agree with the tiles.
    beyond: list
      .slice(MOST_ROWS)
      .map((change) => `${tags.tag(change)} ${chaptersOf(change)}`)
      .join(","),
    omitted: list.length > MOST_ROWS ? withCommas(list.length - MOST_ROWS) : "",
    rows: list.slice(0, MOST_ROWS).map((change, at) => ({
      later: at >= OPEN_ROWS,
      tag: tags.tag(change),
      chapters: chaptersOf(change),
      label: labelOf(change, comparison),
      old: figureText(change.old, change.new),
      new: figureText(change.new, change.old),
      oldDetail: detailOf(change.old, id),
      newDetail: detailOf(change.new, id),
      change: change.change ? withMinus(signed(change.change, Math.max(change.cell.decimals, change.old?.decimals ?? 0))) : "",
      percent: change.change && id !== "rank" && Number.isFinite(percentOf(change)) ? percentText(percentOf(change)) : "",
      reason: reasonText(change),
    })),
  });
  const unprinted = changes.filter((change) => !shown.has(change));
  const about = "Confidence limits that the tables leave out, and figures that serve only a chart, a sentence or a comparison.";
  const reasons = new Set([...changes, ...marksOnly].flatMap(reasonsIn));
  const legend = Object.entries(CHANGE_REASONS).flatMap(([id, reason]) => (reasons.has(id) ? { id, ...reason } : []));
  // A tile counts as the filter of its name does: every figure that has the reason, alone or with another.
  const tiles = legend.flatMap(({ id, label }) => {
    const count = changes.filter((change) => reasonsIn(change).includes(id)).length;
    return count > 0
      ? { id, label: /^(added|removed)$/.test(id) ? id : `reason: ${label.toLowerCase()}`, count: withCommas(count) }
      : [];
  });
  const several = changes.filter(({ reason }) => reason.includes("+")).length;

  const body = render("review/body", {
    title: next.manifest.title,
    old: buildView(old),
    new: buildView(next),
    anyChange: hasChanges(comparison),
    anyFigure: changes.length + marksOnly.length > 0,
    changed: withCommas(changes.length),
    compared: withCommas(next.cells.size - withNewYear.added + changes.filter((change) => !change.new).length),
    tablesChanged: withCommas(counts.filter((table) => table.changes > 0).length),
    tablesInAll: withCommas(counts.length),
    tiles,
    several: several > 0 ? plural(several, "figure has", "figures have") : "",
    words: wordsView(comparison),
    moves: comparison.moves.map(movesView),
    newYear: newYearText(comparison) ?? "",
    warnings: findings.map(({ message }) => message),
    internal: !old.disclosure || !next.disclosure,
    inputs: inputs.filter(({ how }) => how !== "same").map(inputView),
    sameInputs: inputs.filter(({ how }) => how === "same").map(inputView),
    settings: settings.map((setting) => ({ name: setting.name, old: setting.old ?? "not set", new: setting.new ?? "not set" })),
    concerns: concernsOf(comparison).map(({ id, changes: list }) => listView(id, list, CONCERNS[id])),
    chapters,
    other: unprinted.length > 0 && listView(OTHER, unprinted, { title: "Changes that no table prints", about }),
    chapterChoices: chapters.filter(({ changed }) => changed.length > 0),
    areaLabel: capitalize(next.areaNoun),
    places: tags.places,
    legend,
  });
  const style =
    baseStyle(next.color, [body, ...letters].join(" ")) +
    ["page.css", "tables.css", "narrow.css", "print.css"].map(asset).join("");
  const page = render("review/page", { title: next.manifest.title, style, body, script: asset("filter.js") });
  return page.split(/<!--table (\d+)-->/).map((piece, at) => (at % 2 === 0 ? Buffer.from(piece) : printed[Number(piece)]!));
}

function percentText(percent: number): string {
  return Math.abs(percent) < 0.05 ? "<0.1%" : `${withMinus(signed(percent, 1))}%`;
}
