import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

const { resolve } = createRequire(import.meta.url);
const PACKAGE = "@fontsource/source-sans-3";

/** Static faces, since a variable font would go into the PDF as Type 3. The semibold serves for every bold weight. */
const FACES = [
  { file: "400-normal", weight: "400", style: "normal" },
  { file: "600-normal", weight: "600 900", style: "normal" },
  { file: "400-italic", weight: "400", style: "italic" },
  { file: "600-italic", weight: "600 900", style: "italic" },
];

/** `@font-face` rules with the font inside them: Latin, and whichever other alphabets `text` uses. */
export function fontFaces(text: string): string {
  const subsets = JSON.parse(readFileSync(resolve(`${PACKAGE}/unicode.json`), "utf8")) as Record<string, string>;
  const letters = [...new Set(text.match(/[\u0100-\uffff]/g))].join("");
  const used = letters + (/\p{M}/u.test(letters) ? text.normalize("NFC") : "");
  const isUsed = (range: string): boolean => new RegExp(`[${range.replace(/(?:U\+)?([0-9A-F]{4}),?/g, "\\u$1")}]`).test(used);
  const faces = FACES.filter(({ style }) => style === "normal" || /<(em|i|cite)[\s>]|italic/.test(text));
  return Object.entries(subsets)
    .filter(([subset, range]) => subset === "latin" || isUsed(range))
    .flatMap(([subset, range]) =>
      faces.map(({ file, weight, style }) => {
        const font = readFileSync(resolve(`${PACKAGE}/files/source-sans-3-${subset}-${file}.woff2`)).toString("base64");
        const source = `url(data:font/woff2;base64,${font}) format("woff2")`;
        return `@font-face{font-family:"Source Sans 3";font-style:${style};font-weight:${weight};unicode-range:${range};src:${source}}\n`;
      }),
    )
    .join("");
}
