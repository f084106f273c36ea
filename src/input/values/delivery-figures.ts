import { DELIVERY_COLUMNS } from "../deliveries.js";
import { columnFor, type TextTable } from "../table-reader.js";
import type { Figures } from "./decimal-signs.js";

/** Counts beside a column of deliveries, and otherwise shares or percentages. */
export function deliveryFigures({ header, rows }: TextTable): Figures {
  const at = header.findIndex((text) => columnFor(text, DELIVERY_COLUMNS) === "deliveries");
  const counted = rows.some(({ cells }) => cells[at]);
  const names = Object.keys(DELIVERY_COLUMNS).filter((name) => name !== "year");
  return Object.fromEntries(names.map((name) => [name, counted ? { kind: "events" } : { kind: "rate", most: 100 }]));
}
