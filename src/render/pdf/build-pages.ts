// These functions run in the browser, and so can use nothing outside themselves.
import type { PagePlan } from "./pagination.js";

/** One printed page. */
export interface Sheet {
  /** The index of its `.part`, and its own index in that. */
  readonly part: number;
  readonly at: number;
  /** The anchors on it. */
  readonly ids: readonly string[];
  /** The number of its elements, on which the memory needed to print it depends. */
  readonly size: number;
}

/** The number of elements in each `.part`. */
export function partSizes(): number[] {
  return Array.from(document.querySelectorAll(".part"), (part) => part.querySelectorAll("*").length);
}

/** Moves the blocks of each `.part`, from `firstPart` on, onto a `.sheet` for each page, dividing tables as planned. */
export function buildPages(plans: readonly (readonly PagePlan[])[], firstPart: number): Sheet[] {
  const show = (within: Element, selector: string, display: string): void => {
    for (const element of within.querySelectorAll<HTMLElement>(selector)) element.style.display = display;
  };

  /** A copy of the block that holds only `rows`, which are moved into it. */
  const divide = (
    shell: HTMLElement,
    rows: readonly Element[],
    groups: ReadonlyMap<Element, Element | null>,
    orientation: string,
  ): HTMLElement => {
    const copy = shell.cloneNode(true) as HTMLElement;
    const table = copy.querySelector("table");
    if (!table) {
      copy.append(...rows);
      return copy;
    }
    const columns = table.querySelector("colgroup") ?? table.insertBefore(document.createElement("colgroup"), table.tHead);
    columns.innerHTML = copy.dataset[orientation]!.replace(/\S+/g, '<col style="width:$&%">');
    table.style.tableLayout = "fixed";
    rows.forEach((row, at) => {
      const heading = groups.get(row);
      const body = at === 0 || heading === row ? table.createTBody() : table.lastElementChild!;
      if (at === 0 && heading && heading !== row)
        show(body.appendChild(heading.cloneNode(true) as Element), ".continued", "inline");
      body.append(row);
    });
    return copy;
  };

  document.documentElement.toggleAttribute("data-ready", true);
  const parts = [...document.querySelectorAll(".part")].slice(firstPart, firstPart + plans.length);
  return parts.flatMap((part, index) => {
    const blocks = [...part.children] as HTMLElement[];
    const rows = blocks.map((block) => [...block.querySelectorAll(":scope > li, tbody > tr")]);
    const groups = new Map(rows.flat().map((row) => [row, row.parentElement!.firstElementChild!.closest(".heading")]));
    part.replaceChildren();
    return plans[index]!.map(({ orientation, squeeze, slices }, place) => {
      const sheet = part.appendChild(document.createElement("div"));
      sheet.className = `sheet ${orientation}`;
      sheet.style.setProperty("--squeeze", String(squeeze));
      for (const { block: at, from, to } of slices) {
        let block = blocks[at]!;
        const runsOn = block.matches(".divisible, .table-block:not(:has(.side-by-side))") && to < rows[at]!.length;
        if (from > 0 || runsOn) {
          for (const body of block.querySelectorAll(":scope > li, tbody")) body.remove();
          block = divide(block, rows[at]!.slice(from, to), groups, orientation);
        }
        if (from > 0) {
          for (const element of [block, ...block.querySelectorAll("[id]")]) element.removeAttribute("id");
          show(block, ".caption .continued", "inline");
        }
        if (runsOn) show(block, ".continues", "block");
        if (runsOn) show(block, ".notes", "none");
        sheet.append(block);
      }
      const ids = [...(place === 0 ? [part] : []), ...sheet.querySelectorAll("[id]")].map(({ id }) => id);
      return { part: firstPart + index, at: place, ids, size: sheet.querySelectorAll("*").length };
    });
  });
}

/** Writes the page numbers into the contents, and gives back what it wrote. */
export function numberContents(pages: Readonly<Record<string, number>>): [id: string, page: number | undefined][] {
  return Array.from(document.querySelectorAll('a[href^="#"] .page'), (slot) => {
    const id = slot.closest("a")!.getAttribute("href")!.slice(1);
    slot.textContent = String(pages[id] ?? "");
    return [id, pages[id]];
  });
}

/**
 * Leaves only the pages from `from` up to, but not including, `until`. Returns a function that puts the rest back.
 * The browser records a link only if its target exists, and a target only if it is linked to, so hidden anchors supply both.
 */
export function showBatch(
  from: Sheet | undefined,
  until: Sheet | undefined,
  firstPage: number,
  anchors: readonly string[],
): () => void {
  const targets = Array.from(document.querySelectorAll('a[href^="#"]'), (link) => link.getAttribute("href")!.slice(1));
  const wanted = [...new Set([...anchors, ...targets])].filter((id) => document.getElementById(id));
  const outside: ChildNode[] = [];
  const gather = (start: Element | null, side: "previousSibling" | "nextSibling"): void => {
    for (let node = start; node && node !== document.body; node = node.parentElement) {
      for (let sibling = node[side]; sibling; sibling = sibling[side]) outside.push(sibling);
    }
  };
  // A part that another window prints has no sheets here, but it starts at its first child all the same.
  const elementOf = (sheet: Sheet | undefined): Element | null =>
    sheet ? document.querySelectorAll(".part")[sheet.part]!.children[sheet.at]! : null;
  let end = elementOf(until);
  while (end && !end.previousElementSibling) end = end.parentElement;
  gather(elementOf(from), "previousSibling");
  gather(end, "nextSibling");
  if (end) outside.push(end);
  const markers = outside.map((node) => {
    const marker = document.createComment("");
    node.replaceWith(marker);
    return marker;
  });

  const standIns = document.createElement("div");
  standIns.hidden = true;
  for (const id of wanted) {
    const link = standIns.appendChild(document.createElement("a"));
    link.href = `#${id}`;
    if (!document.getElementById(id)) link.id = id;
  }
  standIns.appendChild(document.createElement("style")).textContent = `@page :first { counter-set: page ${firstPage} }`;
  document.body.append(standIns);
  // The browser lays everything out once to find what must be loaded, and then again to print. All is loaded, so it is shown late.
  const root = document.documentElement;
  root.toggleAttribute("data-ready", false);
  addEventListener("beforeprint", () => root.toggleAttribute("data-ready", true), { once: true });
  return () => {
    standIns.remove();
    markers.forEach((marker, at) => marker.replaceWith(outside[at]!));
  };
}
