import { basename, dirname } from "node:path";
import type { Token } from "markdown-it";
import { VitalbookError } from "../../base/finding.js";
import type { Appearance } from "../../config/config.js";
import { embedFile, readUserText } from "./user-files.js";

export interface Foreword {
  readonly id: string;
  readonly title: string;
  /** The parsed Markdown, with its pictures as `data:` addresses. */
  readonly tokens: Token[];
}

/** Renumbers the headings from level 3, below the foreword's title, with no level skipped: screen readers need that. */
function nestHeadings(tokens: readonly Token[]): void {
  const open: string[] = [];
  for (const token of tokens.filter(({ type }) => type.startsWith("heading_"))) {
    if (token.type === "heading_open") {
      while (open.length > 0 && open.at(-1)! >= token.tag) open.pop();
      open.push(token.tag);
    }
    token.tag = `h${Math.min(6, 2 + open.length)}`;
  }
}

function embedPictures(tokens: readonly Token[], path: string | undefined): void {
  let line: number | undefined;
  for (const token of tokens) {
    line = token.map ? token.map[0] + 1 : line;
    const location = path ? { file: basename(path), line } : { file: "report.yaml" };
    for (const picture of token.children?.filter(({ type }) => type === "image") ?? []) {
      const source = decodeURI(picture.attrGet("src") ?? "");
      if (!path)
        throw new VitalbookError(
          `To show the picture "${source}", put the foreword in a file such as foreword.md, and name that here.`,
          location,
        );
      if (!picture.content.trim()) {
        const remedy = `Describe it between the brackets, as in ![The director's signature](${source}).`;
        throw new VitalbookError(`The picture "${source}" has no description for people who cannot see it. ${remedy}`, location);
      }
      picture.attrSet("src", embedFile(dirname(path), source, location, "image"));
    }
  }
}

/** Parses the foreword's Markdown. Any HTML in it stays text, and a heading at its very top becomes its title. */
export async function forewordOf({ foreword }: Appearance): Promise<Foreword | undefined> {
  if (!foreword) return undefined;
  const { default: MarkdownIt } = await import("markdown-it");
  const path = "file" in foreword ? foreword.file : undefined;
  const tokens = new MarkdownIt({ html: false }).parse(
    "file" in foreword ? readUserText({ path: foreword.file, file: basename(foreword.file) }) : foreword.text,
    {},
  );
  if (tokens.length === 0) return undefined;
  const heading = tokens[0]!.type === "heading_open" ? tokens.splice(0, 3)[1]!.children : undefined;
  nestHeadings(tokens);
  embedPictures(tokens, path);
  return { id: "part_foreword", title: heading?.map((part) => part.content).join("") || "Foreword", tokens };
}
