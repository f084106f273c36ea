// Columns that go with another: the unit beside an age, and the ounces beside pounds.
import { IN_SOURCES } from "../../config/config.js";
import { isUnknown, plainWords, quoted } from "../../model/labels.js";
import { isNumber } from "../values/number.js";
import { isAgeUnit, weightUnitIn } from "../values/scale.js";
import type { PartialMapping } from "./mapping.js";
import type { Role } from "./roles.js";

/** A death certificate times other things in years, days and hours too. */
const OTHER_TIMES = /interval|onset|duration|stay|resid|gest/;

/** The column that gives the unit of the age at death, known by its values where its header does not say. */
export function ageUnitColumn({ job, layout, headers, sample, chosen, free, warn }: PartialMapping): [Role, number][] {
  const age = chosen.get("age");
  if (age === undefined || job.kind !== "deaths" || layout || chosen.has("age_unit")) return [];
  const textsIn = (column: number): string[] =>
    sample.map(({ cells }) => (cells[column] ?? "").toLowerCase()).filter((text) => !isUnknown(text));
  const mostly = (column: number, test: (text: string) => boolean): boolean =>
    textsIn(column).filter(test).length * 2 > textsIn(column).length;
  const found = free.flatMap((column) => {
    const name = plainWords(headers[column]!);
    if ([...chosen.values()].includes(column) || OTHER_TIMES.test(name)) return [];
    const [ofAge, ofUnit, beside] = [/(^| )age/.test(name), /unit|uom/.test(name), Math.abs(column - age) === 1];
    // A lone Y or M could as well be "yes" or "male".
    const units = mostly(column, (text) => isAgeUnit(text) && (text.length > 1 || ofAge || ofUnit));
    const coded = ofUnit && ofAge && textsIn(column).length > 0;
    const needless = !mostly(age, isNumber) && textsIn(column).every((text) => text.startsWith("y"));
    return (units || coded) && !needless ? [{ column, sure: ofAge || beside || /^units?$/.test(name) }] : [];
  });
  const [sure, another] = found.filter((one) => one.sure);
  if (sure && !another) return [["age_unit", sure.column]];
  const column = headers[(sure ?? found[0])?.column ?? -1];
  if (column === undefined) return [];
  const remedy = `If it is the unit of the age, say "columns: { age_unit: ${column} }" ${IN_SOURCES}; if not, "ignore: ${column}".`;
  warn(`${quoted(column)} holds units of time and is not read, so every age is taken as years. ${remedy}`, column);
  return [];
}

/** A weight in pounds may have its ounces in a column of their own. A column in grams is better than both. */
export function weightColumns({ roles, headers, chosen, free }: PartialMapping): [Role, number][] {
  const first = chosen.get("birth_weight");
  if (first === undefined || chosen.has("ounces")) return [];
  const unitOf = (column: number): string => weightUnitIn(headers[column]!) ?? "";
  const weights = free.includes(first) ? free.filter((column) => roles.recognize(headers[column]!)?.role === "birth_weight") : [];
  const inUnit = (unit: string): number | undefined => weights.find((column) => unitOf(column) === unit);
  const weight = /^(lb|oz)$/.test(unitOf(first)) ? (inUnit("g") ?? inUnit("lb") ?? first) : first;
  const ounces = free.find((column) => Math.abs(column - weight) === 1 && unitOf(column) === "oz");
  const best: [Role, number] = ["birth_weight", weight];
  return unitOf(weight) === "lb" && ounces !== undefined ? [best, ["ounces", ounces]] : [best];
}
