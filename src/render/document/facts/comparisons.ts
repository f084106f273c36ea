// What templates/prose/comparisons.hbs can say of other places and of targets.
import { listOf } from "../../../base/words.js";
import type { Cell } from "../../../measures/cell.js";
import { describeGroup } from "../../../report/label.js";
import type { Comparison, Report } from "../../../report/model.js";
import { currentTarget, figuresBeside, isOutside, sourceNote } from "../../../report/outside/lookup.js";
import { betterSide, meetsTarget, testAgainst } from "../../../report/outside/verdicts.js";
import { unusualUnknowns } from "../../../report/unknown-jumps.js";
import { unknownInWords } from "../bounds.js";
import { type Facts, printed, reference } from "./quote.js";
import { cellAt, cellsOf, higherOrLower, measureOf, type Shown, shown } from "../lookup.js";
import { causeName, inSentence, measureNoun, nameInSentence, placeInSentence } from "../wording.js";

/** The first of each that can be compared gets a sentence. */
const HEADLINES = [
  ["fertility-rate", "crude-birth-rate"],
  ["percent-low-birth-weight"],
  ["age-adjusted-death-rate", "crude-death-rate"],
  ["life-expectancy"],
  ["infant-mortality-rate"],
];

const SUBJECTS: Readonly<Record<string, string>> = {
  "life-expectancy": "life expectancy at birth",
  "percent-low-birth-weight": "the share of babies born with low birth weight",
  "percent-very-low-birth-weight": "the share of babies born with very low birth weight",
  "percent-preterm": "the share of babies born preterm",
  "ypll-rate": "the rate of years of potential life lost before 75",
};

function subjectOf(report: Report, { key }: Cell): string {
  const measure = SUBJECTS[key.measure] ?? `the ${measureNoun(measureOf(report, key.measure))}`;
  const [cause] = describeGroup({ cause: key.cause }, report);
  const group = describeGroup({ ...key, cause: undefined }, report);
  return `${measure}${cause ? ` for ${nameInSentence(causeName(report, key.cause))}` : ""}${group.length > 0 ? ` (${group.join(", ")})` : ""}`;
}

/** A figure with its caveats, and with or without its unit. */
function quotedFigure(report: Report, cell: Cell, withUnit: boolean = false): string {
  const { value, unit } = printed(report, cell, `${cell.flags.includes("rounded") ? "about " : ""}${cell.display}`);
  const caveats = (["unreliable", "incomplete", "provisional", "estimated"] as const).filter(
    (flag) => cell.flags.includes(flag) && !(flag === "incomplete" && cell.bound?.slight),
  );
  const unknown = report.cells.get(cell.id) === cell && unusualUnknowns(report, cell);
  const aside = [listOf(caveats), unknown && `more records than usual have ${unknownInWords(report, unknown)}`].filter(Boolean);
  return [value, withUnit && unit, aside.length > 0 && `(${aside.join("; ")})`].filter(Boolean).join(" ");
}

/** The first table that prints a comparison beside this figure. */
function tableFor(report: Report, own: Cell): Facts | undefined {
  const tables = report.chapters
    .flatMap((chapter) => chapter.tables)
    .filter((table) => table.rows.some((row) => row.cells.includes(own.id)));
  const beside = (cell: Cell): boolean =>
    isOutside(cell) && cell.comparison !== undefined && cell.key.measure === own.key.measure;
  return reference(tables.find((table) => cellsOf(report, table).some(beside)) ?? tables[0]);
}

/** The two places' figures in the latest year that both have. */
function against(report: Report, comparison: Comparison, latest: Shown): Facts | undefined {
  const pairs = figuresBeside(report, comparison, latest.key).flatMap((other) => {
    const own = shown(other) && Number(other.key.period) <= report.year ? shown(report.cells.get(other.id)) : undefined;
    return own ? { own, other } : [];
  });
  if (pairs.length === 0) return undefined;
  const { own, other } = pairs.at(-1)!;
  // An area was tested against its jurisdiction with the counts, and the sentence must agree with the table's marks.
  const verdict = comparison.isJurisdiction
    ? own.comparedWith?.jurisdiction && (higherOrLower(own) ?? "alike")
    : unusualUnknowns(report, own)
      ? undefined
      : testAgainst(own, other, report.methods.confidence);
  const close = own.display === other.display;
  return {
    name: inSentence(comparison.name),
    value: quotedFigure(report, other),
    earlier: own === latest ? undefined : { year: own.key.period, value: quotedFigure(report, own) },
    side: verdict === "alike" || close ? undefined : verdict,
    alike: verdict === "alike",
  };
}

function placeFacts(report: Report, places: readonly Comparison[]): Facts | undefined {
  const factsFor = (measure: string): { used: Comparison[]; facts: Facts }[] => {
    const own = shown(cellAt(report, { measure }));
    const others = own ? places.map((comparison) => against(report, comparison, own)) : [];
    if (!own || !others.some(Boolean)) return [];
    // The tests make one sentence, straight after our own figure, so that "That" cannot be read as another place's.
    const tested = others.filter((other) => other && !other.earlier && (other.side || other.alike));
    const untested = others.filter((other) => other && !tested.includes(other));
    const facts = { subject: subjectOf(report, own), amount: quotedFigure(report, own, true), table: tableFor(report, own) };
    return [{ used: places.filter((_, at) => others[at]), facts: { ...facts, tested, others: untested } }];
  };
  const headlines = HEADLINES.flatMap((measures) => measures.flatMap(factsFor).slice(0, 1));
  // A place that has none of the usual rates is still compared, by those that it has.
  const unmentioned = places.filter((place) => !headlines.some(({ used }) => used.includes(place)));
  const rest = unmentioned.length === 0 ? [] : report.measures.flatMap(({ id }) => factsFor(id));
  const rates = [...headlines, ...rest.filter(({ used }) => used.some((place) => unmentioned.includes(place))).slice(0, 3)];
  const used = places.filter((place) => rates.some((rate) => rate.used.includes(place)));
  if (used.length === 0) return undefined;
  return {
    names: listOf(used.map(({ name }) => inSentence(name))),
    rates: rates.map(({ facts }) => facts),
    sources: used.map(({ name, source }) => sourceNote(`Source for ${inSentence(name)}`, source)).join(" "),
  };
}

function targetFacts(report: Report, comparison: Comparison): Facts[] {
  const rates = [...comparison.cells.values()].flatMap((target): Facts[] => {
    const own = shown(cellAt(report, { ...target.key, period: String(report.year) }));
    if (!own || currentTarget(report, comparison, target.key) !== target) return [];
    const [met, side] = [meetsTarget(report, own, target, comparison), betterSide(target, comparison)];
    const goal = printed(report, target, target.display).value + (side ? ` or ${side === "lower" ? "less" : "more"}` : "");
    const amount = quotedFigure(report, own, true);
    return [
      {
        subject: subjectOf(report, own),
        amount,
        goal,
        by: target.key.period,
        met,
        missed: met === false,
        table: tableFor(report, own),
      },
    ];
  });
  return rates.length === 0
    ? []
    : [{ name: comparison.name, rates, source: sourceNote("Source of the targets", comparison.source) }];
}

export function comparisonFacts(report: Report): Facts {
  const { comparisons = [] } = report;
  return {
    place: placeInSentence(report),
    year: report.year,
    places: placeFacts(
      report,
      comparisons.filter(({ target }) => !target),
    ),
    targets: comparisons.filter(({ target }) => target).flatMap((comparison) => targetFacts(report, comparison)),
  };
}
