import { loadConfig } from "../config/load.js";
import { isFolder } from "../io/files.js";
import { checkUnstarted, startProject } from "../sample/starter.js";
import { surveyTopics } from "./offers/topics.js";

interface InitResult {
  /** The names of the files written. */
  readonly files: readonly string[];
  /** The topics that report.yaml turns on. */
  readonly topics: readonly string[];
}

/** Starts a project, with the topics that the folder's files can feed. */
export async function init(folder: string): Promise<InitResult> {
  checkUnstarted(folder);
  const survey = isFolder(folder) ? await surveyTopics(loadConfig(folder)) : undefined;
  const topics = survey?.previews.length ? survey.fed : undefined;
  return { files: startProject(folder, topics), topics: topics ?? [] };
}
