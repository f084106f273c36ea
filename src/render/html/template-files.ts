import { readFileSync } from "node:fs";
import { join } from "node:path";
import { VitalbookError } from "../../base/finding.js";
import { packagePath } from "../../base/package.js";
import { templateNames } from "../../config/template-names.js";
import { readUserText } from "../document/agency/user-files.js";

/** A template, stylesheet or script: ours, or the project's in its place. */
export interface TemplateFile {
  /** As a message names it: `templates/partials/cover.hbs`. */
  readonly file: string;
  readonly path: string;
  readonly own: boolean;
}

/** Ours are known to be UTF-8, which saves detecting it. */
export function readTemplate(file: TemplateFile): string {
  return file.own ? readUserText(file) : readFileSync(file.path, "utf8").replaceAll("\r\n", "\n");
}

function filesIn(folder: string, own: boolean): TemplateFile[] {
  return templateNames(folder).map((name) => ({ file: `templates/${name}`, path: join(folder, name), own }));
}

/**
 * Our files by their names under templates/, each replaced by the project's file of that name. The project may leave out
 * the subfolder. Its files that replace nothing are `extra`.
 */
export function templateFiles(projectTemplates?: string): { named: Map<string, TemplateFile>; extra: TemplateFile[] } {
  const nameOf = ({ file }: TemplateFile): string => file.slice("templates/".length).toLowerCase();
  const named = new Map(filesIn(packagePath("templates"), false).map((file) => [nameOf(file), file]));
  const extra: TemplateFile[] = [];
  for (const own of projectTemplates ? filesIn(projectTemplates, true) : []) {
    const name = [nameOf(own), ...["partials", "styles", "prose"].map((folder) => `${folder}/${nameOf(own)}`)].find((one) =>
      named.has(one),
    );
    if (name === undefined) extra.push(own);
    else if (!named.get(name)!.own) named.set(name, own);
    else
      throw new VitalbookError(`This file and ${named.get(name)!.file} both replace ${name}. Keep one of them.`, {
        file: own.file,
      });
  }
  return { named, extra };
}
