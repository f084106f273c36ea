// What an outsider can get hold of: a public edition's files, the population estimates and the reference tables.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import Papa from "papaparse";

export const parseCsv = (text) => Papa.parse(text, { header: true, skipEmptyLines: true }).data;
export const readCsv = (path) => parseCsv(readFileSync(path, "utf8"));
export const populationIn = (folder) => readCsv(join(folder, "population.csv"));
export const reference = (name) => readCsv(new URL(`../../../data/reference/${name}.csv`, import.meta.url));

/** The rows of results.csv, each with the `step` that it is rounded to, and the methods that the edition states. */
export function readEdition(folder) {
  const [layout, manifest] = ["layout", "manifest"].map((name) => JSON.parse(readFileSync(join(folder, `${name}.json`), "utf8")));
  const idOf = (key) => layout.key_columns.map((_, i) => key[i] || "all").join("|");
  const steps = new Map((layout.rounded ?? []).map(([figure, step]) => [idOf(layout.figures[figure]), step]));
  const decimals = new Map(layout.measures.map(({ id, decimals }) => [id, decimals]));
  const rows = readCsv(join(folder, "results.csv")).map((row) => {
    const id = idOf(layout.key_columns.map((column) => row[column]));
    const step = hasFlag(row, "rounded") ? steps.get(id) : 10 ** -decimals.get(row.measure);
    if (!(step > 0)) throw new Error(`layout.json does not say how ${id} is rounded.`);
    return { ...row, step };
  });
  return { rows, methods: manifest.methods, disclosure: manifest.disclosure, regions: manifest.settings.regions ?? {} };
}

export const hasFlag = (row, flag) => row.flags.split(" ").includes(flag);

/** The numbers that print as this one. Both ends are in, so that no filling is lost to the last bit. */
export function printedRange(text, step) {
  if (text === "") return [-Infinity, Infinity];
  const half = step * 0.500001;
  return [Number(text) - half, Number(text) + half];
}

/** "15 to 19" is [15, 19], and "85+" has no end. */
export function endsOf(band) {
  const [from, to = band.endsWith("+") ? Infinity : from] = band.match(/\d+/g).map(Number);
  return [from, to];
}

export function yearsOf(period) {
  const [from, to] = endsOf(period);
  return Array.from({ length: to - from + 1 }, (_, i) => String(from + i));
}
