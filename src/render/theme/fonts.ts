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

const RANGES = JSON.parse(readFileSync(resolve(`${PACKAGE}/unicode.json`), "utf8")) as Record<string, string>;

/** The font has a file for each alphabet. Where two have a character, a browser takes it from the later one. */
export const SUBSETS = Object.entries(RANGES).map(([name, range]) => ({
  name,
  range,
  characters: new RegExp(`[${range.replace(/(?:U\+)?([0-9A-F]{4}),?/g, "\\u$1")}]`),
  read: (face: string): Buffer => readFileSync(resolve(`${PACKAGE}/files/source-sans-3-${name}-${face}.woff2`)),
}));

/** `@font-face` rules with the font inside them: Latin, and whichever other alphabets `text` uses. */
export function fontFaces(text: string): string {
  const letters = [...new Set(text.match(/[\u0100-\uffff]/g))].join("");
  const used = letters + (/\p{M}/u.test(letters) ? text.normalize("NFC") : "");
  const faces = FACES.filter(({ style }) => style === "normal" || /<(em|i|cite)[\s>]|italic/.test(text));
  return SUBSETS.filter(({ name, characters }) => name === "latin" || characters.test(used))
    .flatMap(({ range, read }) =>
      faces.map(({ file, weight, style }) => {
        const source = `url(data:font/woff2;base64,${read(file).toString("base64")}) format("woff2")`;
        return `@font-face{font-family:"Source Sans 3";font-style:${style};font-weight:${weight};unicode-range:${range};src:${source}}\n`;
      }),
    )
    .join("");
}
