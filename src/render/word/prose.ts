// Sets the HTML that prose templates and Markdown give, as paragraphs in named styles. An unknown element gives up only its looks.
import { parseHTML } from "linkedom/worker";
import { type Block, type Inline, lineBreak, paragraph, type Placement, runs, TWIPS_PER_PIXEL } from "./elements.js";
import { grid, type GridCell, widthsOf } from "./grid.js";
import type { PictureSource } from "./pictures.js";
import { BULLETS, LIST, type References } from "./references.js";
import type { CharacterStyle, ParagraphStyle } from "./style-sheet.js";
import { sharesFor } from "./tables.js";

/** The first selector that an element matches gives its style. A part's title is the page's h2, so an h3 is Word's second level. */
const BLOCK_STYLES: Readonly<Record<string, ParagraphStyle>> = {
  "h1, h2, h3": "Heading2",
  h4: "Heading3",
  h5: "Heading4",
  h6: "Heading5",
  ".key-figures dt": "KeyName",
  ".key-value": "KeyValue",
  ".key-unit": "KeyUnit",
  ".note, .notes": "SmallPrint",
  blockquote: "Quote",
  pre: "Preformatted",
  hr: "Separator",
};

const INLINE_STYLES: Readonly<Record<string, CharacterStyle>> = {
  "a.see": "Citation",
  "a[href]": "Hyperlink",
  ".mark:not(.arrow), sup": "Superscript",
  sub: "Subscript",
  "strong, b": "Strong",
  "em, i, cite": "Emphasis",
  "code, kbd, samp": "Code",
  "s, del": "Struck",
};

const BLOCKS =
  "p, div, section, article, aside, header, footer, figure, figcaption, details, summary, address, " +
  "h1, h2, h3, h4, h5, h6, ul, ol, li, dl, dt, dd, blockquote, pre, hr, table";
const UNPRINTED = "script, style, template, [hidden]";

const KEY_FIGURES_ACROSS = 3;
/** In CSS pixels, as templates/styles/report.css has it. */
const TALLEST_PICTURE = 520;

/** What an element inherits from those around it. */
interface Setting {
  readonly references: References;
  /** Of the text. */
  readonly width: number;
  readonly style: ParagraphStyle;
  readonly placement: Placement;
  /** How many lists it is inside. */
  readonly depth: number;
  /** Outermost first. */
  readonly emphasis: readonly CharacterStyle[];
  /** Holds a list item's bullet or number until its first paragraph takes it. */
  readonly marker?: { numbering?: Placement["numbering"] };
}

function bodyOf(html: string): HTMLElement {
  const { body } = parseHTML(`<html><body>${html}</body></html>`).document;
  for (const unprinted of body.querySelectorAll(UNPRINTED)) unprinted.remove();
  body.normalize();
  return body;
}

function isElement(node: Node): node is Element {
  return node.nodeType === node.ELEMENT_NODE;
}

function styleFor<Style>(element: Element, styles: Readonly<Record<string, Style>>): Style | undefined {
  return Object.entries(styles).find(([selector]) => element.matches(selector))?.[1];
}

/** Only an embedded picture has a source: a report fetches nothing. */
function pictureOf(image: Element): PictureSource | undefined {
  const source = image.getAttribute("src") ?? "";
  return source.startsWith("data:") ? { source, alt: image.getAttribute("alt") ?? "" } : undefined;
}

export function picturesIn(html: string): PictureSource[] {
  return [...bodyOf(html).querySelectorAll("img")].flatMap((image) => pictureOf(image) ?? []);
}

/** A run has one character style, the innermost. Bold or italic from further out is added to it. */
function textOf(text: string, { emphasis }: Setting): Inline[] {
  const style = emphasis.at(-1);
  const outer = (one: CharacterStyle): true | undefined => (style !== one && emphasis.includes(one)) || undefined;
  return runs(text, style, { bold: outer("Strong"), italics: outer("Emphasis") });
}

/** Sets a paragraph's nodes with white space as a browser has it: one space for many, and none at either end. */
function inlinesOf(nodes: readonly Node[], around: Setting): Inline[] {
  let [started, spaced] = [false, false];
  const space = (setting: Setting): Inline[] => {
    const due = started && spaced;
    [started, spaced] = [true, false];
    return due ? textOf(" ", setting) : [];
  };
  const visit = (node: Node, setting: Setting): Inline[] => {
    if (node.nodeType === node.TEXT_NODE) {
      const text = node.textContent!.replace(/[ \t\r\n]+/g, " ");
      spaced ||= text.startsWith(" ");
      const words = text.replace(/^ | $/g, "");
      if (!words) return [];
      const own = [...space(around), ...textOf(words, setting)];
      spaced = text.endsWith(" ");
      return own;
    }
    if (!isElement(node)) return [];
    if (node.matches("br")) {
      started = false;
      return [lineBreak()];
    }
    const { references, width } = setting;
    if (node.matches("img")) {
      const picture = pictureOf(node);
      const room = { width: width / TWIPS_PER_PIXEL, height: TALLEST_PICTURE };
      return [...space(around), ...(picture ? [references.picture(picture, room)] : runs(node.getAttribute("alt") ?? ""))];
    }
    const style = styleFor(node, INLINE_STYLES);
    const href = node.matches("a") ? node.getAttribute("href") : null;
    const before = href && spaced ? space(around) : [];
    const inner = { ...setting, emphasis: style ? [...setting.emphasis, style] : setting.emphasis };
    const content = [...node.childNodes].flatMap((child) => visit(child, inner));
    const linked = href ? references.link(href, content) : content;
    return [...before, ...(node.id ? references.bookmark(node.id, linked) : linked)];
  };
  return nodes.flatMap((node) => visit(node, around));
}

function paragraphOf(content: readonly Inline[], { style, placement, depth, marker }: Setting): Block {
  if (!marker) return paragraph(style, content, placement);
  const { numbering } = marker;
  marker.numbering = undefined;
  if (numbering)
    return paragraph(numbering.reference === BULLETS ? "ListBullet" : "ListNumber", content, { ...placement, numbering });
  const indent = { left: depth * LIST.indent };
  return paragraph(style === "BodyText" ? "ListContinue" : style, content, { ...placement, indent });
}

function listOf(list: Element, setting: Setting): Block[] {
  const start = Number(/^\d{1,4}$/.exec(list.getAttribute("start") ?? "")?.[0] ?? 1);
  const reference = list.matches("ol") ? setting.references.numberedList(start) : BULLETS;
  const numbering = { reference, level: Math.min(setting.depth, LIST.levels - 1) };
  return [...list.children].flatMap((item) => blockOf(item, { ...setting, depth: setting.depth + 1, marker: { numbering } }));
}

function cellContent(cell: Element, setting: Setting): Block[] {
  const content = blocksOf(cell, { ...setting, depth: 0, marker: undefined });
  return content.length > 0 ? content : [paragraph(setting.style, [])];
}

/** Word would join the table to one that came straight after it, and set text hard against it. */
function spaced(table: Block): Block[] {
  return [table, paragraph("Note", [])];
}

function spanOf(cell: Element, name: "colspan" | "rowspan"): number {
  return Number(/^[1-9]\d?$/.exec(cell.getAttribute(name) ?? "")?.[0] ?? 1);
}

/** Each row's cells, with any that reach down into it from above. */
function cellsByRow(rows: readonly Element[]): Element[][] {
  const places = rows.map((): Element[] => []);
  rows.forEach((row, at) => {
    let column = 0;
    for (const cell of row.children) {
      while (places[at]![column]) column++;
      for (const covered of places.slice(at, at + spanOf(cell, "rowspan")))
        for (let across = 0; across < spanOf(cell, "colspan"); across++) covered[column + across] = cell;
    }
  });
  return places.map((row) => [...new Set(row.filter(Boolean))]);
}

function tableOf(table: Element, setting: Setting): Block[] {
  const rows = [...table.querySelectorAll("tr")].filter((row) => row.closest("table") === table && row.children.length > 0);
  const placed = cellsByRow(rows);
  const textsOf = (cell: Element): string[] =>
    spanOf(cell, "colspan") > 1 ? Array<string>(spanOf(cell, "colspan")).fill("") : [cell.textContent!.trim()];
  const widths = widthsOf(sharesFor(placed.map((row) => row.flatMap(textsOf))), setting.width);
  const heads = Math.max(
    0,
    rows.findIndex((row) => row.querySelector("td")),
  );
  const cellOf = (cell: Element, row: number): GridCell => {
    const columns = spanOf(cell, "colspan");
    const align = /text-align: ?(right|center)/.exec(cell.getAttribute("style") ?? "")?.[1];
    const [left, right] = row < heads ? (["StubHeading", "ColumnHeading"] as const) : (["TableText", "TableNumber"] as const);
    if (cell.parentElement !== rows[row]) return { content: [paragraph(left, [])], columns, merge: "continue" };
    const placement = { ...setting.placement, alignment: align === "center" ? align : undefined } as const;
    const content = cellContent(cell, {
      ...setting,
      style: align === "right" ? right : left,
      placement,
      width: Math.min(...widths),
    });
    return { content, columns, merge: spanOf(cell, "rowspan") > 1 ? "restart" : undefined };
  };
  const caption = [...table.children]
    .filter((child) => child.matches("caption"))
    .flatMap((one) => blocksOf(one, { ...setting, style: "Units" }));
  const cells = placed.map((row, at) => row.map((cell) => cellOf(cell, at)));
  if (cells.length === 0) return caption;
  return [...caption, ...spaced(grid({ style: "ReportTable", widths, header: cells.slice(0, heads), body: cells.slice(heads) }))];
}

function keyFiguresOf(list: Element, setting: Setting): Block[] {
  const cells = [...list.children].map((figure) => ({ content: cellContent(figure, setting) }));
  const across = cells.length === 4 ? 2 : KEY_FIGURES_ACROSS;
  const body = Array.from({ length: Math.ceil(cells.length / across) }, (_, row) =>
    cells.slice(row * across, (row + 1) * across),
  );
  const widths = widthsOf(Array<number>(across).fill(1), setting.width).slice(0, cells.length);
  return cells.length > 0 ? spaced(grid({ style: "KeyFigures", widths, header: [], body })) : [];
}

function blockOf(block: Element, around: Setting): Block[] {
  const setting = { ...around, style: styleFor(block, BLOCK_STYLES) ?? around.style };
  if (block.matches("ul, ol")) return listOf(block, setting);
  if (block.matches("table")) return tableOf(block, setting);
  if (block.matches(".key-figures")) return keyFiguresOf(block, setting);
  if (block.matches("hr")) return [paragraphOf([], setting)];
  if (!block.matches("pre")) return blocksOf(block, setting);
  const lines = block.textContent!.trimEnd().split("\n");
  return [
    paragraphOf(
      lines.flatMap((line, at) => [...(at > 0 ? [lineBreak()] : []), ...runs(line)]),
      setting,
    ),
  ];
}

/** An element's children. Whatever lies between its blocks makes a paragraph. */
function blocksOf(parent: Element, setting: Setting): Block[] {
  const blocks: Block[] = [];
  let waiting: Node[] = [];
  const flush = (): void => {
    const content = inlinesOf(waiting, setting);
    // A link may lead to any element around the text.
    const named = parent.closest("[id]")?.id;
    if (content.length > 0) blocks.push(paragraphOf(named ? setting.references.bookmark(named, content) : content, setting));
    waiting = [];
  };
  for (const node of parent.childNodes) {
    if (isElement(node) && (node.matches(BLOCKS) || node.querySelector(BLOCKS))) {
      flush();
      blocks.push(...blockOf(node, setting));
    } else waiting.push(node);
  }
  flush();
  return blocks;
}

export function proseBlocks(html: string, references: References, width: number, placement: Placement = {}): Block[] {
  return blocksOf(bodyOf(html), { references, width, style: "BodyText", placement, depth: 0, emphasis: [] });
}
