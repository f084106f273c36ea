import { formatNumber } from "../stats/rounding.js";

/** A count: whole, or to two decimals where a derived population is not. */
export function countText(value: number): string {
  return formatNumber(value, Number.isInteger(value) ? 0 : 2);
}

/** Rows set in columns, the first to the left and the rest to the right, under a ruled header. */
export function grid(header: readonly string[], rows: readonly (readonly string[])[]): string[] {
  const widths = header.map((title, at) => Math.max(title.length, ...rows.map((row) => row[at]?.length ?? 0)));
  const line = (row: readonly string[]): string =>
    widths
      .map((width, at) => (at === 0 ? row[0]!.padEnd(width) : (row[at] ?? "").padStart(width)))
      .join("  ")
      .trimEnd();
  return [line(header), line(widths.map((width) => "-".repeat(width))), ...rows.map(line)];
}

/** A heading and its lines, indented. Nothing, if it has none. */
export function section(heading: string, lines: readonly string[]): string[] {
  return lines.length === 0 ? [] : ["", heading, ...lines.map((line) => line && `  ${line}`)];
}
