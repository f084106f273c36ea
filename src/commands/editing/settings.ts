// The changes to report.yaml that can be chosen from a list. Each says what the chooser saw, so that nobody's edit is overwritten.
import { readFileSync } from "node:fs";
import { relative } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { z } from "zod";
import { VitalbookError } from "../../base/finding.js";
import { withYamlValue, type YamlPath, yamlValue } from "../../config/edit-yaml.js";
import { findFiles } from "../../config/find-files.js";
import { loadConfig, settingsFile } from "../../config/load.js";
import { readYaml } from "../../config/yaml.js";
import { isFile, slashed, writeAtomically } from "../../io/files.js";
import { decodeText } from "../../io/text.js";
import { planTables } from "../../report/plan/tables.js";
import { Conflict, insideProject } from "./own-files.js";

const pathShape = z.array(z.union([z.string(), z.number().int().min(0)]));

export const changeShape = z.object({
  /** A data file, if the path starts inside its entry under `sources`. It gets an entry if it has none. */
  file: z.string().optional(),
  /** Which of its entries, if it is listed for several sheets or kinds. */
  listed: z.number().optional(),
  path: pathShape,
  /** Without one, the setting is removed. */
  value: z.json().optional(),
  /** What the chooser saw there. */
  was: z.json().optional(),
  /** Add the value to the list at the path. */
  append: z.boolean().optional(),
});
export type SettingChange = z.output<typeof changeShape>;

/** report.yaml's name and text. The text is empty if there is no such file. */
export function settingsText(folder: string): { name: string; path: string; text: string } {
  const { name, path } = settingsFile(folder);
  return { name, path, text: isFile(path) ? decodeText(readFileSync(path)) : "" };
}

function itemsAt(text: string, path: YamlPath): unknown[] {
  return [yamlValue(text, path) ?? []].flat();
}

/** The place of a file's entry under `sources`, which is added if the file was found by its name or is not used. */
function withEntry(folder: string, text: string, { file, listed, path, value }: SettingChange): { text: string; at: number } {
  const config = loadConfig(folder, [], text);
  const { files, unused } = findFiles(config);
  const found = files.find((input) => input.file === file && (listed === undefined || input.listed === listed));
  if (found?.listed !== undefined) {
    // A single entry may be written bare, with no dash.
    const list = withYamlValue(text, ["sources", found.listed], itemsAt(text, ["sources"])[found.listed]);
    return { text: list, at: found.listed };
  }
  const kind = found?.source.kind ?? (unused.includes(file!) && path[0] === "kind" ? value : undefined);
  if (kind === undefined) throw new Conflict("This file is no longer among the project's. Nothing was changed.", { file });
  const at = itemsAt(text, ["sources"]).length;
  // A list of sources would otherwise hide the files that were found by name, and next year's too.
  const finding =
    config.sources || yamlValue(text, ["find_by_name"]) === true ? text : withYamlValue(text, ["find_by_name"], true);
  return {
    text: withYamlValue(finding, ["sources", at], {
      kind,
      file: found ? slashed(relative(folder, found.path)) : file,
    }),
    at,
  };
}

function applied(folder: string, before: string, change: SettingChange): string {
  const { text, at } = change.file === undefined ? { text: before, at: undefined } : withEntry(folder, before, change);
  const path = at === undefined ? change.path : ["sources", at, ...change.path];
  if (path.length === 0) throw new VitalbookError("Name the setting to change.");
  if (change.append) return withYamlValue(text, [...path, itemsAt(text, path).length], change.value);
  const now = yamlValue(text, path) ?? undefined;
  if (!isDeepStrictEqual(now, change.was ?? undefined) && !isDeepStrictEqual(now, change.value)) {
    const name = change.path.findLast((key) => typeof key === "string") ?? "sources";
    throw new Conflict(
      `"${name}" was changed in another program meanwhile, and that change was kept. Look at it, and choose again.`,
      {
        file: settingsFile(folder).name,
      },
    );
  }
  return withYamlValue(text, path, change.value);
}

function problemWith(folder: string, text: string): VitalbookError | undefined {
  try {
    planTables(loadConfig(folder, [], text));
    return undefined;
  } catch (error) {
    if (error instanceof VitalbookError) return error;
    throw error;
  }
}

/** Makes all the changes or none. Settings that could be used before can still be used afterwards. */
export function settle(folder: string, changes: readonly SettingChange[]): void {
  const { name, path, text: before } = settingsText(folder);
  readYaml(name, Buffer.from(before), z.looseObject({}));
  let after = changes.reduce((text, change) => applied(folder, text, change), before);
  // With no list at all, the files that it left out would be found by name.
  if (yamlValue(before, ["sources"]) && !yamlValue(after, ["sources"]) && yamlValue(after, ["find_by_name"]) !== true)
    after = withYamlValue(after, ["sources"], []);
  const problem = problemWith(folder, after);
  // Its line numbers are those of a text that is not saved.
  if (problem && !problemWith(folder, before))
    throw new VitalbookError(problem.findings.map(({ severity, message }) => ({ severity, message })));
  if (after !== before) writeAtomically(insideProject(folder, path), after);
}
