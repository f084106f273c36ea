// The Markdown that a project writes: its foreword, and the files in text/.
import { dirname } from "node:path";
import type MarkdownIt from "markdown-it";
import type { StateInline, Token } from "markdown-it";
import { type Finding, type Location, stopOnError, VitalbookError } from "../../../base/finding.js";
import type { Cell } from "../../../measures/cell.js";
import type { Report } from "../../../report/model.js";
import { type KeyEntry, keyToMarks, printCell } from "../marks.js";
import { withMinus } from "../table.js";
import { linkOf, withLink } from "../working-links.js";
import { embedFile } from "./user-files.js";
import { parseValue, quotedCell } from "./value.js";

export interface Markdown {
  /** markdown-it's tokens. Pictures are `data:` addresses. A figure is a `text` token, and so are its marks: see `isMarks`. */
  readonly tokens: Token[];
  /** What the marks and the signs among its figures mean. It goes under the text. */
  readonly key: readonly KeyEntry[];
  /** What made the tokens. It is loaded only for a report that has some Markdown. */
  readonly parser: MarkdownIt;
}

export interface MarkdownSource {
  readonly text: string;
  /** Where it is written. Without a `path`, it is in report.yaml. */
  readonly file: string;
  readonly path?: string;
  /** Whether `{{...}}` that does not start with `value` is printed as typed. Otherwise it is taken for a slip. */
  readonly allowsBraces?: boolean;
}

/** Whether a `text` token holds a figure's marks, which are set raised as in the tables. */
export function isMarks(token: Token): boolean {
  return token.meta?.marks === true;
}

/** Takes `{{...}}` whole, so that nothing in it is read as Markdown. The figure goes in after parsing, so its marks never are. */
function braces(state: StateInline, silent: boolean): boolean {
  const { src, pos, posMax } = state;
  const [source] = (src.startsWith("{{", pos) && /^\{\{+(?:[^{}]*\}+|[^{}\n]*)/.exec(src.slice(pos, posMax))) || [];
  if (!source) return false;
  if (!silent)
    Object.assign(state.push("braces", "", 0), {
      content: source,
      meta: { linesDown: src.slice(0, pos).split("\n").length - 1 },
    });
  state.pos += source.length;
  return true;
}

/** Renumbers the headings from level `top`, with no level skipped: screen readers need that. */
export function nestHeadings(tokens: readonly Token[], top: number): void {
  const open: string[] = [];
  for (const token of tokens.filter(({ type }) => type.startsWith("heading_"))) {
    if (token.type === "heading_open") {
      while (open.length > 0 && open.at(-1)! >= token.tag) open.pop();
      open.push(token.tag);
    }
    token.tag = `h${Math.min(6, top - 1 + open.length)}`;
  }
}

function embedPicture(picture: Token, path: string | undefined, location: Location): void {
  const source = decodeURI(picture.attrGet("src") ?? "");
  if (!path) {
    const remedy = "put the foreword in a file such as foreword.md, and name that here.";
    throw new VitalbookError(`To show the picture "${source}", ${remedy}`, location);
  }
  if (!picture.content.trim()) {
    const remedy = `Describe it between the brackets, as in ![The director's signature](${source}).`;
    throw new VitalbookError(`The picture "${source}" has no description for people who cannot see it. ${remedy}`, location);
  }
  picture.attrSet("src", embedFile(dirname(path), source, location, "image"));
}

/** The figure that `{{...}}` quotes. Undefined where it is to be printed as typed. */
function cellFor(report: Report, written: string, { allowsBraces }: MarkdownSource, location: Location): Cell | undefined {
  const call = parseValue(written);
  if (call) return quotedCell(report, call.measure, call.parts, location);
  const example = '{{value "deaths" area="Alder" year=2019}}';
  const shown = written.replace(/\s+/g, " ").slice(0, 80);
  if (/^\{+\s*value\b/i.test(written)) {
    const remedy = `Write it as in ${example}, with two braces at each end, quotes around each name, and each part once.`;
    throw new VitalbookError(`${shown} cannot be read. ${remedy}`, location);
  }
  if (allowsBraces) return undefined;
  throw new VitalbookError(
    `${shown} is not a figure, such as ${example}. To print it as typed, put a backslash before it.`,
    location,
  );
}

/** Parses Markdown, and fills in its figures and pictures. Any HTML in it stays text. Every mistake is reported at once. */
export async function markdownOf(report: Report, source: MarkdownSource): Promise<Markdown> {
  const { default: Parser } = await import("markdown-it");
  // An indented paragraph is a habit from word processors, and not a piece of code.
  const parser = new Parser({ html: false }).disable("code");
  parser.inline.ruler.push("braces", braces);
  const tokens = parser.parse(source.text, {});
  const { Token } = new parser.core.State("", parser, {});
  const text = (content: string, marks?: true): Token => Object.assign(new Token("text", "", 0), { content, meta: { marks } });
  const [cells, findings]: [Cell[], Finding[]] = [[], []];

  const filled = (token: Token, line: number): Token[] => {
    const location = { file: source.file, line: source.path ? line + (token.meta?.linesDown ?? 0) : undefined };
    try {
      if (token.type === "image") embedPicture(token, source.path, location);
      token.children &&= token.children.flatMap((child) => filled(child, line));
      if (token.type === "image") token.content = parser.renderer.renderInlineAsText(token.children!, parser.options, {});
      if (token.type !== "braces") return [token];
      const cell = cellFor(report, token.content, source, location);
      if (!cell) return [text(token.content)];
      cells.push(cell);
      const { text: figure, marks } = printCell(cell);
      return [text(withLink(linkOf(report, cell), withMinus(figure))), ...(marks ? [text(marks, true)] : [])];
    } catch (error) {
      if (!(error instanceof VitalbookError)) throw error;
      findings.push(...error.findings);
      return [];
    }
  };
  let line = 1;
  for (const token of tokens) {
    line = token.map ? token.map[0] + 1 : line;
    filled(token, line);
  }
  stopOnError(findings);
  return { tokens, key: keyToMarks(report, cells), parser };
}
