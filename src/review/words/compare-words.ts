import type { Passage } from "../../store/sentences.js";
import type { Snapshot } from "../../store/snapshot.js";
import { type ChangedWords, changedWords } from "../../store/words.js";
import { type Edit, editsOf, sentencesIn } from "./edits.js";

export interface WordChanges {
  /** The agency's own words, as typed. Undefined unless both builds recorded them. A picture has no edits. */
  readonly own?: readonly (ChangedWords & { readonly edits: readonly Edit[] })[];
  /** The other sentences that are printed differently. Undefined unless both builds recorded them. They decide no approval. */
  readonly printed?: readonly { readonly title: string; readonly edits: readonly Edit[] }[];
}

/** A template goes by lines. Markdown goes by sentences, and a heading, an item or a table's row is one too. */
function piecesOf(name: string, text: string = ""): string[] {
  if (name.startsWith("templates/")) return text.split("\n");
  return sentencesIn(text.split(/\n\n|\n(?=\s*(?:[-*+>|#]|\d+[.)])\s)|(?<=^#.*)\n/m));
}

/** Whether a printed sentence differs in a number that nobody typed. */
function hasOtherNumbers(printed: Edit, typed: readonly Edit[]): boolean {
  const numbers = (edit: Edit): string[] =>
    [...edit.old, ...edit.new].flatMap(({ text, differs }) => (differs ? (text.match(/\d+(?:[.,]\d+)*/g) ?? []) : []));
  const known = new Set(typed.flatMap(numbers));
  return numbers(printed).some((number) => !known.has(number));
}

function printedChanges(
  old: readonly Passage[],
  next: readonly Passage[],
  typed: ReadonlyMap<string, readonly Edit[]>,
): WordChanges["printed"] {
  const [before, after] = [old, next].map((passages) => new Map(passages.map((passage) => [passage.id, passage])));
  return [...new Set([...after!.keys(), ...before!.keys()])].flatMap((id) => {
    const [was, now] = [before!.get(id), after!.get(id)];
    // The notes of a table that came or went are seen with it.
    if (id.startsWith("table/") && !(was && now)) return [];
    const all = editsOf(sentencesIn(was?.paragraphs ?? []), sentencesIn(now?.paragraphs ?? []));
    // A text that was edited is shown as typed. Its printed form adds only the figures that it quotes.
    const edits = typed.has(id) ? all.filter((edit) => hasOtherNumbers(edit, typed.get(id)!)) : all;
    const { title } = (now ?? was)!;
    return edits.length > 0 ? { title: id.startsWith("text/") ? `${title} (${id})` : title, edits } : [];
  });
}

export function compareWords(old: Snapshot, next: Snapshot): WordChanges {
  const [before, after] = [old.manifest.words, next.manifest.words];
  const own = (before && after && changedWords(before, after))?.map((change) => {
    return { ...change, edits: editsOf(piecesOf(change.name, change.old?.text), piecesOf(change.name, change.new?.text)) };
  });
  const typed = new Map(own?.map(({ name, edits }) => [name, edits]));
  return { own, printed: old.sentences && next.sentences && printedChanges(old.sentences, next.sentences, typed) };
}
