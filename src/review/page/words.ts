import { listOf } from "../../base/words.js";
import type { Snapshot } from "../../store/snapshot.js";
import type { Comparison } from "../compare/compare.js";
import { sentencesText, wordsText } from "../wording.js";

/** The page's section on words. */
export function wordsView({ old, new: next, words }: Comparison): object {
  const { own, printed } = words;
  const lacking = (has: (build: Snapshot) => unknown): string =>
    listOf([old, next].flatMap((build) => (has(build) ? [] : build.name)));
  const notices = [own?.length && `The agency's own words changed: ${wordsText(own)}.`, sentencesText(words)];
  return {
    notice: notices.filter(Boolean).join(" "),
    own: (own ?? []).map(({ name, how, edits, old: was, new: now }) => ({
      title: name,
      how,
      edits,
      source: name.startsWith("templates/"),
      remark: edits.length > 0 ? "" : (now ?? was)!.hash ? "It is not text. Look at it in the report." : "It is an empty file.",
    })),
    noOwn: own
      ? "None of the agency's own words changed."
      : `They were not recorded with ${lacking((build) => build.manifest.words)}, and are not compared.`,
    printed: (printed ?? []).map((passage) => ({ ...passage, how: "", source: false, remark: "" })),
    noPrinted: printed
      ? "No generated sentence changed."
      : `They were not recorded with ${lacking((build) => build.sentences)}, and are not compared.`,
  };
}
