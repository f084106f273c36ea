// Characters that look like digits, or that Unicode folds into them, and are no part of a number: the ¹ of "50¹".
import { quoted } from "../../model/labels.js";

const RAISED = "[⁰¹²³⁴-⁹]";
/** One footnote's number or several, after what they remark on and not inside a number. */
const FOOTNOTES = new RegExp(String.raw`(?<=[^\s⁰¹²³⁴-⁹]) ?⁽?${RAISED}+(?:, ?${RAISED}+)*⁾?(?![.,]?\p{N})`, "gu");

/** Whether a character would pass for a digit once folded, as ², ₂, ② and ½ would. A full-width ２ is a true digit. */
function isFalseDigit(character: string): boolean {
  return !/\p{Nd}/u.test(character) && /\d/.test(character.normalize("NFKC"));
}

export function hasFalseDigit(text: string): boolean {
  return /[^ -~]/.test(text) && [...text].some(isFalseDigit);
}

/** Text in its plain forms, without the numbers of footnotes. Any other false digit stays, so that no number is read from it. */
export function folded(text: string): string {
  if (!/[^ -~]/.test(text)) return text;
  return text.replace(FOOTNOTES, "").replace(/[^ -~]/gu, (one) => (isFalseDigit(one) ? one : one.normalize("NFKC")));
}

export function hasFootnote(text: string): boolean {
  return text.search(FOOTNOTES) >= 0;
}

/** In a table that is typed by hand, a footnote is refused: it may be a power, or say that the figure is something else. */
export function footnoteFault(text: string): string | undefined {
  return hasFootnote(text) && /\d/.test(text) ? `${quoted(text)} has the number of a footnote in it. Remove that.` : undefined;
}
