// Holds our age-adjusted rates against the peer's: a fast answer is worth nothing unless it is the same answer.
import { readFileSync } from "node:fs";
import Papa from "papaparse";

/** The peer's column prefix -> our cause. */
const CAUSES = { all: "all", heart: "GR113-054", cancer: "GR113-019" };
const PARTS = { "adj.rate": "value", lci: "lower", uci: "upper" };
const TOLERANCE = 1e-7;

const rowsOf = (path) => Papa.parse(readFileSync(path, "utf8"), { header: true, skipEmptyLines: true }).data;

/** Compares every rate that both give, and its limits. */
export function agreement(resultsPath, peerPath) {
  const theirs = new Map(rowsOf(peerPath).map((row) => [[row.year, row.area, row.sex].join(), row]));
  const misses = [];
  let compared = 0;
  for (const row of rowsOf(resultsPath)) {
    const prefix = Object.keys(CAUSES).find((name) => CAUSES[name] === row.cause);
    const peer = theirs.get([row.period, row.area, row.sex].join());
    const splits = [row.race, row.ethnicity, row.age, row.region];
    if (row.measure !== "age-adjusted-death-rate" || !prefix || !peer || splits.some((split) => split !== "all")) continue;
    compared++;
    for (const [their, our] of Object.entries(PARTS)) {
      const expected = peer[`${prefix}.${their}`];
      // epitools has no lower limit for a rate of zero.
      if (expected === "" && our === "lower") continue;
      const agrees = row[our] !== "" && Math.abs(row[our] - expected) <= TOLERANCE * Math.max(1, expected);
      if (!agrees)
        misses.push(`${row.period}, ${row.area}, ${row.sex}, ${prefix}: ${our} is ${row[our]}, and the peer's ${expected}`);
    }
  }
  return { compared, misses };
}
