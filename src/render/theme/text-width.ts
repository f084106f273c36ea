// Tables and charts are laid out before any browser sees them, so text is measured from the font's own files.
// This is apart from fonts.ts because fontkit takes 0.1 seconds to load, and only a report's pages need it.
import { create, type Font } from "fontkit";
import { remembered } from "../../base/memo.js";
import { SUBSETS } from "./fonts.js";

const fonts = new Map<string, Font>();
const widths = new Map<string, number>();

function characterWidth(character: string): number {
  const code = character.codePointAt(0)!;
  for (const { name, read } of SUBSETS.filter(({ characters }) => characters.test(character)).reverse()) {
    const font = remembered(fonts, name, () => create(read("600-normal")) as Font);
    if (font.hasGlyphForCodePoint(code)) return font.glyphForCodePoint(code).advanceWidth / font.unitsPerEm;
  }
  // Some other font will supply it. Accents take no room, and from U+2E80 on, East Asian characters are square.
  return /\p{M}/u.test(character) ? 0 : code < 0x2e80 ? 0.66 : 1.1;
}

/**
 * The room that a text needs, in ems. It is measured in semibold, the wider of the report's two weights. Kerning is left out:
 * it changes a width by a few percent, and takes fontkit 15 times as long.
 */
export function textWidth(text: string): number {
  let width = 0;
  for (const character of text.normalize("NFC")) width += remembered(widths, character, () => characterWidth(character));
  return width;
}
