import { cpSync, mkdirSync, mkdtempSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { inject } from "vitest";
import { compile } from "../../src/commands/compile.js";
import { cellId } from "../../src/measures/cell.js";

/** A temporary folder with these files, removed when the run ends. A list stands for its lines. */
export function project(files = {}) {
  const folder = mkdtempSync(join(inject("temporaryFolder"), "project-"));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), Array.isArray(content) ? `${content.flat(Infinity).join("\n")}\n` : content);
  }
  return folder;
}

/** Wraps a function that makes a folder. It is run once for the same arguments, and each call gets a copy. */
export function copiesOf(make) {
  const made = new Map();
  return async (...values) => {
    const key = JSON.stringify(values);
    if (!made.has(key)) made.set(key, await make(...values));
    const copy = project();
    cpSync(made.get(key), copy, { recursive: true });
    return copy;
  };
}

/** Compiles a folder, or files. `cell("deaths", { area: "A" })` finds a figure, by default in the report year. */
export async function compiled(files, options = {}) {
  const result = await compile(typeof files === "string" ? files : project(files), { cache: false, ...options });
  const { report, findings } = result;
  return {
    ...result,
    cell: (measure, key = {}) => report.cells.get(cellId({ measure, period: String(report.year), ...key })),
    table: (id) => report.chapters.flatMap((chapter) => chapter.tables).find((table) => table.id === id),
    warnings: findings.map((finding) => finding.message).join("\n"),
  };
}

export const ELEVEN_AGES = [
  "0",
  "1 to 4",
  "5 to 14",
  "15 to 24",
  "25 to 34",
  "35 to 44",
  "45 to 54",
  "55 to 64",
  "65 to 74",
  "75 to 84",
  "85+",
];

export const times = (count, line) => Array(count).fill(line);
