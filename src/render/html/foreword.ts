import { basename, dirname } from "node:path";
import type { Token } from "markdown-it";
import { VitalbookError } from "../../base/finding.js";
import type { Appearance } from "../../config/config.js";
import { embedFile, readText } from "./overrides.js";

/** Screen readers need headings that skip no level, and these come under the foreword's own, which is the second. */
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

/** The foreword's Markdown as HTML, in which any HTML that it holds is shown as typed. A heading at its very top names it. */
export async function forewordOf({ foreword }: Appearance): Promise<{ title: string; html: string } | undefined> {
  if (!foreword) return undefined;
  const { default: MarkdownIt } = await import("markdown-it");
  const markdown = new MarkdownIt({ html: false });
  const path = "file" in foreword ? foreword.file : undefined;
  const tokens = markdown.parse("file" in foreword ? readText(foreword.file) : foreword.text, {});
  if (tokens.length === 0) return undefined;
  const heading = tokens[0]!.type === "heading_open" ? tokens.splice(0, 3)[1]!.children : undefined;
  nestHeadings(tokens);
  embedPictures(tokens, path);
  for (const token of tokens.filter(({ type }) => type === "th_open")) token.attrSet("scope", "col");
  return {
    title: heading?.map((part) => part.content).join("") || "Foreword",
    html: markdown.renderer.render(tokens, markdown.options, {}),
  };
}
