// Compares every CSV file of two output folders, cell by cell, and fails if any differs.
// Unrounded numbers need only agree to 12 digits, since Node versions differ in the last of their 16.
// Usage: node scripts/compare-builds.mjs OUTPUT_FOLDER OUTPUT_FOLDER
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import Papa from "papaparse";
import { filesUnder } from "../dist/io/files.js";

const folders = process.argv.slice(2);
assert.equal(folders.length, 2, "Name two output folders.");
const [names, otherNames] = folders.map((folder) => [...filesUnder(folder)].filter((name) => name.endsWith(".csv")).sort());
assert.ok(names.includes("results.csv"), `${folders[0]} has no results.csv.`);
assert.deepEqual(otherNames, names);

function nearlyEqual(a, b) {
  return /\d{12}/.test(`${a} ${b}`.replaceAll(".", "")) && Math.abs(Number(a) / Number(b) - 1) < 1e-12;
}

let [cells, inexact] = [0, 0];
for (const name of names) {
  const [rows, otherRows] = folders.map(
    (folder) => Papa.parse(readFileSync(join(folder, name), "utf8"), { delimiter: "," }).data,
  );
  assert.equal(otherRows.length, rows.length, `${name} differs in its number of rows.`);
  for (const [at, row] of rows.entries()) {
    assert.equal(otherRows[at].length, row.length, `${name}, row ${at + 1}, differs in its number of cells.`);
    cells += row.length;
    for (const [column, text] of row.entries()) {
      const other = otherRows[at][column];
      if (text === other) continue;
      assert.ok(nearlyEqual(text, other), `${name}, row ${at + 1}, column ${column + 1}: "${text}" against "${other}"`);
      inexact++;
    }
  }
}
console.log(`${cells} cells in ${names.length} files agree. ${inexact} of them differ after the twelfth digit.`);
