// The agency's own words: all that the project itself gives the report to print, as against what vitalbook works out or words for it.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { z } from "zod";
import { VitalbookError } from "../base/finding.js";
import { byName } from "../base/words.js";
import { type Appearance, type Config, TEXT_FOLDER } from "../config/config.js";
import { templateNames } from "../config/template-names.js";
import { textFiles, textOfArea } from "../config/text-files.js";
import { isFile } from "../io/files.js";
import { decodeText } from "../io/text.js";
import type { Report } from "../report/model.js";
import { textHash } from "./format.js";

/** A piece has `text`, or for a picture a `hash`. */
export const wordsShape = z.array(z.object({ name: z.string(), text: z.string().optional(), hash: z.string().optional() }));

/** By name: a setting such as `title`, or a file such as `text/deaths.md`. */
export type Words = Readonly<z.output<typeof wordsShape>>;
type Piece = Words[number];

const PICTURE = /\.(png|jpe?g|jfif|gif|webp|svg)$/i;
/** How Markdown, a template and a stylesheet each name a file. */
const REFERENCE = /(?:\]\(|\]:|\bembed|\burl\()\s*(?:<([^>\n]+)>|"([^"\n]+)"|'([^'\n]+)'|((?:[^\s()]|\([^\s()]*\))+))/gi;

/** The same text, whichever editor saved it. */
function tidied(text: string): string {
  const lines = text.replace(/^\ufeff/, "").split(/\r\n?|\n/);
  return lines
    .map((line) => line.trimEnd())
    .join("\n")
    .trim()
    .normalize();
}

/** Whether two texts have the same words. An editor may wrap or indent them anew. */
function sameText(a: string, b: string): boolean {
  return a === b || a.replace(/\s+/g, " ") === b.replace(/\s+/g, " ");
}

/** A picture can say as much as a sentence. */
function picture(name: string, path: string): Piece {
  const bytes = readFileSync(path);
  // Git converts the line ends of an SVG.
  const hash = /\.svg$/i.test(path) ? textHash(tidied(bytes.toString())) : createHash("sha256").update(bytes).digest("hex");
  return { name, hash };
}

function unescaped(reference: string): string {
  try {
    return decodeURI(reference);
  } catch {
    return reference;
  }
}

/** A file's text, and the pictures that it shows. They are looked for beside it, and in `home`. */
function fromFile(name: string, path: string, home: string = dirname(path)): Piece[] {
  let text: string;
  try {
    text = tidied(decodeText(readFileSync(path)));
  } catch (error) {
    // A file that is not text is reported where it is printed.
    if (error instanceof VitalbookError) return [picture(name, path)];
    throw error;
  }
  const references = Array.from(text.matchAll(REFERENCE), (match) => match.slice(1).find(Boolean)!);
  const pictures = [...new Set(references.filter((reference) => PICTURE.test(reference)))].flatMap((reference) => {
    const spellings = [reference, unescaped(reference)].map((each) => each.replaceAll("\\", "/"));
    const paths = new Set(spellings.flatMap((each) => [resolve(home, each), resolve(dirname(path), each)]));
    return [...paths].filter(isFile).map((found) => picture(`${name}: ${basename(found)}`, found));
  });
  return [{ name, text }, ...pictures];
}

function paragraphs(appearance: Appearance, folder: string, forewordName: string, isPrinted: (id: string) => boolean): Piece[] {
  const { foreword = { text: "" } } = appearance;
  return [
    ...("file" in foreword ? fromFile(forewordName, foreword.file) : [{ name: forewordName, text: tidied(foreword.text) }]),
    ...[...textFiles(appearance)].flatMap(([id, { path }]) => (isPrinted(id) ? fromFile(`${folder}/${id}.md`, path) : [])),
  ];
}

function templatesIn(folder: string): Piece[] {
  const files = templateNames(folder).filter((file) => isFile(join(folder, file)));
  // An empty template has its effect too: it takes ours away.
  return files.flatMap((file) => fromFile(`templates/${file.toLowerCase()}`, join(folder, file), folder));
}

/** The words of the jurisdiction's report and of its areas' reports, as they now stand. Notes that nothing prints are left out. */
export function wordsOf({ appearance, words }: Config, { chapters, areas }: Report): Words {
  const printed = chapters.flatMap(({ id, tables }) => (tables.length > 0 ? [id, ...tables.map((table) => table.id)] : []));
  const ofArea = (area: string): Piece[] => {
    const folder = `${TEXT_FOLDER}/areas/${area}`;
    return paragraphs({ ...appearance, ...textOfArea(appearance, area) }, folder, `${folder}/foreword.md`, () => true);
  };
  const written = [
    ...Array.from(words, ([name, text]) => ({ name, text: tidied(text) })),
    ...paragraphs(appearance, TEXT_FOLDER, "foreword", (id) => id === "highlights" || printed.includes(id)),
    ...(appearance.text ? areas.flatMap(ofArea) : []),
    ...(appearance.logo ? [picture("logo", appearance.logo)] : []),
  ];
  const pieces = [
    ...written.filter(({ text }) => text !== ""),
    ...(appearance.templates ? templatesIn(appearance.templates) : []),
  ];
  // Two pictures in one text may have one name, and then count as one.
  const byPiece = new Map<string, Piece>();
  for (const piece of pieces) {
    const twin = byPiece.get(piece.name);
    byPiece.set(piece.name, twin ? { name: piece.name, hash: textHash(JSON.stringify([twin, piece])) } : piece);
  }
  return [...byPiece.values()].sort((a, b) => byName(a.name, b.name));
}

export interface ChangedWords {
  readonly name: string;
  readonly how: "changed" | "added" | "removed";
  readonly old?: Piece;
  readonly new?: Piece;
}

/** The pieces that differ, by name. */
export function changedWords(old: Words, next: Words): ChangedWords[] {
  const [before, after] = [old, next].map((words) => new Map(words.map((piece) => [piece.name, piece])));
  return [...new Set([...after!.keys(), ...before!.keys()])].sort(byName).flatMap((name): ChangedWords[] => {
    const [was, now] = [before!.get(name), after!.get(name)];
    if (was && now && was.hash === now.hash && sameText(was.text ?? "", now.text ?? "")) return [];
    return [{ name, how: was && now ? "changed" : now ? "added" : "removed", old: was, new: now }];
  });
}

/** The renderers read the files for themselves, some minutes into a public build. An edit made meanwhile must not pass for approved. */
export function assertWordsStand(words: Words, config: Config, report: Report): void {
  const [change] = changedWords(words, wordsOf(config, report));
  if (change) throw new VitalbookError(`${change.name} was ${change.how} during the build, so nothing was written. Build again.`);
}
