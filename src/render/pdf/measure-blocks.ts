import type { Orientation } from "../layout/paper.js";
import type { BlockLine, BlockMetrics, PageBlock } from "./pagination.js";

type TextAreas = Readonly<Record<Orientation, { width: number; height: number }>>;

/**
 * Runs in the browser, and so can use nothing outside itself. Gives the blocks of each `.part` from `from` up to `to`, having
 * shrunk any table that is too wide and any `.one-page` that is too long. Reading and changing are kept apart, since each change
 * costs a new layout.
 */
export async function measureParts(areas: TextAreas, from: number, to: number): Promise<PageBlock[][]> {
  await Promise.allSettled([
    ...Array.from(document.fonts, (font) => font.load()),
    ...Array.from(document.images, (image) => image.decode()),
  ]);
  const all = <T extends Element = HTMLElement>(selector: string, within: ParentNode = document): T[] => [
    ...within.querySelectorAll<T>(selector),
  ];
  const rect = (element: Element): DOMRect => element.getBoundingClientRect();
  const pixels = (element: Element, property: string): number =>
    parseFloat(getComputedStyle(element).getPropertyValue(property)) || 0;
  const zoom = (ratios: [HTMLElement, number][]): void => {
    for (const [element, ratio] of ratios)
      if (ratio < 1) element.style.zoom = String(Math.max(0.5, Math.floor(ratio * 200) / 200));
  };

  const give = (table: Element): number => all("tbody > tr", table).length * pixels(table, "--shrink");

  const lineOf = (row: HTMLElement, next: HTMLElement | undefined): BlockLine => {
    const first = row.parentElement!.firstElementChild!;
    // In a list that is set in a grid, an item with another beside it takes no height.
    const height = (next ? rect(next).top : rect(row).bottom) - rect(row).top;
    return {
      height,
      shrink: height === 0 || row.closest("[style*=zoom]") ? 0 : pixels(row, "--shrink"),
      repeats: first !== row && first.matches(".heading") ? rect(first).height : 0,
      keepWithNext:
        Boolean(next) && (height === 0 || row.matches(".heading, .heading + *") || next!.matches(".summary, .unknown")),
    };
  };

  const metricsOf = (block: HTMLElement): BlockMetrics => {
    const { top, bottom, height } = rect(block);
    const previous = block.previousElementSibling;
    const space = Math.max(pixels(block, "margin-top"), previous ? pixels(previous, "margin-bottom") : 0);
    const rows = block.matches(".divisible, .table-block:not(:has(.side-by-side))") ? all(":scope > li, tbody > tr", block) : [];
    if (rows.length === 0) {
      const drawing = block.matches(".figure-block") && block.querySelector("svg");
      const tables = all(".side-by-side table", block);
      const shrink = drawing ? rect(drawing).height * pixels(drawing, "--shrink") : Math.max(0, ...tables.map(give));
      const keepWithNext =
        block.matches("h1, h2, h3, h4, h5, h6, .keep") &&
        Boolean(block.nextElementSibling?.matches(":not(.contents-part, .figure-block)"));
      return { space, head: 0, foot: 0, brokenFoot: 0, lines: [{ height, shrink, repeats: 0, keepWithNext }] };
    }
    const continues = block.querySelector(".continues");
    const brokenFoot = continues ? rect(continues).height + pixels(continues, "margin-top") : 0;
    const lines = rows.map((row, at) => lineOf(row, rows[at + 1]));
    return {
      space,
      head: rect(rows[0]!).top - top,
      foot: bottom - rect(rows.at(-1)!).bottom - brokenFoot,
      brokenFoot: brokenFoot + 1,
      lines,
    };
  };

  const measure = (part: HTMLElement, orientation: Orientation): Map<Element, BlockMetrics> => {
    const { width, height } = areas[orientation];
    Object.assign(part.style, { display: "", width: `${width}px` });
    const blocks = all(orientation === "portrait" ? ":scope > :not(.landscape)" : ":scope > *", part);
    zoom(blocks.flatMap((block) => all("table", block)).map((table) => [table, (width + 0.5) / rect(table).width]));
    const pages = blocks.filter((block) => block.matches(".one-page"));
    const slack = pages.map(
      (page) => (height - rect(page).height) / (1 + all("table", page).reduce((sum, table) => sum + give(table), 0)),
    );
    zoom(pages.map((page) => [page, height / rect(page).height]));
    // Where there is room to spare the rows open out, alike on every such page.
    const stretch = Math.max(0, Math.min(2.5, ...slack));
    for (const page of pages) page.style.setProperty("--squeeze", String(-stretch));
    const boxes = new Map(blocks.map((block) => [block, metricsOf(block)]));
    // A table that is divided keeps these widths, so that its rows wrap as they did here.
    const widths = blocks
      .filter((block) => block.matches(".table-block"))
      .map((block) => {
        const cells = all("tbody > tr:not(.heading)", block)[0]?.children ?? [];
        return [block, Array.from(cells, (cell) => (100 * rect(cell).width) / rect(cell.parentElement!).width)] as const;
      });
    for (const [block, shares] of widths) block.dataset[orientation] = shares.join(" ");
    return boxes;
  };

  /** A page may break between the agency's paragraphs. A table keeps with it those that fit in about a third of a page. */
  const splitText = (text: HTMLElement): void => {
    let kept = 0;
    const blocks = [...text.children].toReversed().map((child) => {
      const block = text.cloneNode() as HTMLElement;
      const isKept = text.matches(".keep") && (kept === 0 || kept + child.textContent.length < 1500);
      kept += child.matches(".notes") ? 0 : child.textContent.length;
      block.removeAttribute("id");
      block.classList.toggle("introduction", text.matches(".keep"));
      block.classList.toggle("keep", isKept || child.matches("h3, h4, h5, h6, :has(+ .notes)"));
      return [block, child] as const;
    });
    for (const [block, child] of blocks) block.append(child);
    const opening = text.closest(".opening");
    (opening ?? text).before(...blocks.map(([block]) => block).toReversed());
    text.remove();
    if (opening && !opening.textContent.trim()) opening.remove();
  };

  all(".part > .agency-text, .part > .opening > .agency-text").forEach(splitText);
  const parts = all(".part");
  // The browser leaves an empty cell out of the tags, and its row would then be a column short.
  for (const cell of all("td:empty, th:empty")) cell.textContent = "\u00a0";
  // Any table may be divided, so each is measured with the words that a divided one gets.
  for (const words of all(".part > * > .continues")) words.style.display = "block";
  for (const words of all(".part > * > .caption .continued")) words.style.display = "inline";
  // One part is laid out at a time, to save memory.
  const styles = parts.map((part) => part.style.cssText);
  for (const part of parts) part.style.display = "none";
  document.documentElement.toggleAttribute("data-ready", true);
  const measured = parts.slice(from, to).map((part) => {
    const portrait = measure(part, "portrait");
    const landscape = part.querySelector(":scope > .landscape") ? measure(part, "landscape") : undefined;
    part.style.display = "none";
    const blocks = all(":scope > *", part);
    return blocks.map((block, at) => {
      const table = blocks.findIndex(({ id }) => id === block.dataset.table);
      const near = block.matches(".figure-block") ? (table < 0 ? at - 1 : table) : undefined;
      const [alone, introduces] = [block.matches(".one-page"), block.matches(".introduction")];
      return { portrait: portrait.get(block), landscape: landscape?.get(block), near, alone, introduces };
    });
  });
  for (const element of all(".continues, .continued")) element.style.display = "";
  parts.forEach((part, at) => (part.style.cssText = styles[at]!));
  document.documentElement.toggleAttribute("data-ready", false);
  return measured;
}
