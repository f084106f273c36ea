import { allCauses } from "../config/causes.js";
import { measuresOf } from "../measures/catalog/index.js";
import { AVERAGE_CHANGE, SEGMENT_CHANGE } from "../measures/catalog/trends.js";
import type { Measure } from "../measures/measure.js";
import { settingsOf } from "./settings.js";
import { type Finding, warning } from "../base/finding.js";
import { listOf, plural, uncapitalize } from "../base/words.js";
import { sharesOf } from "../counts/checks/unknowns.js";
import type { Inputs } from "../input/tally.js";
import type { Cell } from "../measures/cell.js";
import { withSignificance } from "../measures/significance.js";
import { ALL } from "../model/dimension.js";
import { filterLabels } from "../model/filter.js";
import type { Context } from "./context.js";
import { describeGroup } from "./label.js";
import type { Chapter, Report, Table } from "./model.js";
import { groupsOf } from "./notes/footnotes.js";
import { omissionsOf } from "./notes/omissions.js";
import { technicalNotesOf } from "./notes/technical-notes.js";
import { uncountableCauses } from "./notes/uncountable-causes.js";
import { unlistedCauses } from "./notes/unlisted-causes.js";
import { unprintedParts } from "./notes/unprinted-parts.js";
import { unprintedSelections } from "./notes/unprinted-selections.js";
import { CHAPTERS } from "./plan/chapters.js";
import type { TablePlan } from "./plan/plan.js";
import { numbered } from "./table-order.js";
import { cellsIn, informs } from "./tables/grid.js";
import { tooFewYearsForJoinpoints, withJoinpoints } from "./tables/joinpoints.js";
import { normalBirths } from "./tables/normal-birth.js";
import { profilesOf } from "./tables/profiles.js";
import { fittedGrid } from "./tables/table.js";

/** Fills the planned tables with cells, and makes the one report model that every output reads. */
export async function assembleReport(
  plans: readonly TablePlan[],
  inputs: Inputs,
  context: Context,
): Promise<{ report: Report; findings: Finding[] }> {
  const { config, scope, calculator } = context;
  // Tables under `omit` are filled too, so that leaving one out neither brings back another nor passes for a lack of data.
  const [cells, unprinted, fedTables] = [new Map<string, Cell>(), new Map<string, Cell>(), new Set<string>()];
  const isNew = (cell: Cell): boolean => informs(cell) && !cells.has(cell.id) && !unprinted.has(cell.id);
  const isWanted = (id: string): boolean => !config.omit.includes(id);
  // Deliveries are given for the whole jurisdiction only.
  const normal =
    config.chapters.includes("births") && scope.area === undefined && isWanted("normal-births")
      ? await normalBirths(inputs.deliveries, { ...scope, methods: config.methods, schema: config.schema })
      : undefined;
  const findings = [...(normal?.findings ?? [])];

  const chapters = config.chapters.flatMap((id): Chapter[] => {
    const tables: Omit<Table, "number">[] = [];
    for (const plan of plans.filter(({ chapter }) => chapter === id)) {
      const grid = fittedGrid(plan, context);
      const figures = grid ? cellsIn(grid) : [];
      if (plan.own !== undefined && isWanted(plan.id)) findings.push(...unprintedParts(plan, context, inputs.files));
      // A built-in table that lost its columns for lack of data would only repeat an earlier table, so it is left out.
      // So would most tables by area, in one area's report.
      const mayRepeat = plan.own === undefined && (plan.columns || plan.topic || plan.rowOf);
      if (!grid || (mayRepeat && !figures.some(isNew))) continue;
      fedTables.add(plan.id);
      // A joinpoint trend takes the place of its straight line.
      if (!isWanted(plan.id) || config.trend === "joinpoint") for (const cell of figures) unprinted.set(cell.id, cell);
      if (!isWanted(plan.id)) continue;
      const filled = withJoinpoints(grid, cells, context);
      for (const cell of filled.cells) cells.set(cell.id, cell);
      tables.push(...filled.tables);
    }
    if (id === "births" && normal) {
      for (const cell of normal.cells) cells.set(cell.id, cell);
      tables.push(normal.table);
    }
    const { letter, title } = CHAPTERS[id];
    return tables.length === 0 ? [] : [{ id, letter, title, tables: numbered(tables, letter, config.order) }];
  });
  const profiles = config.profiles ? profilesOf(context, cells) : [];
  const known = context.whole ? new Map([...context.whole, ...cells]) : cells;
  const all = [...cells.values()].map((cell) => withSignificance(cell, known, calculator));
  const fed = [...all, ...[...unprinted.values()].filter(({ id }) => !cells.has(id))];
  findings.push(...methodFindings(all, context), ...unlistedCauses(context), ...unprintedSelections(fed, context));
  findings.push(...uncountableCauses(config), ...tooFewYearsForJoinpoints(context));

  for (const cell of [...all, ...testedAgainst(all, context)]) cells.set(cell.id, cell);
  const used = new Set(all.filter(informs).map((cell) => cell.key.measure));
  // Whether any trend has a joinpoint tells of the counts, so the appendix defines a segment either way.
  if (used.has(AVERAGE_CHANGE.id)) used.add(SEGMENT_CHANGE.id);
  const wanted = plans.filter(({ id }) => isWanted(id));
  const distributed = new Map(wanted.flatMap((plan) => plan.measures.filter(({ over }) => over)).map((each) => [each.id, each]));
  const measures = measuresOf(config.schema)
    .filter((measure) => used.has(measure.id))
    .map((measure) =>
      measure.requires && distributed.has(measure.id) ? inBothSenses(measure, distributed.get(measure.id)!) : measure,
    );
  const causes = new Set(all.map((cell) => cell.key.cause));
  const fedMeasures = new Set(fed.filter(informs).map((cell) => cell.key.measure));
  const report: Report = {
    ...scope,
    schema: config.schema,
    title: config.title ?? (scope.jurisdiction === undefined ? "Vital Statistics" : `${scope.jurisdiction} Vital Statistics`),
    areaCodes: inputs.areaCodes,
    causes: Object.fromEntries(allCauses(config).flatMap((cause) => (causes.has(cause.id) ? [[cause.id, cause.title]] : []))),
    fictional: config.fictional,
    methods: config.methods,
    appearance: config.appearance,
    settings: settingsOf(config, context),
    cells,
    chapters,
    profiles,
    measures,
    technicalNotes: [...technicalNotesOf(all, context), ...(normal ? [normal.technicalNote] : [])],
    quality: {
      files: inputs.files.filter(({ kind }) => kind !== "deliveries" || scope.area === undefined),
      shares: config.schema.events.flatMap((kind) =>
        sharesOf(calculator.counts, kind, scope.year, scope.area).map(({ what, events, total }) => ({
          kind,
          what,
          events: events.value,
          total: total.value,
          counts: { events, total },
        })),
      ),
    },
    omitted: omissionsOf(wanted, fedTables, fedMeasures, context, inputs.files),
    approval: {},
  };
  return { report, findings };
}

/** The jurisdiction's figures that an area's marks rest on. Their own marks are no part of the area's report. */
function testedAgainst(cells: readonly Cell[], { whole }: Context): Cell[] {
  return cells
    .flatMap(
      ({ comparedWith, inconclusive }) => whole?.get(comparedWith?.jurisdiction ?? inconclusive?.jurisdiction?.with ?? "") ?? [],
    )
    .map((cell) => ({ ...cell, comparedWith: undefined, inconclusive: undefined }));
}

/** The appendix has one entry for a cause's share of deaths and for any other distribution of them. */
function inBothSenses(share: Measure, { words, definition }: Measure): Measure {
  const [numerator, denominator] = [words.numerator, `${words.denominator}, or for a cause all deaths`];
  return {
    ...share,
    definition: `${share.definition} Otherwise, ${uncapitalize(definition)}`,
    words: { numerator, denominator },
  };
}

/** Warnings that the data forced a method to use wider age groups. */
function methodFindings(cells: readonly Cell[], { config, scope, calculator }: Context): Finding[] {
  const findings: Finding[] = [];
  const placeOf = (labels: Readonly<Record<string, string>>): string =>
    [
      labels.area === undefined || labels.area === ALL ? scope.place : labels.area,
      ...describeGroup({ ...labels, age: ALL, cause: ALL }, { schema: config.schema, causes: {} }),
      labels.period,
    ].join(", ");
  const underived = calculator.counts.populations.underived();
  for (const reason of new Set(underived.map((each) => each.reason))) {
    const places = underived.filter((each) => each.reason === reason).map(({ filter }) => `(${placeOf(filterLabels(filter))})`);
    const remedy = "Ages 0 to 4 stay one group there. To split them, give under 1 its own rows in the population.";
    findings.push(warning(`The population under 1 cannot be derived for ${listOf(places, 3)}, because ${reason}. ${remedy}`));
  }
  const merged = cells.filter((cell) => cell.key.measure === "age-adjusted-death-rate" && cell.flags.includes("merged"));
  if (merged.length > 0) {
    const seen =
      `The data cannot form every age group of the ${calculator.standard.name} for ` +
      `${plural(merged.length, "age-adjusted rate")}, so the groups were merged`;
    const remedy = "To avoid this, give the deaths and the population in the standard's groups.";
    findings.push(warning(`${seen}: for (${placeOf(merged[0]!.key)}), to ${groupsOf(merged[0]!)}. ${remedy}`));
  }
  return findings;
}
