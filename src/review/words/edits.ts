// Which sentences of a text changed, and which words in them.

/** A stretch of a sentence, which `differs` if the other side lacks it. */
interface Run {
  readonly text: string;
  readonly differs: boolean;
}

/** A sentence as it was and as it is. One side is empty where it came or went. */
export interface Edit {
  readonly old: readonly Run[];
  readonly new: readonly Run[];
}

/** Past this many pairs, matching would take seconds, and the text is shown as replaced. */
const MOST_PAIRS = 4_000_000;

type Matches = [old: number, next: number][];

/** The pairs, in order, whose `likeness` adds up to the most. */
function aligned<T>(old: readonly T[], next: readonly T[], likeness: (a: T, b: T) => number): Matches {
  const width = next.length + 1;
  if (old.length * next.length > MOST_PAIRS) return [];
  const best = new Float64Array((old.length + 1) * width);
  for (let i = old.length - 1; i >= 0; i--)
    for (let j = next.length - 1; j >= 0; j--) {
      const at = i * width + j;
      best[at] = Math.max(best[at + 1]!, best[at + width]!, best[at + width + 1]! + likeness(old[i]!, next[j]!));
    }
  const matches: Matches = [];
  for (let [i, j] = [0, 0]; i < old.length && j < next.length;) {
    const [at, like] = [i * width + j, likeness(old[i]!, next[j]!)];
    if (like > 0 && best[at] === best[at + width + 1]! + like) matches.push([i++, j++]);
    else if (best[at] === best[at + width]) i++;
    else j++;
  }
  return matches;
}

function same(a: string, b: string): number {
  return Number(a === b);
}

/** What lies before each match, and after the last. */
function between<T>(old: readonly T[], next: readonly T[], matches: Matches): [T[], T[]][] {
  const ends: Matches = [...matches, [old.length, next.length]];
  return ends.map(([i, j], at) => {
    const [from, to] = ends[at - 1] ?? [-1, -1];
    return [old.slice(from + 1, i), next.slice(to + 1, j)];
  });
}

function runs(words: readonly string[], kept: readonly number[]): Run[] {
  const stays = new Set(kept);
  const found: { text: string; differs: boolean }[] = [];
  words.forEach((word, at) => {
    const [last, differs] = [found.at(-1), !stays.has(at)];
    if (last?.differs === differs) last.text += ` ${word}`;
    else found.push({ text: word, differs });
  });
  return found;
}

function edit(old: readonly string[], next: readonly string[]): Edit {
  const matches = aligned(old, next, same);
  const [before, after] = [matches.map(([i]) => i), matches.map(([, j]) => j)];
  return { old: runs(old, before), new: runs(next, after) };
}

/** The share of their words that two sentences have in common, if it is enough to call one a rewording of the other. */
function likeness(old: readonly string[], next: readonly string[]): number {
  const share = (2 * old.filter((word) => next.includes(word)).length) / (old.length + next.length);
  return share >= 0.4 ? share : 0;
}

function rewordings(gone: readonly string[], come: readonly string[]): Edit[] {
  const [old, next] = [gone.map((text) => text.split(" ")), come.map((text) => text.split(" "))];
  const matches: Matches = old.length === 1 && next.length === 1 ? [[0, 0]] : aligned(old, next, likeness);
  return between(old, next, matches).flatMap(([removed, added], at) => [
    ...removed.map((words) => edit(words, [])),
    ...added.map((words) => edit([], words)),
    ...matches.slice(at, at + 1).map(([i, j]) => edit(old[i]!, next[j]!)),
  ]);
}

function spaced(texts: readonly string[]): string[] {
  return texts.map((text) => text.replace(/\s+/g, " ").trim()).filter(Boolean);
}

/** The lines, or the sentences, that differ. */
export function editsOf(old: readonly string[], next: readonly string[]): Edit[] {
  const [before, after] = [spaced(old), spaced(next)];
  return between(before, after, aligned(before, after, same)).flatMap(([gone, come]) => rewordings(gone, come));
}

/** A stop ends a sentence unless it follows an initial or a short title, as in "St. Louis". */
export function sentencesIn(paragraphs: readonly string[]): string[] {
  return spaced(paragraphs).flatMap((text) =>
    text.split(/(?<=[.!?]["”’)]?)(?<!\b(?:\p{Lu}|St|Ste|Dr|Mr|Ms|Mrs|Mt)\.) (?=[\p{Lu}"“{*])/u),
  );
}
