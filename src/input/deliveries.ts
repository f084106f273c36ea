import { stopOnError } from "../base/finding.js";
import type { TextRow } from "../io/tabular/row.js";
import { isTotal, isUnknown, quoted } from "../model/labels.js";
import type { OnsetYear } from "../stats/index.js";
import { shortNumber } from "../stats/rounding.js";
import type { ColumnAliases, TableReader } from "./table-reader.js";

const NORMAL = "spontaneous_onset_and_delivery";
const PARTS = ["spontaneous_onset", "induced", "spontaneous_delivery"] as const;

export const DELIVERY_COLUMNS: ColumnAliases = {
  year: ["period", "financial year", "fiscal year"],
  deliveries: ["total deliveries", "all deliveries"],
  spontaneous_onset: ["spontaneous onsets"],
  induced: ["induction", "inductions", "induced onset"],
  spontaneous_delivery: ["spontaneous deliveries"],
  [NORMAL]: ["spontaneous onset delivery", "normal birth", "normal births"],
};

const NEEDS = `The model needs "year", ${PARTS.map(quoted).join(", ")} and "${NORMAL}".`;

/** Published shares are rounded, so their sum may exceed the whole by this much. */
const ROUNDING = 0.011;

/** The lowest plausible share of deliveries that follow labor, even where planned cesareans are most common. */
const FEWEST_LABORS = 0.25;

export interface DeliveryYear extends OnsetYear {
  /** `1989`, or `1989-90` for a year that starts in 1989. */
  readonly label: string;
  readonly row: TextRow;
}

export interface Deliveries {
  readonly unit: "counts" | "shares" | "percentages";
  /** Earliest first. Percentages have become shares. */
  readonly years: readonly DeliveryYear[];
}

function yearOf(reader: TableReader, row: TextRow): { year: number; label: string } {
  const text = reader.text(row, "year");
  const [, first, last] = /^'?([12][,.\s]?\d{3})(?:[.,]0+|\s*[-/–—]\s*(\d\d|\d{4}))?$/.exec(text) ?? [];
  const year = Number(first?.replace(/\D/, ""));
  if (first && !last) return { year, label: String(year) };
  if (last && String(year + 1).endsWith(last)) return { year, label: `${year}-${last.slice(-2)}` };
  reader.error(`${text ? `${quoted(text)} is not a year` : "This is blank"}. Write the year like 1995, or 1995-96.`, row, "year");
  return { year: NaN, label: text };
}

function checkYear(reader: TableReader, year: DeliveryYear, scale: number): void {
  const {
    row,
    deliveries,
    spontaneousOnset: onset,
    induced,
    spontaneousDelivery: delivered,
    spontaneousOnsetAndDelivery: normal,
  } = year;
  const [whole, slack] = deliveries === undefined ? [1, ROUNDING] : [deliveries, 0];
  const shown = (value: number): string => shortNumber(value * scale);
  const fail = (name: string, fault: string): void => reader.error(`${fault}. Check this year's figures.`, row, name);
  if (deliveries !== undefined && onset + induced >= deliveries * FEWEST_LABORS && onset + induced < deliveries / 2) {
    reader.warn("Under half of the deliveries follow labor. Check that these are counts, and not percentages.", row, PARTS[0]);
  }
  if (deliveries === 0) reader.error("A year with no deliveries has no shares. Remove its row.", row, "deliveries");
  else if (deliveries !== undefined && onset + induced <= 100 * (1 + ROUNDING) && onset + induced < deliveries * FEWEST_LABORS) {
    const seen = `Only ${shown(onset + induced)} of ${shown(deliveries)} deliveries follow labor, so these look like percentages.`;
    reader.error(`${seen} Beside a "deliveries" column, give counts; for percentages, leave that column out.`, row, PARTS[0]);
  } else if (onset + induced > whole + slack) {
    fail(
      "induced",
      `Spontaneous onsets and inductions add up to ${shown(onset + induced)}, more than all deliveries (${shown(whole)})`,
    );
  } else if (delivered > onset + induced + 1e-12) {
    fail(
      "spontaneous_delivery",
      `${shown(delivered)} is more than spontaneous onsets and inductions together (${shown(onset + induced)})`,
    );
  } else if (Math.max(onset, induced, delivered) > whole)
    fail("spontaneous_delivery", `A figure is more than all deliveries (${shown(whole)})`);
  else if (normal === undefined) return;
  else if (normal > onset)
    fail(NORMAL, `${shown(normal)} is more than the spontaneous onsets (${shown(onset)}), of which it is a part`);
  else if (normal > delivered)
    fail(NORMAL, `${shown(normal)} is more than the spontaneous deliveries (${shown(delivered)}), of which it is a part`);
  else if (normal < delivered - induced - 1e-12) {
    fail(
      NORMAL,
      `${shown(normal)} leaves ${shown(delivered - normal)} spontaneous deliveries after only ${shown(induced)} inductions`,
    );
  }
}

/** A table of deliveries by year: counts if it has a `deliveries` column, and otherwise shares or percentages. */
export function readDeliveries(reader: TableReader): Deliveries {
  reader.require(["year", ...PARTS], NEEDS);
  const counted = reader.has("deliveries");
  const read = (row: TextRow, name: string): number => {
    const value = reader.number(row, name, true);
    const text = quoted(reader.text(row, name));
    if (counted && (value % 1 > 0 || text.includes("%"))) {
      const message = `${text} is not a count. Beside a "deliveries" column, give counts; for shares, leave that column out.`;
      reader.error(message, row, name);
    } else if (!counted && value > 100)
      reader.error(`${text} is too large for a percentage. For counts, add a "deliveries" column.`, row, name);
    return value;
  };
  const isBlank = (text: string): boolean => isUnknown(text) && !/\d/.test(text);
  const rows = reader.rows.filter((row) => !isTotal(reader.text(row, "year")));
  if (rows.length === 0) reader.error("No row has a year. Give a row for each.");
  const typed = rows.map((row) => ({
    row,
    ...yearOf(reader, row),
    deliveries: counted ? read(row, "deliveries") : undefined,
    parts: [...PARTS, ...(isBlank(reader.text(row, NORMAL)) ? [] : [NORMAL])].map((name) => read(row, name)),
  }));
  stopOnError(reader.findings);

  const inPercent = ({ row, parts }: (typeof typed)[number]): boolean =>
    parts.some((part) => part > 1) || reader.text(row, PARTS[0]).endsWith("%");
  const percentages = counted ? undefined : typed.find(inPercent);
  const scale = percentages ? 100 : 1;
  const years: DeliveryYear[] = [];
  for (const entry of typed) {
    const { parts, ...rest } = entry;
    const [spontaneousOnset, induced, spontaneousDelivery, normal] = parts.map((part) => part / scale) as [
      number,
      number,
      number,
      number?,
    ];
    const year = { ...rest, spontaneousOnset, induced, spontaneousDelivery, spontaneousOnsetAndDelivery: normal };
    const twin = years.find((other) => other.year === year.year);
    if (twin) reader.error(`${year.label} is on ${reader.place(twin.row)} too. Give each year once.`, year.row, "year");
    else if (percentages && !inPercent(entry)) {
      const message = `This row has shares of 1, and ${reader.place(percentages.row)} has a figure above 1. Use shares or percentages throughout.`;
      reader.error(message, year.row, PARTS[0]);
    } else checkYear(reader, year, scale);
    years.push(year);
  }
  stopOnError(reader.findings);
  return { unit: counted ? "counts" : percentages ? "percentages" : "shares", years: years.toSorted((a, b) => a.year - b.year) };
}
