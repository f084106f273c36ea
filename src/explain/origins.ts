import { capitalize, plural, withCommas } from "../base/words.js";
import { type Count, restsOnEvenShares, restsOnUnder1 } from "../counts/count.js";
import type { Counts } from "../counts/counts.js";
import { REASONS } from "../counts/coverage/reasons.js";
import type { FileSummary, Tally } from "../input/tally.js";
import { datasetInWords, datasetOf, type Subject } from "../model/dataset.js";
import { ALL, NON_RESIDENT, UNKNOWN } from "../model/dimension.js";
import { categoriesNamed, type Filter, filterKey, filterLabels, periodLabel, yearsIn } from "../model/filter.js";
import type { Report } from "../report/model.js";
import { countText } from "./text.js";

/** Past this many, a pooled region's derivations would bury the rest. */
const MOST_DERIVATIONS = 24;

/** "deaths", "fetal deaths", "recorded births". */
function nounOf(subject: Subject): string {
  return subject === "population" ? "people" : subject.replace(/(.*)-recorded/, "recorded $1").replace("-", " ");
}

/** A count, and all those that it was made from. */
function withParts(count: Count): Count[] {
  return [...(count.derivation?.from.flatMap(withParts) ?? []), count];
}

function nameOf({ filter }: Count, { place, schema }: Report): string {
  const { age = ALL, area, region, period, ...labels } = filterLabels(filter);
  const others = schema.characteristics.flatMap((id) => labels[id] ?? []);
  return `${age === "0" ? "Under 1" : `Aged ${age}`}, ${[...others, area ?? region ?? place, period].join(", ")}`;
}

function derivationOf({ derivation, value }: Count): string {
  const { how, from } = derivation!;
  const [first, second, third] = from.map((part) => countText(part.value!));
  const ages = from.map(({ filter }) => filterLabels(filter).age);
  if (how === "under-1") return `${first} live births − ${second} infant deaths`;
  if (how === "1-to-4") return `${first} aged 0 to 4 − ${second} under 1`;
  if (how === "shared-out")
    return `${first} under 1 in the wider group × ${second} aged 0 to 4 here ÷ ${third} aged 0 to 4 there`;
  if (how === "sum") return from.map((part) => countText(part.value!)).join(" + ");
  const share = from[0]!.value! > 0 ? `${Number((value! / from[0]!.value!).toFixed(2))} × ` : "a share of ";
  return `${share}${first} aged ${ages[0]}, divided evenly among its years of age`;
}

/** How each population that the estimates lack was worked out. */
export function derivations(used: readonly Count[], report: Report): string[] {
  const isDerived = (count: Count): boolean =>
    restsOnUnder1(count) || restsOnEvenShares(count) || count.derivation?.how === "1-to-4";
  const derived = used.flatMap(withParts).filter((count) => count.value !== undefined && isDerived(count));
  const lines = [
    ...new Set(derived.map((count) => `${nameOf(count, report)}: ${derivationOf(count)} = ${countText(count.value!)}`)),
  ];
  return lines.length > MOST_DERIVATIONS
    ? [...lines.slice(0, MOST_DERIVATIONS), `And ${lines.length - MOST_DERIVATIONS} more of the same kind.`]
    : lines;
}

/** The years or areas that a simple figure's counts add up. */
export function pooling(used: readonly Count[]): string[] {
  const pooled = used.filter(
    ({ derivation, filter }) => derivation?.how === "sum" && (filter.region || filter.period.from !== filter.period.to),
  );
  return [...new Set(pooled)].map(({ subject, filter, derivation }) => {
    const byYear = filter.period.from !== filter.period.to;
    const parts = derivation!.from.map(
      ({ value, filter: own }) => `${value === undefined ? "none" : countText(value)} in ${byYear ? own.period.from : own.area}`,
    );
    return `${capitalize(nounOf(subject))}: ${parts.join(" + ")}`;
  });
}

/** Why the counts that have no value have none, each reason once. */
export function reasonsLacking(used: readonly Count[]): string[] {
  const name = (subject: Subject): string => capitalize(subject === "population" ? subject : nounOf(subject));
  return [...new Set(used.flatMap(({ subject, reason }) => (reason ? `${name(subject)}: ${REASONS[reason]}` : [])))];
}

/** The files that the counts came from. A file that holds deaths and population is listed as each. */
export function filesBehind(used: readonly Count[], files: readonly FileSummary[]): FileSummary[] {
  const leaves = used.flatMap(withParts).filter(({ derivation }) => !derivation);
  const wanted = new Set(leaves.flatMap((count) => count.files.map((file) => `${datasetOf(count.subject)} ${file}`)));
  return files.filter(({ kind, file }) => wanted.has(`${kind} ${file}`));
}

export function fileLine({ file, kind, form, ledger }: FileSummary): string {
  return `${file}: ${datasetInWords(kind)}, ${withCommas(ledger.counted)} of ${plural(ledger.read, form === "records" ? "record" : "row")} counted`;
}

export function rowsLeftOut(files: readonly FileSummary[]): string[] {
  return files.flatMap(({ file, ledger }) =>
    ledger.leftOut.map(({ reason, rows }) => `${file}: ${plural(rows, "row")} in the whole file (${reason})`),
  );
}

/** Events that might have belonged in the figure, but for a field that is unknown. Nothing is imputed. */
export function unknownsLeftOut(events: readonly Count[], counts: Counts): string[] {
  const lines = new Map<string, string>();
  for (const { subject, filter } of events) {
    for (const field of ["area", ...counts.schema.characteristics]) {
      const split = field === "area" ? (filter.area ?? filter.region) : filter[field];
      if (split === undefined || categoriesNamed(split).includes(UNKNOWN)) continue;
      const unknown: Filter = { ...filter, [field]: UNKNOWN, ...(field === "area" && { region: undefined }) };
      const { value } = counts.count(subject, unknown);
      const where = field === "area" ? "in the jurisdiction's totals and in no area's figures" : "in the totals and not here";
      const what = `${value === 1 ? nounOf(subject).slice(0, -1) : nounOf(subject)} of unknown ${counts.schema.dimension(field).title}`;
      if (value) lines.set(subject + filterKey(unknown, counts.schema), `${withCommas(value)} ${what}, counted ${where}`);
    }
  }
  return [...lines.values()];
}

/** The events of people who live elsewhere, which are in the same files and years and in no figure about residents. */
export function nonResidentsLeftOut(events: readonly Count[], tallies: readonly Tally[]): string[] {
  const lines = events.flatMap(({ subject, filter, files }) =>
    tallies.flatMap(({ file, kind, cubes }) => {
      const cube = kind === subject && files.includes(file) && cubes.find(({ fields }) => fields.includes("area"));
      if (!cube) return [];
      const valueAt = (field: "year" | "area", row: number): string =>
        cube.values[cube.fields.indexOf(field)]![cube.codes[cube.fields.indexOf(field)]![row]!]!;
      const years = yearsIn(filter.period).map(String);
      const isNonResident = (row: number): boolean =>
        valueAt("area", row) === NON_RESIDENT && years.includes(valueAt("year", row));
      const nonResidents = cube.counts.reduce((sum, count, row) => sum + (count > 0 && isNonResident(row) ? count : 0), 0);
      return nonResidents > 0
        ? `${file}: ${plural(nonResidents, "non-resident")} in ${periodLabel(filter.period)}, in no figure about residents`
        : [];
    }),
  );
  return [...new Set(lines)];
}
