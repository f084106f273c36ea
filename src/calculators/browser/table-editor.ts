import { type ColumnAliases, columnFor } from "../../input/table-reader.js";
import type { CalculatorTable, TableForm } from "../reading/table-form.js";
import { create } from "./element.js";
import { type Pasted, pasteIntoTable } from "./paste.js";

export interface EditorColumn {
  /** Its key in the calculator's `ColumnAliases`. */
  readonly name: string;
  /** One of the headers that is accepted for it. */
  readonly label: string;
}

const FIRST_ROWS = 4;
const TEXT_COLUMNS = new Set(["age", "area", "year"]);

/** An editable table. It keeps what was typed in a column while that column is hidden. */
export class TableEditor {
  private rows: Record<string, string>[] = [];
  private columns: readonly EditorColumn[] = [];

  constructor(
    private readonly table: HTMLTableElement,
    private readonly known: ColumnAliases,
  ) {
    table.addEventListener("input", ({ target }) => {
      const input = target as HTMLInputElement;
      this.rows[rowOf(input)]![input.dataset.column!] = input.value;
    });
    table.addEventListener("keydown", (event) => {
      const step = { Enter: 1, ArrowDown: 1, ArrowUp: -1 }[event.key];
      if (!step || !(event.target instanceof HTMLInputElement)) return;
      event.preventDefault();
      const [next, name] = [rowOf(event.target) + step, event.target.dataset.column!];
      if (next === this.rows.length && event.key === "Enter") this.addRow();
      else this.input(next, name)?.focus();
    });
    this.clear();
  }

  show(columns: readonly EditorColumn[]): void {
    if (JSON.stringify(columns) === JSON.stringify(this.columns)) return;
    this.columns = columns;
    this.draw();
  }

  clear(): void {
    this.rows = Array.from({ length: FIRST_ROWS }, () => ({}));
    this.draw();
  }

  addRow(): void {
    this.table.tBodies[0]!.append(this.line({}, this.rows.push({}) - 1));
    this.input(this.rows.length - 1, this.columns[0]!.name)!.focus();
  }

  removeRow(button: HTMLElement): void {
    const at = rowOf(button);
    this.rows.splice(at, 1);
    if (this.rows.length === 0) this.rows.push({});
    this.draw();
    this.table.querySelectorAll("button")[Math.min(at, this.rows.length - 1)]!.focus();
  }

  /** Pastes at a box, by default the first. Undefined if the text is one cell, which the browser can paste itself. */
  paste(text: string, form: TableForm, into?: HTMLInputElement): Pasted | undefined {
    const box = into ? { row: rowOf(into), column: into.dataset.column! } : { row: 0, column: form.label };
    const pasted = pasteIntoTable(text, form, { rows: this.rows, columns: this.columns }, box);
    if (!pasted) return undefined;
    this.rows = pasted.rows;
    this.draw();
    if (into) this.input(Math.min(box.row, this.rows.length - 1), box.column)?.focus();
    return pasted;
  }

  /** The filled rows, as the calculators take them. */
  read(): CalculatorTable {
    const all = this.rows.map((row, at) => ({ line: at + 1, cells: this.columns.map(({ name }) => row[name]?.trim() ?? "") }));
    return { header: this.columns.map(({ label }) => label), rows: all.filter(({ cells }) => cells.some(Boolean)) };
  }

  /** The input box that a finding is about. */
  inputAt(line: number | undefined, header: string | undefined): HTMLInputElement | null {
    const name = header === undefined ? undefined : columnFor(header, this.known);
    return line === undefined || name === undefined ? null : this.input(line - 1, name);
  }

  private input(row: number, name: string): HTMLInputElement | null {
    return this.table.querySelector(`[data-row="${row}"] [data-column="${name}"]`);
  }

  private draw(): void {
    const heading = (content: Node | string): Element => create("th", { scope: "col" }, content);
    const labels = ["Row", ...this.columns.map(({ label }) => label), create("span", { class: "unseen" }, "Remove")];
    this.table.tHead!.replaceChildren(create("tr", {}, ...labels.map(heading)));
    this.table.tBodies[0]!.replaceChildren(...this.rows.map((row, at) => this.line(row, at)));
  }

  private line(row: Record<string, string>, at: number): Element {
    const boxes = this.columns.map(({ name, label }) => {
      const keyboard: Record<string, string> = TEXT_COLUMNS.has(name) ? {} : { inputmode: "decimal" };
      return create("input", {
        "data-column": name,
        "aria-label": `${label}, row ${at + 1}`,
        value: row[name] ?? "",
        size: "6",
        ...keyboard,
      });
    });
    const remove = create("button", { type: "button", "data-action": "remove", "aria-label": `Remove row ${at + 1}` }, "×");
    const cells = [...boxes, remove].map((control) => create("td", {}, control));
    return create("tr", { "data-row": String(at) }, create("th", { scope: "row" }, String(at + 1)), ...cells);
  }
}

function rowOf(control: HTMLElement): number {
  return Number(control.closest("tr")!.dataset.row);
}
