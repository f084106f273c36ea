// The files that can be typed into: the agency's Markdown, and report.yaml.
import { VitalbookError } from "../../base/finding.js";
import { SETTINGS_NAME, TEXT_FOLDER } from "../../config/config.js";
import { isFile, remove, writeAtomically } from "../../io/files.js";
import { readUserText } from "../../render/document/agency/user-files.js";
import { Conflict, ownPath } from "./own-files.js";

/** No data file has such a name, so no record can be read this way. */
export function isTypedInto(file: string): boolean {
  return /\.(md|markdown)(\.txt)?$/i.test(file) || SETTINGS_NAME.test(file);
}

function pathOf(project: string, file: string): string {
  if (!isTypedInto(file)) throw new VitalbookError("Only Markdown and report.yaml can be edited here.", { file });
  return ownPath(project, file);
}

/** Empty if there is no such file yet. */
export function readText(project: string, file: string): string {
  const path = pathOf(project, file);
  return isFile(path) ? readUserText({ path, file }) : "";
}

/** `was` is the text that the writer started from. Paragraphs that were emptied leave no file behind. */
export function saveText(project: string, file: string, text: string, was: string): void {
  const [path, now] = [pathOf(project, file), readText(project, file)];
  if (now === text) return;
  if (now !== was) throw new Conflict("This file was changed in another program meanwhile, and that change was kept.", { file });
  if (text === "" && file.toLowerCase().startsWith(`${TEXT_FOLDER}/`) && !/foreword/i.test(file)) remove(path);
  else writeAtomically(path, text);
}
