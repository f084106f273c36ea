// sentences.json: a release's running text as it was printed, so that a review can show how it reads now. It decides no approval.
import { z } from "zod";
import { jsonLines, SENTENCES } from "./format.js";
import type { Release } from "./release-store.js";
import { readJson } from "./stored-files.js";
import { asString } from "./text-bytes.js";

const passageShape = z.object({
  /** The same in every build. The agency's own text has its name among the words, such as `text/deaths.md`. */
  id: z.string(),
  title: z.string(),
  paragraphs: z.array(z.string()),
});

export type Passage = z.output<typeof passageShape>;

export function sentencesJson(passages: readonly Passage[], format: number): string {
  return asString(jsonLines({ format_version: format, passages }));
}

/** Undefined for a release that kept none. */
export function readSentences({ stored, files }: Release): Passage[] | undefined {
  if (!(SENTENCES in files)) return undefined;
  return readJson(stored, SENTENCES, z.object({ passages: z.array(passageShape) }), files).passages;
}
