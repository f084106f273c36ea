import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { VitalbookError } from "../base/finding.js";
import { didYouMean, listOf } from "../base/words.js";
import { isFile, isFolder } from "../io/files.js";
import { type Cause, findStandard, STANDARD_NAMES } from "../model/reference.js";
import { Schema } from "../model/schema.js";
import { causesOf, multipleCauses } from "./causes.js";
import {
  type Appearance,
  type Config,
  DEFAULT_COLOR,
  DEFAULT_DISCLOSURE,
  type DisclosureRule,
  type Methods,
  SETTINGS_NAME,
  TEXT_FOLDER,
} from "./config.js";
import { datasetsOf } from "./datasets.js";
import { declarationsShape, type DeclaringFile } from "./declarations.js";
import { dimensionsOf } from "./dimensions.js";
import { declaredMeasures } from "./measures.js";
import { wordsInSettings } from "./own-words.js";
import { type Settings, settingsShape } from "./settings.js";
import { CHAPTER_IDS } from "./table.js";
import { topicFiles, topicOf } from "./topics.js";
import { readYaml, type SettingsFile } from "./yaml.js";

/** The project's report.yaml under whichever name it has. It need not exist. */
export function settingsFile(folder: string): { name: string; path: string } {
  const names = readdirSync(folder).filter((name) => SETTINGS_NAME.test(name));
  if (names.length > 1) throw new VitalbookError(`The folder has both ${listOf(names)}. Keep one of them.`);
  const [name = "report.yaml"] = names;
  return { name, path: join(folder, name) };
}

/**
 * The one step from what the user wrote to what the program trusts. `moreTopics` are taken as if report.yaml named them too,
 * and `unsaved` is read in its place.
 */
export function loadConfig(projectFolder: string, moreTopics: readonly string[] = [], unsaved?: string): Config {
  const folder = resolve(projectFolder);
  if (!isFolder(folder)) {
    throw new VitalbookError(
      `There is no folder "${projectFolder}". Name the folder that holds your data files, or make one with "vitalbook init".`,
    );
  }
  const { name, path } = settingsFile(folder);
  const bytes = unsaved === undefined && existsSync(path) ? readFileSync(path) : Buffer.from(unsaved ?? "");
  const own = readYaml(name, bytes, declarationsShape);
  const asked = [...(own.settings.topics ?? []), ...moreTopics];
  const topics = topicFiles({ ...own, settings: { topics: asked } });
  const causes = causesOf([...topics, own]);
  const schema = schemaOf([...topics, own], causes);
  const file = readYaml(name, bytes, settingsShape(schema));
  const { settings } = file;
  return {
    folder,
    schema,
    title: settings.title,
    jurisdiction: settings.jurisdiction,
    year: settings.year,
    years: settings.years ?? 10,
    fictional: settings.fictional ?? false,
    sources: settings.sources,
    findsByName: !settings.sources || (settings.find_by_name ?? false),
    areaNames: settings.area_names ?? {},
    unmatchedAreas: settings.unmatched_areas ?? "resident",
    completeYears: settings.complete_years ?? [],
    provisionalYears: settings.provisional_years ?? [],
    methods: methodsOf(file, folder),
    trend: settings.trend ?? "linear",
    pool: settings.pool ?? 3,
    regions: settings.regions ?? {},
    causes,
    topics: topics.map(({ topic }) => topicOf(topic!, schema, asked)),
    ownDeclarations: { dimensions: Object.keys(settings.dimensions ?? {}), measures: Object.keys(settings.measures ?? {}) },
    chapters: [...new Set(settings.chapters ?? CHAPTER_IDS)],
    tables: settings.tables ?? [],
    omit: settings.omit ?? [],
    order: settings.order ?? [],
    profiles: settings.profiles ?? true,
    comparisons: settings.comparisons ?? [],
    history: settings.history ?? [],
    appearance: appearanceOf(file, folder),
    words: wordsInSettings(settings),
    disclosure: disclosureOf(settings),
    published: (settings.disclosure || undefined)?.published ?? [],
    lineOf: file.lineOf,
  };
}

/** report.yaml is the last of the files. */
function schemaOf(files: readonly DeclaringFile[], causes: readonly Cause[]): Schema {
  const datasets = datasetsOf(files.at(-1)!);
  const dimensions = [...dimensionsOf(files, datasets), ...multipleCauses(causes)];
  const measures = declaredMeasures(files, { schema: new Schema(dimensions, { datasets, measures: [] }), causes });
  return new Schema(dimensions, { datasets, measures });
}

function methodsOf({ settings, fail }: SettingsFile<Settings>, folder: string): Methods {
  const method = settings.method ?? "florida";
  const usual = method === "nchs" ? "us2000-census-11" : "us2000-million-11";
  // Each method has its own edition of the 2000 US standard.
  const asked = settings.standard === undefined || /^us\W?2000$/i.test(settings.standard) ? usual : settings.standard;
  const builtIn = findStandard(asked);
  if (!builtIn && !existsSync(localPath(folder, asked))) {
    const remedy = `Use ${listOf(STANDARD_NAMES, Infinity, "or")}, or the path of a CSV with the columns age and population.`;
    fail(["standard"], `"${asked}" is neither a built-in standard nor a file.${didYouMean(asked, STANDARD_NAMES)} ${remedy}`);
  }
  return {
    method,
    standard: builtIn?.id ?? asked,
    confidence: settings.confidence ?? 0.95,
    interval: settings.interval ?? (method === "nchs" ? "nchs" : "fay-feuer"),
    reliability: settings.reliability ?? "under-20",
  };
}

function disclosureOf({ disclosure }: Settings): DisclosureRule | undefined {
  if (!disclosure) return undefined;
  const { threshold = DEFAULT_DISCLOSURE.threshold, zeros = DEFAULT_DISCLOSURE.zeros, unknowns } = disclosure;
  return { threshold, zeros, ...(unknowns === "show" && { unknowns }) };
}

function appearanceOf({ settings, fail }: SettingsFile<Settings>, folder: string): Appearance {
  const existing = (key: string, path: string): string => {
    const full = localPath(folder, path);
    return isFile(full) ? full : fail([key], `There is no file "${path}". Give its path from the folder that holds report.yaml.`);
  };
  const { foreword, logo, map = {} } = settings;
  const templates = join(folder, "templates");
  const text = readdirSync(folder).find((name) => name.toLowerCase() === TEXT_FOLDER && isFolder(join(folder, name)));
  return {
    agency: settings.agency,
    logo: logo && existing("logo", logo),
    color: settings.color ?? settings.colour ?? DEFAULT_COLOR,
    paper: settings.paper ?? "letter",
    foreword: !foreword
      ? undefined
      : /^[^\n]+\.(md|markdown|txt)$/i.test(foreword)
        ? { file: existing("foreword", foreword) }
        : { text: foreword },
    templates: existsSync(templates) ? templates : undefined,
    text: text && join(folder, text),
    map: map && { ...map, file: map.file && existing("map", map.file) },
  };
}

/** A path from report.yaml. Backslashes work everywhere, so that a project made on Windows opens elsewhere. */
export function localPath(folder: string, path: string): string {
  return resolve(folder, path.replaceAll("\\", "/"));
}
