import type { Finding } from "../../base/finding.js";
import { type Answer, answerTabs, type Worksheet } from "../answer.js";
import { barChart } from "./chart.js";
import { element } from "./element.js";

function worksheetTable({ caption, header, rows, total }: Worksheet): Element {
  const line = ([label, ...cells]: readonly string[], role: string): Element =>
    element("tr", { class: role }, element("th", { scope: "row" }, label!), ...cells.map((cell) => element("td", {}, cell)));
  const headings = header.map((text, at) => element("th", { scope: "col", class: at === 0 ? "stub" : "" }, text));
  const body = element("tbody", {}, ...rows.map((row) => line(row, "")), ...(total ? [line(total, "total")] : []));
  const table = element(
    "table",
    { class: "data" },
    element("caption", {}, caption),
    element("thead", {}, element("tr", {}, ...headings)),
    body,
  );
  return element("div", { class: "scroll", role: "group", tabindex: "0", "aria-label": caption }, table);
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

/** A calculator's results. They are cleared as soon as the inputs stop supporting them. */
export class Output {
  private answer?: Answer;

  constructor(private readonly section: HTMLElement) {}

  showAnswer(answer: Answer, notes: readonly Finding[]): void {
    const { results, meaning, chart, working } = answer;
    // Areas side by side have no one leading figure.
    const leads = (at: number): boolean => at === 0 && !("areas" in answer.data && results[1]?.[0].includes(", "));
    const figures = results.map(([name, figure], at) =>
      element("div", { class: leads(at) ? "lead" : "" }, element("dt", {}, name), element("dd", {}, figure)),
    );
    const cautions = [...notes, ...answer.warnings].map((note) =>
      element("p", { class: "note" }, element("b", {}, "Note. "), located(note)),
    );
    this.show(
      [element("dl", {}, ...figures), element("p", {}, meaning), ...cautions],
      [barChart(chart), ...working.map(worksheetTable)],
      answer,
    );
  }

  showMessages(messages: readonly Finding[]): void {
    this.show(
      messages.map((message) => element("p", {}, located(message))),
      [],
    );
  }

  async copy(): Promise<void> {
    const done = this.answer && (await copy(answerTabs(this.answer)));
    this.part(".copied").textContent = done ? "Copied." : "The browser would not copy. Select the results and copy them.";
  }

  private show(summary: readonly Element[], details: readonly Element[], answer?: Answer): void {
    this.answer = answer;
    // A screen reader speaks the summary each time that it is replaced.
    if (this.part(".summary").textContent !== summary.map((part) => part.textContent).join(""))
      this.part(".summary").replaceChildren(...summary);
    this.part(".details").replaceChildren(...details);
    this.part(".copied").textContent = "";
    this.part('[data-action="copy"]').toggleAttribute("disabled", !answer);
  }

  private part(selector: string): HTMLElement {
    return this.section.querySelector(selector)!;
  }
}
