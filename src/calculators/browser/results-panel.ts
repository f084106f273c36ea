import type { Finding } from "../../base/finding.js";
import { type Calculation, calculationTsv, type WorkingTable } from "../calculation.js";
import { barChart } from "./chart.js";
import { create } from "./element.js";

function workingElement({ caption, header, rows, total }: WorkingTable): Element {
  const line = ([label, ...cells]: readonly string[], role: string): Element =>
    create("tr", { class: role }, create("th", { scope: "row" }, label!), ...cells.map((cell) => create("td", {}, cell)));
  const headings = header.map((text, at) => create("th", { scope: "col", class: at === 0 ? "stub" : "" }, text));
  const body = create("tbody", {}, ...rows.map((row) => line(row, "")), ...(total ? [line(total, "total")] : []));
  const head = create("thead", {}, create("tr", {}, ...headings));
  const table = create("table", { class: "data" }, create("caption", {}, caption), head, body);
  return create("div", { class: "scroll", role: "group", tabindex: "0", "aria-label": caption }, table);
}

function located({ line, message }: Finding): string {
  return line === undefined ? message : `Row ${line}: ${message}`;
}

/** Browsers withhold the clipboard API from pages served without HTTPS, as on many intranets. */
async function copy(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    const fill = (event: ClipboardEvent): void => {
      event.clipboardData?.setData("text/plain", text);
      event.preventDefault();
    };
    document.addEventListener("copy", fill);
    const done = document.execCommand("copy");
    document.removeEventListener("copy", fill);
    return done;
  }
}

/** A calculator's results. They are cleared as soon as the inputs become invalid. */
export class ResultsPanel {
  private calculation?: Calculation;

  constructor(private readonly section: HTMLElement) {}

  showCalculation(calculation: Calculation, notes: readonly Finding[]): void {
    const { results, meaning, chart, working } = calculation;
    // When areas are compared, no single figure is the headline.
    const leads = (at: number): boolean => at === 0 && !("areas" in calculation.data && results[1]?.[0].includes(", "));
    const figures = results.map(([name, figure], at) =>
      create("div", { class: leads(at) ? "lead" : "" }, create("dt", {}, name), create("dd", {}, figure)),
    );
    const cautions = [...notes, ...calculation.warnings].map((note) =>
      create("p", { class: "note" }, create("b", {}, "Note. "), located(note)),
    );
    this.show(
      [create("dl", {}, ...figures), create("p", {}, meaning), ...cautions],
      [barChart(chart), ...working.map(workingElement)],
      calculation,
    );
  }

  showMessages(messages: readonly Finding[]): void {
    this.show(messages.map((message) => create("p", {}, located(message))));
  }

  async copy(): Promise<void> {
    const done = this.calculation && (await copy(calculationTsv(this.calculation)));
    this.part(".copied").textContent = done ? "Copied." : "The browser would not copy. Select the results and copy them.";
  }

  private show(summary: readonly Element[], details: readonly Element[] = [], calculation?: Calculation): void {
    this.calculation = calculation;
    // A screen reader speaks the summary each time that it is replaced.
    if (this.part(".summary").textContent !== summary.map((part) => part.textContent).join(""))
      this.part(".summary").replaceChildren(...summary);
    this.part(".details").replaceChildren(...details);
    this.part(".copied").textContent = "";
    this.part('[data-action="copy"]').toggleAttribute("disabled", !calculation);
  }

  private part(selector: string): HTMLElement {
    return this.section.querySelector(selector)!;
  }
}
