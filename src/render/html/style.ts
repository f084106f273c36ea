import { dirname } from "node:path";
import { VitalbookError } from "../../base/finding.js";
import { embedFile } from "../document/agency/user-files.js";
import { palette } from "../theme/colors.js";
import { fontFaces } from "../theme/fonts.js";
import { readTemplate, type TemplateFile, templateFiles } from "./template-files.js";

/** Any text as a CSS string. Whatever could end the string or the `<style>` around it is escaped. */
export function cssString(text: string): string {
  return `"${text.replace(/\s+/g, " ").replace(/["\\<>&\p{Cc}]/gu, (letter) => `\\${letter.charCodeAt(0).toString(16)} `)}"`;
}

const CSS_TOKEN =
  /\/\*[^]*?(?:\*\/|$)|url\(\s*(?:"([^"\n]*)"|'([^'\n]*)'|([^)\s]*))\s*\)|"(?:\\[^]|[^"\\\n])*"|'(?:\\[^]|[^'\\\n])*'|\\[^]|@import|[{}"']/gi;

/** A project's stylesheet with its pictures and fonts embedded. Its syntax is checked, since a browser ignores broken rules. */
function ownStylesheet({ file, path }: TemplateFile, css: string): string {
  const place = (at: number): { file: string; line: number } => ({ file, line: css.slice(0, at).split("\n").length });
  const fail = (message: string, at: number): never => {
    throw new VitalbookError(message, place(at));
  };
  const open: number[] = [];
  const whole = css.replace(CSS_TOKEN, (token: string, double?: string, single?: string, bare?: string, at: number = 0) => {
    const address = double ?? single ?? bare;
    if (address && !address.startsWith("#"))
      return /^data:/i.test(address) ? token : `url(${embedFile(dirname(path), address, place(at))})`;
    if (token === "{") open.push(at);
    if (token === "}" && open.pop() === undefined) fail("This } closes nothing. Remove it, or add the { that it belongs to.", at);
    if (token === '"' || token === "'") fail(`This ${token} is never closed. Add the closing ${token}.`, at);
    if (token.startsWith("/*") && !token.endsWith("*/")) fail("This comment is never closed. End it with */.", at);
    if (token.toLowerCase() === "@import")
      fail("A report is one file, so @import cannot work. Put that stylesheet in templates/ instead.", at);
    return token;
  });
  if (open.length > 0) fail("This { is never closed. Add the } that ends its rule.", open.at(-1)!);
  return whole.replace(/<(?=\/style)/gi, "\\3c ");
}

function stylesheet(file: TemplateFile): string {
  const css = readTemplate(file);
  return file.own ? ownStylesheet(file, css) : css;
}

/** The CSS variables that come from `color` in report.yaml. */
export function colorStyle(color: string): string {
  const { brand, accent, tint } = palette(color);
  return `:root{--brand:${brand};--accent:${accent};--tint:${tint}}\n`;
}

/** The font, colors, type and tables that every page of ours shares. `text` is the page, so that its alphabets are embedded. */
export function baseStyle(color: string, text: string): string {
  return fontFaces(text) + colorStyle(color) + stylesheet(templateFiles().named.get("styles/base.css")!);
}

/** The report's stylesheets, or the project's replacements. The project's other stylesheets come last, so their rules win. */
export function reportStyle(color: string, projectTemplates?: string): string {
  const { named, extra } = templateFiles(projectTemplates);
  const ours = ["base", "report", "screen", "print"].map((name) => named.get(`styles/${name}.css`)!);
  return colorStyle(color) + [...ours, ...extra.filter(({ file }) => /\.css$/i.test(file))].map(stylesheet).join("\n");
}
