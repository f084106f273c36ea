import { pause } from "../base/pause.js";
import type { DisclosureRule } from "../config/config.js";
import type { Count } from "../counts/count.js";
import type { Counts } from "../counts/counts.js";
import type { Calculator } from "../measures/calculator.js";
import type { Key } from "../measures/cell.js";
import { datasetOf, RECORDED, type Subject } from "../model/dataset.js";
import type { Report } from "../report/model.js";
import { onlyInAreaReports, partsOfSmallCounts, restsOfJurisdiction } from "./area-counts.js";
import { crossingsOf } from "./constraints/crossings.js";
import { Extents } from "./constraints/extent.js";
import { Network, type Node, type Relation } from "./constraints/network.js";
import { solveRemainders } from "./constraints/propagation.js";
import { contentsOfEarlier, dimensionsOfChanges, type EarlierEdition, hiddenCountsIn } from "./figures/earlier-edition.js";
import { type Contents, countsOf, type EditionModel, modelOf } from "./figures/edition.js";
import type { Figure, Statement } from "./figures/figure.js";
import { microdataOf } from "./microdata/matching.js";
import type { Microdata } from "./microdata/microdata.js";
import { publicLayout, tablesOf } from "./redaction/public-tables.js";
import { mustHide } from "./small-counts.js";
import { headlinesOf } from "./suppression/prices.js";

/** All that a reader has of this edition and of the earlier ones, as functions of the counts, and the events behind those counts. */
export interface Publication {
  readonly rule: DisclosureRule;
  /** Set if this edition is one area's own report. */
  readonly area?: string;
  readonly earlier: readonly EarlierEdition[];
  readonly network: Network;
  /** The sums among the printed counts and their remainders, and those of them that the true counts break. */
  readonly relations: readonly Relation[];
  readonly broken: ReadonlySet<Relation>;
  /** The counts that some edition has a place for, shown or not. */
  readonly printed: ReadonlySet<Node>;
  /** The nodes before this one are those, and what adding and subtracting them gives. The rest only lie behind figures. */
  readonly firstUnderlying: number;
  /** Those that only areas' own reports have. Of these, a reader does not know which of the hidden ones are zero. */
  readonly ofAreas: ReadonlySet<Node>;
  /** Those of the latter that are part of a small count. */
  readonly withinSmall: ReadonlySet<Node>;
  /** The counts behind a mean. Hiding the mean does not protect them, since the means of a whole and its other parts give it back. */
  readonly behindMeans: ReadonlySet<Node>;
  /** By node: its true count. */
  readonly values: Float64Array;
  /** The counts that the events do not add up to, as when files disagree. */
  readonly unmatched: readonly Node[];
  readonly datasets: readonly Microdata[];
  /** This edition's figures, and then what the earlier ones printed. */
  readonly figures: readonly Figure[];
  readonly headlines: ReadonlySet<string>;
  readonly statements: readonly Statement[];
  /** This edition's statements, by a list's `rankedBy` or by a count in the appendix on data quality. */
  readonly statementOf: EditionModel["statementOf"];
  /** What the earlier editions printed that today's declarations cannot work out again. */
  readonly leftOut: readonly { readonly edition: string; readonly keys: readonly Key[] }[];
  /** By earlier edition, the dimensions that split a count which has changed since. */
  readonly changedBy: ReadonlyMap<string, ReadonlySet<string>>;
  /** The counts that an earlier edition hid, each with the highest threshold among those that did. */
  readonly hiddenBefore: ReadonlyMap<Node, number>;
}

export async function publicationOf(
  report: Report,
  calculator: Calculator,
  rule: DisclosureRule,
  earlier: readonly EarlierEdition[],
): Promise<Publication> {
  const { counts } = calculator;
  const editions = [contentsOf(report, rule)];
  const leftOut: Publication["leftOut"][number][] = [];
  for (const edition of earlier) {
    const { contents, unworkable } = await contentsOfEarlier(edition, calculator, report.regions);
    editions.push(contents);
    if (unworkable.length > 0) leftOut.push({ edition: edition.name, keys: unworkable });
  }

  const given = editions.flatMap(countsOf);
  const network = new Network(new Extents(report.schema, (field) => counts.values(field)), repeatedSubjects(given, counts));
  const printed = new Set<Node>();
  for (const count of given) {
    printed.add(network.nodeOf(count));
    await pause();
  }
  for (const count of crossingsOf(given, counts)) network.nodeOf(count);
  const relations = await network.findRelations();
  const broken = solveRemainders(network.nodes, relations);
  const ofJurisdiction = editions.filter(({ area }) => area === undefined);
  const theirs = ofJurisdiction.length < editions.length ? ofJurisdiction.flatMap(countsOf) : undefined;
  const ofAreas = theirs ? await onlyInAreaReports(network, [...theirs, ...crossingsOf(theirs, counts)]) : new Set<Node>();
  for (const sum of restsOfJurisdiction(network, ofAreas, rule.threshold)) relations.push(sum);
  const firstUnderlying = network.nodes.length;

  const models: EditionModel[] = [];
  const hiddenBefore = new Map<Node, number>();
  for (const edition of editions) {
    const firstId = models.reduce((sum, model) => sum + model.figures.length, 0);
    models.push(await modelOf(edition, network, counts, firstId));
    for (const node of hiddenCountsIn(edition).map((count) => network.nodeOf(count)))
      hiddenBefore.set(node, Math.max(edition.rule.threshold, hiddenBefore.get(node) ?? 0));
  }

  const { datasets, sums } = await microdataOf(network, counts);
  const values = Float64Array.from(network.nodes, (node) => node.value ?? sums[node.id]!);
  const figures = models.flatMap((model) => model.figures);
  return {
    rule,
    area: report.area,
    earlier,
    network,
    relations,
    broken,
    printed,
    firstUnderlying,
    ofAreas,
    withinSmall: partsOfSmallCounts({ ofAreas, printed, relations, values, rule }),
    behindMeans: new Set(figures.flatMap(({ cell, inexact }) => (cell.working!.formula === "mean" ? inexact : []))),
    values,
    unmatched: network.nodes.filter(({ id }) => values[id] !== sums[id]),
    datasets,
    figures,
    headlines: headlinesOf(report),
    statements: models.flatMap(({ statements }) => statements),
    statementOf: models[0]!.statementOf,
    leftOut,
    changedBy: new Map(editions.slice(1).map((contents) => [contents.name!, dimensionsOfChanges(contents)])),
    hiddenBefore,
  };
}

function contentsOf(report: Report, rule: DisclosureRule): Contents {
  // A list of leading causes ends where the counts become small, so the rest of it is no part of the edition.
  const { cells } = publicLayout(report, report.cells, ([own]) => !mustHide(own!.value, rule));
  return {
    year: report.year,
    area: report.area,
    rule,
    methods: report.methods,
    cells: new Map([...cells.values()].map((cell) => [cell, cell])),
    lists: tablesOf(report).flatMap(({ rows, columns }) =>
      [...rows, ...columns].flatMap(({ rankedBy }) => (rankedBy ? [rankedBy] : [])),
    ),
    shares: [...new Set(report.quality.shares.flatMap(({ counts }) => (counts ? [counts.events, counts.total] : [])))],
  };
}

/** Where nobody crosses a border, a reader can see that recorded events repeat resident ones. */
function repeatedSubjects(given: readonly Count[], counts: Counts): Set<Subject> {
  const repeats = ({ subject, filter, value }: Count): boolean => counts.count(datasetOf(subject), filter).value === value;
  return new Set(RECORDED.filter((subject) => given.every((count) => count.subject !== subject || repeats(count))));
}
