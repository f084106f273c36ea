// The lines of report.yaml that would make a table of an unused column.
import { VitalbookError } from "../../base/finding.js";
import type { Config } from "../../config/config.js";
import { declarationsShape } from "../../config/declarations.js";
import { dimensionsOf } from "../../config/dimensions.js";
import { readYaml } from "../../config/yaml.js";
import { isNumber } from "../../input/values/number.js";
import type { Dataset } from "../../model/dataset.js";
import { suggestBands } from "./bands.js";
import { isCodeHeader, isFigureHeader, isPlaceHeader, wordsOf } from "./headers.js";
import { commonValues, FEW_ROWS, isPersonal, shareOf } from "./privacy.js";
import type { UnusedColumn } from "./unused-columns.js";

export interface ColumnOffer {
  /** The header. */
  readonly column: string;
  readonly files: readonly string[];
  readonly of: readonly Dataset[];
  /** The dimension's id, which nothing else has. */
  readonly id: string;
  readonly kind: "categories" | "bands" | "places";
  /** A few common values, where the column is plainly one of categories. */
  readonly examples: readonly string[];
  /** Two lines for report.yaml: `dimensions:`, and the declaration. */
  readonly yaml: string;
}

/** A column with more numbers than this holds amounts. */
const MOST_CODES = 12;
/** Well under the limit of a dimension, since later rows bring more. */
const MOST_CATEGORIES = 200;

export function offerColumns(unused: readonly UnusedColumn[], config: Config): ColumnOffer[] {
  const least = Math.max(FEW_ROWS, config.disclosure?.threshold ?? 0);
  const taken = new Set(config.schema.dimensions.map(({ id }) => id.toLowerCase()));
  const columns = unused.filter((column) => column.values.size > 1 && !isPersonal(column));
  return columns
    .toSorted((a, b) => rankOf(a) - rankOf(b))
    .flatMap((column) => {
      const form = formOf(column, least);
      const of = [...column.datasets].sort((a, b) => Number(a === "population") - Number(b === "population"));
      const settings = [`of: ${of.length > 1 ? `[${of.join(", ")}]` : of[0]}`, `column: ${scalar(column.header)}`];
      const yamlFor = (id: string): string => `dimensions:\n  ${id}: { ${[...settings, ...form!.settings].join(", ")} }`;
      const id = form && idsFor(column.header).find((each) => !taken.has(each) && isAccepted(each, yamlFor(each), config));
      if (!id) return [];
      taken.add(id);
      const examples = form.kind === "categories" ? commonValues(column, least) : [];
      return { column: column.header, files: [...column.files], of, id, kind: form.kind, examples, yaml: yamlFor(id) };
    });
}

/** Places and words come first, then amounts and letters, then numbered codes, and last what hardly varies or only repeats a column that is read. */
function rankOf(column: UnusedColumn): number {
  if (isPlaceHeader(column.header)) return 0;
  const most = Math.max(...column.values.values());
  const isLopsided = shareOf(column, (_, rows) => rows < most) < 0.1 && shareOf(column, (_, rows) => rows === most) < 1;
  if (!column.isNew || isLopsided) return 4;
  if (shareOf(column, (value) => /\p{L}{2}/u.test(value)) > 0.5) return 1;
  return isAmount(column) || shareOf(column, isNumber) < 0.5 ? 2 : 3;
}

function isAmount(column: UnusedColumn): boolean {
  const { header, values, inRecords } = column;
  return values.size > MOST_CODES && !isCodeHeader(header) && shareOf(column, isNumber) > (inRecords ? 0.9 : 0.2);
}

function formOf(column: UnusedColumn, least: number): { kind: ColumnOffer["kind"]; settings: string[] } | undefined {
  const { header, values, inRecords, hasAreas } = column;
  if (isPlaceHeader(header) && hasAreas) return { kind: "places", settings: ["within: area"] };
  if (!inRecords && (isAmount(column) || isFigureHeader(header) || shareOf(column, (value) => /\d\.\d/.test(value)) > 0.2))
    return undefined;
  if (!isAmount(column)) return values.size <= MOST_CATEGORIES ? { kind: "categories", settings: [] } : undefined;
  // Bands start at zero.
  const banding = shareOf(column, (value) => value.startsWith("-")) < 0.05 ? suggestBands(values, least) : undefined;
  return (
    banding && { kind: "bands", settings: [`bands: [${banding.bands.join(", ")}]`, `unknown: [${banding.unknown.join(", ")}]`] }
  );
}

function scalar(text: string): string {
  return /^[a-z]\w*$/i.test(text) && !/^(true|false|null)$/i.test(text) ? text : JSON.stringify(text);
}

/** The header as an id, and then others in case that one is taken. */
function idsFor(header: string): string[] {
  const words = wordsOf(header)
    .replace(/[^a-z\d]+/g, " ")
    .trim();
  const stem = (/^[a-z]/.test(words) ? words : `column ${words}`).slice(0, 34).trim().replaceAll(" ", "_");
  return [stem, `${stem}_group`, ...Array.from({ length: 98 }, (_, i) => `${stem}_${i + 2}`)];
}

/** Whether report.yaml would take it. The rules for names are asked, so that they are kept in one place. */
function isAccepted(id: string, yaml: string, { schema }: Config): boolean {
  try {
    const file = readYaml("report.yaml", Buffer.from(yaml), declarationsShape);
    return scalar(id) === id && dimensionsOf([file], schema.declared.datasets).some((one) => one.id === id && !one.ofMonth);
  } catch (error) {
    if (error instanceof VitalbookError) return false;
    throw error;
  }
}
