// Which columns may be offered, and which of their values may be shown. In doubt, the answer is no.
import { byName } from "../../base/words.js";
import { isNumber } from "../../input/values/number.js";
import { isPersonalHeader, isPlaceHeader, mayBePersonalHeader } from "./headers.js";
import type { UnusedColumn } from "./unused-columns.js";

/** A value in fewer rows than this is never shown. */
export const FEW_ROWS = 10;
/** A column with more values than this is not plainly one of categories. */
const PLAIN_CATEGORIES = 20;
const MOST_EXAMPLES = 3;

const PERSONAL_VALUES = [
  /@|https?:/,
  // Dates, times, and telephone and social security numbers
  /\d+[-/.]\d+[-/.]\d+|\d:\d\d|\d{3}\)?[- ]\d{4}|\d{1,2}[- ]?[a-z]{3,9}[- ,]*\d{4}|[a-z]{3,9}\.? \d{1,2}, \d{4}/i,
  /^\d+\w? .*\b(st|street|ave|avenue|rd|road|dr|drive|ln|lane|blvd|way|ct|court|pl|hwy)\b|\bp\.? ?o\.? box\b/i,
  /^(dr|mr|mrs|ms|rev)\b\.? \p{L}|\p{L}, ?(md|do|cnm|rn|jr|sr)\.?$/iu,
  // "Doe, Pat" and "P. Doe"
  /^\p{Lu}[\p{L}'-]+, \p{Lu}[\p{L}'-]*\.?( \p{Lu}\.?)?$|^\p{Lu}\. ?\p{Lu}\p{L}+$/u,
  // More words than any label has
  /(\S+\s+){14}/,
];

const SHORT_CODE = /^(\d{1,3}|[a-z]|yes|no)$/i;

/** "Pat Doe" cannot be told from "Private Insurance". */
const MAY_BE_NAME = /^\p{Lu}[\p{L}'.-]*( \p{Lu}[\p{L}'.-]*)+$/u;

function isPersonalValue(value: string): boolean {
  return value.length > 120 || PERSONAL_VALUES.some((pattern) => pattern.test(value));
}

/** The share of a column's filled rows that pass a test. */
export function shareOf({ values }: UnusedColumn, test: (value: string, rows: number) => boolean): number {
  let [passed, all] = [0, 0];
  for (const [value, rows] of values) [passed, all] = [passed + (test(value, rows) ? rows : 0), all + rows];
  return passed / all;
}

/** Whether a column looks like names, ids, addresses, dates or free text. */
export function isPersonal(column: UnusedColumn): boolean {
  const { header } = column;
  const isPlace = isPlaceHeader(header);
  if (isPersonalHeader(header)) return true;
  if (mayBePersonalHeader(header) && !isPlace && shareOf(column, (value) => !SHORT_CODE.test(value)) > 0.1) return true;
  // Small towns and measurements have more values of their own than categories do.
  const mayBeAlone = isPlace || shareOf(column, isNumber) > 0.9 ? 0.4 : 0.15;
  if (shareOf(column, (_, rows) => rows === 1) > mayBeAlone || shareOf(column, (_, rows) => rows <= 2) > 0.8) return true;
  // A ZIP code has five digits, and a census tract more. With four more, a ZIP code is nearly an address.
  const longNumber = !isPlace ? /^\D*\d{5}/ : /tract/i.test(header) ? /\d{12}/ : /\d{7}/;
  const isTown = (value: string): boolean => isPlace && /^[\p{L} .,'-]{1,40}$/u.test(value);
  return shareOf(column, (value) => longNumber.test(value) || (isPersonalValue(value) && !isTown(value))) > 0.1;
}

/** The commonest values of a column that is plainly one of categories. Each is in at least `least` rows. */
export function commonValues(column: UnusedColumn, least: number): string[] {
  const { header, values } = column;
  if (values.size > PLAIN_CATEGORIES || isPlaceHeader(header) || /name|nm$/i.test(header)) return [];
  if (shareOf(column, (value) => MAY_BE_NAME.test(value)) > 0.5) return [];
  return [...values]
    .filter(([value, rows]) => rows >= least && value.length <= 30 && !isPersonalValue(value) && !MAY_BE_NAME.test(value))
    .sort(([a, first], [b, second]) => second - first || byName(a, b))
    .slice(0, MOST_EXAMPLES)
    .map(([value]) => value);
}
