import { isMarks, type Markdown } from "../document/agency/markdown.js";

/** Sets parsed Markdown as HTML, with the key to its marks. */
export function markdownHtml({ tokens, key, parser }: Markdown): string {
  const { renderer, options, utils } = parser;
  const { escapeHtml } = utils;
  renderer.rules.text = (tokens, at) => {
    const text = escapeHtml(tokens[at]!.content);
    return isMarks(tokens[at]!) ? `<span class="mark${/[↑↓]/.test(text) ? " arrow" : ""}">${text}</span>` : text;
  };
  for (const token of tokens.filter(({ type }) => type === "th_open")) token.attrSet("scope", "col");
  const entries = key.map(({ symbol, meaning }) => `<span><b>${escapeHtml(symbol)}</b>&nbsp;${escapeHtml(meaning)}</span>`);
  const notes = key.length > 0 ? `<div class="notes"><p class="key">${entries.join(" ")}</p></div>\n` : "";
  return renderer.render(tokens, options, {}) + notes;
}
