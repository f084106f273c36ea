import { Parser } from "htmlparser2";
import { LIMITS } from "./limits.js";
import type { TextSheet } from "./row.js";

/** The tables of a web page or an Excel 2003 XML file, which many systems export under the name .xls. */
export function markupSheets(text: string): TextSheet[] {
  const sheets: TextSheet[] = [];
  let cells: string[] = [];
  /** Column -> a cell in a row above whose rowspan still covers it. */
  let spanning = new Map<number, { rows: number; text: string }>();
  let cell: { text: string; across: number; down: number } | undefined;
  let sheetName: string | undefined;
  let isRaised = false;
  const fillSpanned = (): void => {
    for (let above = spanning.get(cells.length); above && above.rows > 0; above = spanning.get(cells.length)) {
      above.rows--;
      cells.push(above.text);
    }
  };
  const parser = new Parser(
    {
      onopentag(name: string, attributes: Record<string, string>): void {
        const number = (key: string): number => Math.min(Number(attributes[key]) || 0, LIMITS.columns);
        if (name === "sup") isRaised = true;
        else if (name === "worksheet") sheetName = attributes["ss:name"];
        else if (name === "table") {
          sheets.push({ name: sheetName ?? `Table ${sheets.length + 1}`, lines: [] });
          spanning = new Map();
        } else if (name === "tr" || name === "row") cells = [];
        else if (name === "br" && cell) cell.text += " ";
        else if (name === "td" || name === "th" || name === "cell") {
          fillSpanned();
          while (cells.length < number("ss:index") - 1) cells.push("");
          cell = { text: "", across: number("colspan") || number("ss:mergeacross") + 1, down: number("rowspan") };
        }
      },
      ontext(piece: string): void {
        // A footnote's number must not join the digits of its figure.
        if (cell) cell.text += isRaised ? piece.replace(/\d/g, (digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(digit)]!) : piece;
      },
      onclosetag(name: string): void {
        if (name === "sup") isRaised = false;
        else if (cell && (name === "td" || name === "th" || name === "cell")) {
          for (let i = 0; i < cell.across && cells.length <= LIMITS.columns; i++) {
            const content = i === 0 ? cell.text.replace(/\s+/g, " ").trim() : "";
            if (cell.down > 1) spanning.set(cells.length, { rows: cell.down - 1, text: content });
            cells.push(content);
          }
          cell = undefined;
        } else if (name === "tr" || name === "row") {
          fillSpanned();
          const lines = sheets.at(-1)?.lines;
          lines?.push({ line: lines.length + 1, cells });
        }
      },
    },
    { recognizeSelfClosing: true },
  );
  parser.end(text);
  return sheets;
}
