import { basename } from "node:path";
import { type Finding, VitalbookError } from "../base/finding.js";
import type { Config, DisclosureRule } from "../config/config.js";
import { Counts } from "../counts/counts.js";
import { publicSettings, withoutUnderstatedFigures, withPublicErrata } from "../disclosure/folded-report.js";
import { assertSameTotals, foldLabels, labelFindings, type RareLabels, rareLabels, scopeWithout } from "../disclosure/labels.js";
import { Calculator } from "../measures/calculator.js";
import { readBoundaries } from "../render/maps/boundary-file.js";
import { assembleReport } from "../report/assemble.js";
import type { Context } from "../report/context.js";
import type { Approval, Report } from "../report/model.js";
import type { Compiled } from "./compile.js";

/** What a public edition is made from. It has only labels that may be published, and still has every count and working. */
interface PublicSource {
  readonly report: Report;
  readonly context: Context;
  readonly findings: readonly Finding[];
}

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
    config,
    scope: scopeWithout(scope, rare),
    calculator: new Calculator(counts, config.methods, calculator.standard),
  };
  const { report } = await assembleReport(compiled.plans, inputs, context);
  return { report: withoutUnderstatedFigures(report, compiled.report, counts, rare), context };
}

/** From the internal report, and its approval, to the one in which small counts are then hidden. */
export async function compileForPublic(
  compiled: Compiled,
  approval: Approval,
  { threshold }: DisclosureRule,
): Promise<PublicSource> {
  const rare = rareLabels(compiled.inputs, compiled.context, threshold, () => shapeNames(compiled.config));
  const { report, context } = rare.size > 0 ? await withoutLabels(compiled, rare) : compiled;
  return {
    report: {
      ...report,
      settings: publicSettings(report.settings),
      approval: withPublicErrata(approval, report, compiled.report),
    },
    context,
    findings: labelFindings(compiled.inputs, rare, threshold),
  };
}
