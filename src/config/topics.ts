// A topic is a file under data/topics/, in the language of report.yaml.
import { readdirSync, readFileSync } from "node:fs";
import { z } from "zod";
import { remembered } from "../base/memo.js";
import { packagePath } from "../base/package.js";
import { didYouMean, hyphenated, listOf } from "../base/words.js";
import { ALL } from "../model/dimension.js";
import type { Schema } from "../model/schema.js";
import { DECLARATIONS, declarationsShape, type DeclaringFile } from "./declarations.js";
import { listShape, type TableDeclaration, tableShape } from "./table.js";
import { checkYaml, type ParsedYaml, parseYaml, type SettingsFile } from "./yaml.js";

const FOLDER = "data/topics";

/** In the order of their tables. Any other file there follows them. */
const ORDER = ["prenatal-care", "delivery", "parents", "months", "circumstances", "drugs", "linked-infant", "spouses"];

export interface Topic {
  readonly id: string;
  /** Its place under `topics`, if report.yaml names it and does not just say `all`. */
  readonly listed?: number;
  readonly tables: readonly TableDeclaration[];
}

export function topicIds(): string[] {
  const present = readdirSync(packagePath(FOLDER)).flatMap((name) => /^(.+)\.yaml$/.exec(name)?.[1] ?? []);
  return [...new Set([...ORDER, ...present.sort()])].filter((id) => present.includes(id));
}

/** Each is checked twice whenever the settings are loaded, and parsing it costs far more. */
const parsedTopics = new Map<string, ParsedYaml>();

function readTopic<T extends z.ZodType>(id: string, shape: T): SettingsFile<z.output<T>> {
  const file = `${FOLDER}/${id}.yaml`;
  return checkYaml(
    remembered(parsedTopics, id, () => parseYaml(file, readFileSync(packagePath(file)))),
    shape,
  );
}

/** What a topic adds, in a few words. */
export function aboutTopic(id: string): string {
  return readTopic(id, z.object({ about: z.string().optional() })).settings.about ?? "";
}

/** The files of the topics that report.yaml asks for. */
export function topicFiles({ settings: { topics = [] }, fail }: DeclaringFile): DeclaringFile[] {
  if (topics.length === 0) return [];
  const ids = topicIds();
  const asked = topics.map((name, i) => {
    const id = hyphenated(name);
    const remedy = `Use ${listOf(ids, Infinity, "or")}, or all for every topic that the files can feed.`;
    return id === ALL || ids.includes(id)
      ? id
      : fail(["topics", i], `There is no topic "${name}".${didYouMean(name, ids)} ${remedy}`);
  });
  return ids
    .filter((id) => asked.includes(id) || asked.includes(ALL))
    .map((topic) => ({ ...readTopic(topic, declarationsShape), topic }));
}

/** Its tables can be read only once the schema is known. */
export function topicOf(id: string, schema: Schema, asked: readonly string[]): Topic {
  const { dimensions, measures, causes } = DECLARATIONS;
  const shape = z
    .strictObject({ about: z.string(), dimensions, measures, causes, tables: listShape(tableShape(schema)) })
    .partial();
  const listed = asked.map(hyphenated).indexOf(id);
  return { id, listed: listed < 0 ? undefined : listed, tables: readTopic(id, shape).settings.tables ?? [] };
}
