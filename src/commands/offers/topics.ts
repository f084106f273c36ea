// Which topics the files could feed: the project is planned as if they were all on, and its files' first rows are read.
import { VitalbookError } from "../../base/finding.js";
import type { Config } from "../../config/config.js";
import { loadConfig } from "../../config/load.js";
import { topicIds } from "../../config/topics.js";
import { type Preview, previewFiles } from "../../input/preview.js";
import { readStandard } from "../../input/standard.js";
import type { Tally } from "../../input/tally.js";
import type { Schema } from "../../model/schema.js";
import { fedBy } from "../../report/plan/fed.js";
import { needsOf } from "../../report/plan/needs.js";
import { planTables } from "../../report/plan/tables.js";

interface Survey {
  /** The project's settings, with every topic that goes with them. */
  readonly config: Config;
  readonly previews: readonly Preview[];
  /** The topics that are off, and that would have a table. */
  readonly fed: readonly string[];
}

export async function surveyTopics(own: Config): Promise<Survey> {
  const off = topicIds().filter((id) => !own.topics.some((topic) => topic.id === id));
  // What report.yaml declares may clash with one topic, and must not cost it the others.
  const config =
    withTopics(own, off) ??
    withTopics(
      own,
      off.filter((id) => withTopics(own, [id])),
    ) ??
    own;
  const previews = await previewFiles(config, needsOf(planTables(config), await readStandard(config), config));
  const { plans } = fedBy({ tallies: previews.flatMap((one) => tallyOf(one, config.schema)), files: [] }, config);
  return { config, previews, fed: off.filter((id) => plans.some(({ topic }) => topic === id)) };
}

function withTopics(own: Config, topics: readonly string[]): Config | undefined {
  if (topics.length === 0) return own;
  try {
    const config = loadConfig(own.folder, topics);
    planTables(config);
    return config;
  } catch (error) {
    if (error instanceof VitalbookError) return undefined;
    throw error;
  }
}

function tallyOf({ job: { file, kind }, tallied }: Preview, schema: Schema): Tally[] {
  if (!tallied) return [];
  // The first rows may lack a category that a measure names, which must not be taken for a mistake.
  const cubes = tallied.cubes.map((cube) => ({
    ...cube,
    values: cube.values.map((values, i) => (schema.namedByFiles.includes(cube.fields[i]!) ? [] : values)),
  }));
  return [{ ...tallied, file, kind, cubes }];
}
