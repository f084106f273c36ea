import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { makeFolder, move, remove } from "../files.js";
import { areSafeNames } from "./ledger.js";

/** The files that move from a folder to `old` in the work folder, and those that move in from `new`. "" names the whole folder. */
interface Exchange {
  readonly leaving: readonly string[];
  readonly arriving: readonly string[];
}

const JOURNAL = "journal.json";

/** All the old files leave before any new one arrives, so that at no moment are the two side by side. */
function movesOf(folder: string, work: string, { leaving, arriving }: Exchange): [string, string][] {
  return [
    ...leaving.map((name): [string, string] => [join(folder, name), join(work, "old", name)]),
    ...arriving.map((name): [string, string] => [join(work, "new", name), join(folder, name)]),
  ];
}

/** Starts the journal as a blank. If another writer takes the work folder away, the blank goes with it, and `exchange` fails. */
export function startJournal(work: string): void {
  writeFileSync(join(work, `${JOURNAL}.part`), "");
}

/** Makes the moves. The journal lists them until the last is done, so that `undoExchange` can reverse any number of them. */
export function exchange(folder: string, work: string, plan: Exchange): void {
  const moves = movesOf(folder, work, plan);
  for (const parent of new Set(moves.map(([, to]) => dirname(to)))) makeFolder(parent);
  writeFileSync(join(work, `${JOURNAL}.part`), JSON.stringify(plan), { flag: "r+" });
  move(join(work, `${JOURNAL}.part`), join(work, JOURNAL));
  for (const [from, to] of moves) move(from, to);
  move(join(work, JOURNAL), join(work, `${JOURNAL}.done`));
}

/** Puts the folder back as it was before an exchange that did not finish. It can itself be interrupted and run again. */
export function undoExchange(folder: string, work: string): void {
  const journal = join(work, JOURNAL);
  if (!existsSync(journal)) return;
  const plan = JSON.parse(readFileSync(journal, "utf8")) as Exchange;
  if (!areSafeNames([...plan.leaving, ...plan.arriving].filter(Boolean))) return;
  for (const [from, to] of movesOf(folder, work, plan).reverse()) {
    if (existsSync(to) && !existsSync(from) && existsSync(dirname(from))) move(to, from);
  }
  remove(journal);
}
