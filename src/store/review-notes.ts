// Reviewers' ticks and comments: a YAML file for each table, so that two people seldom write to the same one.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { stringify } from "yaml";
import { z } from "zod";
import { type Finding, VitalbookError } from "../base/finding.js";
import { textShape } from "../config/table.js";
import { readYaml } from "../config/yaml.js";
import { isFile, isFolder, remove, writeAtomically } from "../io/files.js";
import { type TableNotes, WHOLE_REPORT } from "./note-status.js";

export const NOTES_FOLDER = "review-notes";

const FORMAT = 1;
const NAME = new RegExp(`^(?:[a-z0-9-]+|${WHOLE_REPORT})$`);

const signed = z.object({ by: textShape, when: z.string() });
const notesShape = z.object({
  format_version: z.number().max(FORMAT, "a newer vitalbook wrote this file, so upgrade to read it").default(FORMAT),
  ticked: signed.extend({ table: textShape }).optional(),
  comments: z.array(signed.extend({ text: textShape, resolved: signed.optional() })).default([]),
});

export function notesPath(project: string, table: string): string {
  if (!NAME.test(table)) throw new VitalbookError(`"${table}" is not a table's id.`);
  return join(project, NOTES_FOLDER, `${table}.yaml`);
}

export function readTableNotes(project: string, table: string): TableNotes {
  const path = notesPath(project, table);
  if (!isFile(path)) return { comments: [] };
  const { ticked, comments } = readYaml(`${NOTES_FOLDER}/${table}.yaml`, readFileSync(path), notesShape).settings;
  return { ticked, comments };
}

/** Every table's notes by its id. A file that cannot be read is a warning, and hides no other. */
export function readNotes(project: string): { notes: Record<string, TableNotes>; findings: Finding[] } {
  const folder = join(project, NOTES_FOLDER);
  const ids = (isFolder(folder) ? readdirSync(folder) : []).flatMap((name) => /^(.+)\.yaml$/.exec(name)?.[1] ?? []);
  const findings: Finding[] = [];
  const entries = ids.sort().flatMap((id) => {
    try {
      return id.startsWith(".") ? [] : [[id, readTableNotes(project, id)] as const];
    } catch (error) {
      if (!(error instanceof VitalbookError)) throw error;
      const file = `${NOTES_FOLDER}/${id}.yaml`;
      findings.push(...error.findings.map((finding): Finding => ({ file, ...finding, severity: "warning" })));
      return [];
    }
  });
  return { notes: Object.fromEntries(entries), findings };
}

export function writeTableNotes(project: string, table: string, { ticked, comments }: TableNotes): void {
  const path = notesPath(project, table);
  if (!ticked && comments.length === 0) remove(path);
  else writeAtomically(path, stringify({ format_version: FORMAT, ticked, comments }, { lineWidth: 0 }));
}
