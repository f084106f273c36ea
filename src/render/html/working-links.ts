import { LINK_END, LINK_START, LINK_TEXT } from "../document/working-links.js";

const LINK = new RegExp(`${LINK_START}([0-9a-f]+)${LINK_TEXT}([^${LINK_END}<]*)${LINK_END}`, "g");
const SIGNS = new RegExp(`${LINK_START}[0-9a-f]*|[${LINK_TEXT}${LINK_END}]`, "g");
/** Where a button cannot go: in a picture, a stylesheet, another control, or a tag. */
const CLOSED = new RegExp(
  `<(svg|style|script|title|a|button|summary)\\b[^]*?</\\1>|<[a-z][^<>${LINK_START}]*${LINK_START}[^>]*>`,
  "gi",
);

/** Turns each link to a working into a button. A <button> element would let a line break between a figure and its bracket. */
export function withWorkingButtons(html: string): string {
  return html
    .replace(CLOSED, (part) => (part.includes(LINK_START) ? part.replace(SIGNS, "") : part))
    .replace(LINK, '<span role="button" tabindex="0" data-figure="$1">$2</span>')
    .replace(SIGNS, "");
}
