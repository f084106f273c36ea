// A report has thousands of figures, so each table is one stop for the Tab key, and the arrows move within it.

const FIGURE = "[data-figure]";

export function figureAt(target: EventTarget | null): HTMLElement | undefined {
  // The whole cell takes a click, since a figure may be one digit wide.
  const element = target instanceof Element ? target : undefined;
  return element?.closest<HTMLElement>(FIGURE) ?? element?.closest("td")?.querySelector<HTMLElement>(FIGURE) ?? undefined;
}

export function markChosen(name: string | undefined): void {
  for (const figure of document.querySelectorAll(`${FIGURE}.chosen`)) figure.classList.remove("chosen");
  if (name) for (const figure of document.querySelectorAll(`[data-figure="${CSS.escape(name)}"]`)) figure.classList.add("chosen");
}

function stopAt(table: Element, figure: Element | null): void {
  for (const other of table.querySelectorAll<HTMLElement>(FIGURE)) other.tabIndex = other === figure ? 0 : -1;
}

function neighbor(cell: HTMLTableCellElement, key: string): Element | null | undefined {
  const row = cell.parentElement as HTMLTableRowElement;
  const column = [...cell.closest("table")!.rows].map((other) => other.cells[cell.cellIndex]);
  const lines: Record<string, (HTMLTableCellElement | undefined)[]> = {
    ArrowRight: [...row.cells].slice(cell.cellIndex + 1),
    ArrowLeft: [...row.cells].slice(0, cell.cellIndex).reverse(),
    ArrowDown: column.slice(row.rowIndex + 1),
    ArrowUp: column.slice(0, row.rowIndex).reverse(),
  };
  return lines[key]?.map((other) => other?.querySelector(FIGURE)).find(Boolean);
}

export function moveByKeys(): void {
  for (const table of document.querySelectorAll("table.data")) stopAt(table, table.querySelector(FIGURE));
  document.addEventListener("keydown", (event) => {
    const figure = figureAt(event.target);
    if (figure && (event.key === "Enter" || event.key === " ")) return (event.preventDefault(), figure.click());
    const cell = figure?.closest<HTMLTableCellElement>("table.data td");
    const next = cell && neighbor(cell, event.key);
    if (!(next instanceof HTMLElement)) return;
    event.preventDefault();
    stopAt(cell!.closest("table")!, next);
    next.focus();
  });
}
