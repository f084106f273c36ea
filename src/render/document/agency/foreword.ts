import { basename } from "node:path";
import type { Report } from "../../../report/model.js";
import { type Markdown, markdownOf, nestHeadings } from "./markdown.js";
import { readUserText } from "./user-files.js";

export interface Foreword extends Markdown {
  readonly id: string;
  readonly title: string;
}

/** A heading at the very top of the foreword becomes its title. */
export async function forewordOf(report: Report): Promise<Foreword | undefined> {
  const { foreword } = report.appearance;
  if (!foreword) return undefined;
  const own = "file" in foreword ? { path: foreword.file, file: basename(foreword.file) } : undefined;
  const text = "text" in foreword ? foreword.text : readUserText(own!);
  const { tokens, ...markdown } = await markdownOf(report, { file: "report.yaml", ...own, text, allowsBraces: true });
  if (tokens.length === 0) return undefined;
  const heading = tokens[0]!.type === "heading_open" ? tokens.splice(0, 3)[1]!.children : undefined;
  nestHeadings(tokens, 3);
  return { id: "part_foreword", title: heading?.map((part) => part.content).join("") || "Foreword", tokens, ...markdown };
}
