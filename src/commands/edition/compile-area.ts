import { VitalbookError } from "../../base/finding.js";
import { listOf, nearest } from "../../base/words.js";
import type { Config } from "../../config/config.js";
import { textOfArea } from "../../config/text-files.js";
import { cellId } from "../../measures/cell.js";
import { areaKey } from "../../model/geography/area-name.js";
import { findState } from "../../model/geography/states.js";
import { ownReport } from "../../report/area/own-report.js";
import { plansForArea } from "../../report/area/plans.js";
import { assembleReport } from "../../report/assemble.js";
import type { Approval, Report } from "../../report/model.js";
import type { TablePlan } from "../../report/plan/plan.js";
import { findArea } from "../../report/scope.js";
import { compareInputs, compareSettings } from "../../review/compare/inputs.js";
import { manifestInputs, readManifest } from "../../store/manifest.js";
import { listReleases } from "../../store/release-store.js";
import type { Compiled } from "../compile.js";

/** The project's spelling of the area that --area names, by any spelling or by its code. */
export function areaAsked(typed: string, { config, report: { areas, areaCodes, place, regions } }: Compiled): string {
  const fail = (message: string): never => {
    throw new VitalbookError(message);
  };
  if (areas.length === 0) fail(`There can be no report for "${typed}", because the files name no areas. See "vitalbook check".`);
  const key = areaKey(typed);
  const area =
    findArea(Object.hasOwn(config.areaNames, typed) ? config.areaNames[typed]! : typed, areas) ??
    areas.find((each) => areaKey(areaCodes[each] ?? each) === key) ??
    findArea(findState(typed)?.name ?? typed, areas);
  if (area !== undefined && areas.length > 1) return area;
  if (area !== undefined || key === areaKey(place))
    fail(`"${typed}" is the whole jurisdiction. Build its report without --area.`);
  const region = findArea(typed, Object.keys(regions));
  if (region) fail(`"${region}" is a region. Give --area one of its areas: ${listOf(regions[region]!, 12, "or")}.`);
  const guess = nearest(key, areas.map(areaKey));
  const meant = areas.find((each) => areaKey(each) === guess);
  return fail(`The data has no area "${typed}". ${meant ? `Did you mean "${meant}"?` : `It has ${listOf(areas, 12)}.`}`);
}

/** What report.yaml says of the jurisdiction alone, in words or in figures, must not pass for the area's. */
function configForArea({ config, report: { jurisdiction } }: Compiled, area: string, plans: readonly TablePlan[]): Config {
  const ownId = (id: string): string => plans.find(({ rowOf }) => rowOf === id)?.id ?? id;
  const isPlain = [undefined, "Vital Statistics", `${jurisdiction} Vital Statistics`].includes(config.title);
  return {
    ...config,
    title: isPlain ? `${area} Vital Statistics` : `${config.title}: ${area}`,
    omit: config.omit.map(ownId),
    order: config.order.map(ownId),
    profiles: false,
    history: [],
    appearance: { ...config.appearance, ...textOfArea(config.appearance, area), map: false },
  };
}

/**
 * The area's report, under the keys that the jurisdiction's gives its figures. They are tested against those of `whole`.
 * What this finds is left out: the jurisdiction's findings are the ones about the files.
 */
export async function compileArea(compiled: Compiled, area: string, whole: Report["cells"]): Promise<Compiled> {
  const plans = plansForArea(compiled.plans, area, compiled.context);
  const config = configForArea(compiled, area, plans);
  const { scope } = compiled.context;
  const context = { ...compiled.context, config, whole, scope: { ...scope, area, place: area, jurisdiction: scope.place } };
  const { report } = await assembleReport(plans, compiled.inputs, context);
  return { ...compiled, config, plans, context, report };
}

/** The area's internal report. `approval` is the jurisdiction's. */
export async function areaReport(compiled: Compiled, area: string, approval: Approval): Promise<Report> {
  const { cells } = compiled.report;
  const { report } = await compileArea(compiled, area, cells);
  return ownReport({ ...report, approval: approvalOfArea(compiled, approval, report) }, cells);
}

/**
 * An area's report has figures that no release holds, and those could move while the release's stand.
 * So it goes by the jurisdiction's release only if it is made from the very same files and settings.
 */
export function approvalOfArea({ config, report }: Compiled, { release, errata }: Approval, own: Report): Approval {
  const approved = listReleases(config.folder).find(({ number }) => number === release?.number);
  if (!approved) return {};
  const { inputs, settings } = readManifest(approved.stored, approved.files);
  const sameFiles = compareInputs(inputs, manifestInputs(report)).every(({ how }) => how === "same");
  if (!sameFiles || compareSettings(settings, report.settings).length > 0) return {};
  const entries = errata?.entries.filter(({ key }) => key.area === own.area && own.cells.has(cellId(key)));
  return { release, errata: errata && entries?.length ? { ...errata, entries } : undefined };
}
