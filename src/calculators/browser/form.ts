import { type Finding, isError, VitalbookError, warning } from "../../base/finding.js";
import { capitalize } from "../../base/words.js";
import { columnFor } from "../../input/table-reader.js";
import type { Calculation } from "../calculation.js";
import type { CalculatorOptions } from "../options.js";
import type { CalculatorTable, TableForm } from "../reading/table-form.js";
import { eventNoun } from "../strata.js";
import { create } from "./element.js";
import { pasteIntoFields } from "./paste.js";
import { ResultsPanel } from "./results-panel.js";
import { type EditorColumn, TableEditor } from "./table-editor.js";

export interface PageCalculator {
  /** The id of its section of the page. */
  readonly id: string;
  readonly form: (options: CalculatorOptions) => TableForm;
  /** The columns to show, given the options. */
  readonly columns: (options: CalculatorOptions) => readonly EditorColumn[];
  readonly calculate: (grid: CalculatorTable, options: CalculatorOptions) => Calculation;
  readonly example: (options: CalculatorOptions) => { readonly options?: CalculatorOptions; readonly rows?: string };
}

type FormControl = HTMLInputElement | HTMLSelectElement;

/** One calculator's section of the page, recalculated at every keystroke. */
export class CalculatorForm {
  private readonly form: HTMLFormElement;
  private readonly grid?: TableEditor;
  private readonly output: ResultsPanel;

  constructor(private readonly calculator: PageCalculator) {
    const section = document.getElementById(calculator.id)!;
    const table = section.querySelector<HTMLTableElement>(".grid");
    this.form = section.querySelector("form")!;
    this.grid = table ? new TableEditor(table, calculator.form({}).columns) : undefined;
    this.output = new ResultsPanel(section);
    this.form.addEventListener("submit", (event) => event.preventDefault());
    this.form.addEventListener("input", ({ target }) => this.update([], target as FormControl));
    this.form.addEventListener("paste", (event) => this.paste(event));
    section.addEventListener("click", ({ target }) => this.act(target as HTMLElement));
  }

  /** `typing` is the box being typed in: the other blank boxes in its row are not marked as errors yet. */
  update(notes: readonly Finding[] = [], typing?: FormControl): void {
    for (const part of this.form.querySelectorAll<HTMLElement>("[data-method]"))
      part.hidden = part.dataset.method !== this.field("method")?.value;
    this.unmark();
    const options = this.options();
    this.grid?.show(this.calculator.columns(options));
    const grid = this.grid?.read() ?? { header: [], rows: [] };
    if (this.grid ? grid.rows.length === 0 : !options.deaths && !options.births) {
      return this.output.showMessages([
        ...notes,
        warning("Enter your figures, or load an example. The result appears as you type."),
      ]);
    }
    try {
      this.output.showCalculation(this.calculator.calculate(grid, options), notes);
    } catch (error) {
      this.output.showMessages([warning("These figures could not be worked out.")]);
      if (!(error instanceof VitalbookError)) throw error;
      this.showErrors(error.findings.filter(isError), notes, typing);
    }
  }

  private showErrors(errors: readonly Finding[], notes: readonly Finding[], typing?: FormControl): void {
    const messages: Finding[] = [];
    const said = new Map<string, string>();
    let marked = 0;
    for (const error of errors) {
      const field = error.column?.startsWith("--")
        ? this.field(error.column.slice(2))
        : this.grid?.inputAt(error.line, error.column);
      if (!field) messages.push(error);
      else if (field.value !== "" || field === typing || field.closest("tr") !== typing?.closest("tr")) {
        // A table pasted column by column is mostly blank, and one message for each column is enough.
        const same = `${error.column} ${error.message}`;
        if (said.has(same)) this.point(field, said.get(same)!);
        else said.set(same, this.mark(field, error, ++marked));
      }
    }
    const lead =
      marked > 0 ? "There is no result until the marked figures are corrected." : "Fill in the rest to see the result.";
    this.output.showMessages([...notes, ...(marked > 0 || messages.length === 0 ? [warning(lead)] : []), ...messages]);
  }

  private unmark(): void {
    for (const message of this.form.querySelectorAll(".message")) message.remove();
    for (const field of this.form.querySelectorAll("[aria-invalid]")) {
      for (const name of ["aria-invalid", "aria-describedby"]) field.removeAttribute(name);
    }
  }

  private point(field: FormControl, messageId: string): void {
    field.setAttribute("aria-invalid", "true");
    field.setAttribute("aria-describedby", messageId);
  }

  /** Puts a message under its field, or under the field's row, and returns its id. */
  private mark(field: FormControl, { column, message }: Finding, count: number): string {
    const id = `${this.calculator.id}-error-${count}`;
    const row = field.closest("tr");
    this.point(field, id);
    const text = create("p", { id, class: "error" }, row && column ? `${column}: ${message}` : message);
    if (row) {
      let last: Element = row;
      while (last.nextElementSibling?.matches(".message")) last = last.nextElementSibling;
      last.after(create("tr", { class: "message" }, create("td", { colspan: String(row.cells.length) }, text)));
    } else field.closest(".field")!.append(create("div", { class: "message" }, text));
    return id;
  }

  private field(name: string): FormControl | null {
    return this.form.querySelector(`[name="${name}"]`);
  }

  private options(): CalculatorOptions {
    const fields = [...this.form.querySelectorAll<FormControl>("[name]")].filter((field) => !field.closest("[hidden]"));
    return Object.fromEntries(fields.map(({ name, value }) => [name, value]));
  }

  private paste(event: ClipboardEvent): void {
    const box = event.target;
    if (!(box instanceof HTMLInputElement)) return;
    const text = event.clipboardData?.getData("text/plain") ?? "";
    try {
      const notes = box.name ? this.pasteFields(text, box) : this.pasteCells(text, box);
      if (!notes) return;
      this.update(notes.map((note) => warning(note)));
    } catch (error) {
      if (!(error instanceof VitalbookError)) throw error;
      // The result goes too, lest it be taken for that of the pasted figures.
      const { line, message } = error.findings[0]!;
      this.unmark();
      this.mark(
        box,
        {
          severity: "error",
          message: line && text.trim().includes("\n") ? `Line ${line} of the pasted text: ${message}` : message,
        },
        1,
      );
      this.output.showMessages([warning("Nothing was pasted. See the message under the box.")]);
    }
    event.preventDefault();
  }

  private pasteFields(text: string, box: HTMLInputElement): readonly string[] | undefined {
    const pasted = pasteIntoFields(text, this.calculator.form(this.options()), box.name);
    for (const [name, value] of Object.entries(pasted?.rows[0] ?? {})) this.field(name)!.value = value;
    return pasted?.notes;
  }

  private pasteCells(text: string, box: HTMLInputElement): readonly string[] | undefined {
    const form = this.calculator.form(this.options());
    const pasted = this.grid!.paste(text, form, box);
    const events = pasted?.header?.find((heading) => columnFor(heading, form.columns) === "events");
    if (events) this.field("events")!.value = capitalize(eventNoun(events));
    return pasted?.notes;
  }

  private act(button: HTMLElement): void {
    const { action } = button.dataset;
    if (action === "copy") return void this.output.copy();
    if (action === "add") this.grid!.addRow();
    else if (action === "remove") this.grid!.removeRow(button);
    else if (action === "reset") this.fill({});
    else if (action === "example") this.fill(this.calculator.example(this.options()));
    else return;
    this.update();
  }

  private fill({ options = {}, rows }: ReturnType<PageCalculator["example"]>): void {
    this.form.reset();
    this.grid?.clear();
    for (const [name, value] of Object.entries(options)) this.field(name)!.value = value!;
    if (rows) this.grid!.paste(rows, this.calculator.form(this.options()));
  }
}
