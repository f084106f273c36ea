import { remembered } from "../../base/memo.js";
import { pause } from "../../base/pause.js";
import { fromCsv, toCsv } from "../../io/csv.js";
import { PERIOD } from "../constraints/extent.js";
import { type Alternative, isPossible } from "../microdata/alternative.js";
import type { Microdata } from "../microdata/microdata.js";
import type { Values } from "../microdata/strata.js";

const COLUMNS = ["alternative", "events", "change"];

/** A row for each event that an alternative removes or adds. Alternatives are numbered from 1. */
export function alternativesCsv(alternatives: readonly Alternative[], datasets: readonly Microdata[]): string {
  const rows = alternatives.flatMap(({ microdata, removed, added }, at) => {
    const row = (change: string, event: Values): (string | number)[] => [
      at + 1,
      microdata.dataset,
      change,
      ...microdata.textsOf(event),
    ];
    return [...removed.map((event) => row("removed", event)), ...added.map((event) => row("added", event))];
  });
  return toCsv([[...COLUMNS, ...(datasets[0]?.variables.map(({ name }) => name) ?? [])], ...rows], true);
}

/**
 * The alternatives in such a file that today's events allow. They only spare a later edition the search: each is appraised and
 * audited like any other, so one that no longer fits, or a file that was edited, is simply passed over.
 */
export async function readAlternatives(text: string, datasets: readonly Microdata[]): Promise<Alternative[]> {
  const [header = [], ...rows] = fromCsv(text);
  const groups = new Map<string, string[][]>();
  for (const row of rows) if (row.length === header.length) remembered(groups, row[0]!, () => []).push(row);
  const alternatives: Alternative[] = [];
  for (const group of groups.values()) {
    const microdata = datasets.find(({ dataset }) => group.every((row) => row[1] === dataset));
    const columns = microdata?.variables.map(({ name }) => header.indexOf(name)) ?? [];
    if (!microdata || !group.every((row) => microdata.years.map(String).includes(row[columns[PERIOD]!]!))) continue;
    const events = (change: string): Values[] =>
      group.filter((row) => row[2] === change).map((row) => microdata.eventOf(columns.map((at) => row[at] ?? "")));
    const alternative = { microdata, removed: events("removed"), added: events("added") };
    const isExact = [...alternative.removed, ...alternative.added].every((event) => microdata.isExact(event));
    if (isExact && isPossible(alternative)) alternatives.push(alternative);
    await pause();
  }
  return alternatives;
}
