import { basename } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { type Finding, VitalbookError } from "../../base/finding.js";
import type { Progress } from "../../base/progress.js";
import { AUDIT_SUMMARY, type Config, DEFAULT_DISCLOSURE, type DisclosureRule } from "../../config/config.js";
import { Counts } from "../../counts/counts.js";
import { bandsIn, type Codings, type EarlierEdition } from "../../disclosure/figures/earlier-edition.js";
import { publicEdition, type PublicEdition } from "../../disclosure/index.js";
import { publicSettings, withoutUnderstatedFigures } from "../../disclosure/labels/folded-report.js";
import {
  assertSameTotals,
  foldLabels,
  labelFindings,
  type RareLabels,
  rareLabels,
  scopeWithout,
} from "../../disclosure/labels/rare-labels.js";
import type { Needs } from "../../input/tally.js";
import { Calculator } from "../../measures/calculator.js";
import { readBoundaries } from "../../render/maps/boundary-file.js";
import { assembleReport } from "../../report/assemble.js";
import type { Approval } from "../../report/model.js";
import { withEveryField } from "../../report/plan/needs.js";
import { approvalOf } from "../../review/approval.js";
import { textHash } from "../../store/format.js";
import { readPublished } from "../../store/published.js";
import { resultsText } from "../../store/results.js";
import { compile, type Compiled, type CompileOptions } from "../compile.js";
import { earlierAlternatives, earlierEditions, keepEdition, type Publishable } from "./earlier-editions.js";

/** The words in the project's own map file. Its numbers may be anything, such as row numbers, unless `property` names them. */
function shapeNames({ appearance: { map } }: Config): string[] {
  if (!map || !map.file) return [];
  try {
    const properties = readBoundaries(map.file, basename(map.file)).flatMap((layer) =>
      layer.flatMap((shape) => [...shape.properties]),
    );
    const isName = ([property, value]: [string, string]): boolean =>
      map.property ? property.toLowerCase() === map.property.toLowerCase() : /\p{L}/u.test(value);
    return properties.filter(isName).map(([, value]) => value);
  } catch (error) {
    // It is reported where the maps are drawn.
    if (error instanceof VitalbookError) return [];
    throw error;
  }
}

/** Counts and assembles again. What that finds is left out: the internal report's findings are the ones about the files as they are. */
async function withoutLabels(compiled: Compiled, rare: RareLabels): Promise<Pick<Compiled, "report" | "context">> {
  const { config, scope, calculator } = compiled.context;
  const inputs = foldLabels(compiled.inputs, rare);
  const counts = new Counts(inputs, config);
  assertSameTotals(calculator.counts, counts, scope);
  const context = {
    ...compiled.context,
    scope: scopeWithout(scope, rare),
    calculator: new Calculator(counts, config.methods, calculator.standard),
  };
  const { report } = await assembleReport(compiled.plans, inputs, context);
  return { report: withoutUnderstatedFigures(report, compiled.report, counts, rare), context };
}

/** Compiles a project with the detail that its public edition will need. */
export function compileInDetail(config: Config, earlier: readonly EarlierEdition[], options: CompileOptions): Promise<Compiled> {
  const widen = (needs: Needs): Needs => withEveryField(needs, config.schema, bandsIn(earlier, config.schema));
  return compile(config.folder, { ...options, config, widen });
}

/** What a public edition is made from: the report, with only the labels that may be published. */
export async function withPublicLabels(
  compiled: Compiled,
  approval: Approval,
  threshold: number,
): Promise<Pick<Compiled, "report" | "context" | "findings">> {
  const { config, inputs } = compiled;
  const rare = rareLabels(inputs, compiled.context, threshold, () => shapeNames(config));
  const { report, context } = rare.size > 0 ? await withoutLabels(compiled, rare) : compiled;
  return {
    report: { ...report, settings: publicSettings(report.settings), approval },
    context,
    findings: labelFindings(inputs, rare, threshold),
  };
}

/** The jurisdiction's public edition. */
export async function publish(
  compiled: Compiled,
  approval: Approval,
  earlier: readonly EarlierEdition[],
  progress?: Progress,
): Promise<Publishable> {
  const edition = await publicEditionOf(compiled, approval, earlier, progress);
  return { ...edition, keep: (stored) => keepEdition(compiled.config, edition, stored) };
}

function withSameFigures(earlier: readonly EarlierEdition[], { report }: Compiled, rule: DisclosureRule): EarlierEdition[] {
  const results = earlier.length > 0 ? textHash(resultsText(report)) : "";
  return earlier.map((edition) => ({
    ...edition,
    isOfSameFigures: edition.area === undefined && edition.results === results && isDeepStrictEqual(edition.rule, rule),
  }));
}

/** From the internal report and its approval to the public edition, with its audit and its own warnings. */
export async function publicEditionOf(
  compiled: Compiled,
  approval: Approval,
  earlier: readonly EarlierEdition[],
  progress?: Progress,
  { alternatives: given, auditFolder }: { readonly alternatives?: readonly string[]; readonly auditFolder?: string } = {},
): Promise<PublicEdition> {
  const rule = compiled.config.disclosure ?? DEFAULT_DISCLOSURE;
  const { report, context, findings } = await withPublicLabels(compiled, approval, rule.threshold);
  const alternatives = given ?? (earlier.length > 0 ? earlierAlternatives(compiled.config) : []);
  const codings = compiled.report.settings.dimensions as Codings | undefined;
  const edition = await publicEdition(report, context.calculator, rule, {
    earlier: withSameFigures(earlier, compiled, rule),
    alternatives,
    codings,
    auditFolder,
    progress,
  });
  const droppedCells = new Set([...compiled.report.cells.keys()].filter((id) => !edition.report.cells.has(id)));
  return { ...edition, report: { ...edition.report, droppedCells }, findings: [...findings, ...edition.findings] };
}

/** The audit that a public build would write now, and its own warnings. Nothing is written, so a published edition stays as it is. */
export async function auditOnly(config: Config, progress?: Progress): Promise<{ summary: string; findings: readonly Finding[] }> {
  const earlier = earlierEditions(config, readPublished(config));
  const compiled = await compileInDetail(config, earlier, { progress });
  const { audit, findings } = await publicEditionOf(compiled, approvalOf(config, compiled.report), earlier, progress);
  return { summary: audit.get(AUDIT_SUMMARY)!, findings };
}
