import { type Band, days } from "../../model/band.js";
import { fromSerial, monthNamed, parseDate } from "./date.js";
import { folded } from "./raised-digits.js";
import { POUNDS_AND_OUNCES, unitNamed } from "./units.js";

/** A number or a range of them, before its unit is applied. `to` is outside it. */
interface Span extends Band {
  readonly unit?: string;
  /** The start's unit, where it has its own, as in "28 days to 11 months". */
  readonly fromUnit?: string;
}

const N = String.raw`(\d+(?:\.\d+)?) ?([a-z]+)??`;
const FORMS: readonly [RegExp, (a: number, b: number) => Band][] = [
  [new RegExp(`^${N}$`), (a) => ({ from: a, to: a + 1 })],
  [new RegExp(`^${N} ?(?:-|to|and) ?(?:<|under) ?${N}$`), (a, b) => ({ from: a, to: b })],
  [new RegExp(`^${N} ?(?:-+|to|through|thru|_) ?${N}$`), (a, b) => ({ from: a, to: b + 1 })],
  [new RegExp(`^(?:<|under|less than|below|younger than|lt) ?${N}$`), (a) => ({ from: 0, to: a })],
  [new RegExp(`^(?:<=|up to) ?${N}$`), (a) => ({ from: 0, to: a + 1 })],
  [new RegExp(`^${N} ?(?:or|and) (?:less|under|younger|below|fewer)$`), (a) => ({ from: 0, to: a + 1 })],
  [
    new RegExp(`^${N} ?(?:\\+|plus|(?:or|and) ?(?:more|over|older|above|up|higher|greater)) ?([a-z]+)?$`),
    (a) => ({ from: a, to: Infinity }),
  ],
  [new RegExp(`^(?:>=|ge) ?${N}$`), (a) => ({ from: a, to: Infinity })],
  // "Over 84" follows 80-84, but "over 85" is how people write 85+.
  [new RegExp(`^(?:>|over|more than|older than|above) ?${N}$`), (a) => ({ from: a % 5 === 0 ? a : a + 1, to: Infinity })],
];

function parseSpan(label: string): Span | undefined {
  if (/^\d+$/.test(label)) return { from: Number(label), to: Number(label) + 1 };
  const text = folded(label)
    .toLowerCase()
    .replace(/[‐-―−]/g, "-")
    .replace(/≥/g, ">=")
    .replace(/≤/g, "<=")
    .replace(/&/g, " and ")
    .replace(/^[.'\s]+|^age[sd]?[ _]*|^from (?=\d+ to )|\b(of age|old|completed)\b|[*†‡']+$|(?<=[a-z])\./g, "")
    .replace(/\bone\b/, "1")
    // Names of variables can hold no signs or spaces.
    .replace(/(?<=\d)[ _]?(plus|p|(and|or)?[ _]?(over|older|up))$/, "+")
    .replace(/(?<=\d),(?=\d)/g, ".")
    .replace(/\s+/g, " ")
    .trim();
  // R's cut() labels its bands "[1,5)".
  const interval = /^\[(\d+), ?(\d+|inf)[)\]]$/i.exec(label);
  if (interval && !/\d\]/.test(label)) return { from: Number(interval[1]), to: Number(interval[2]) || Infinity };
  for (const [pattern, make] of FORMS) {
    const [, first, ...rest] = pattern.exec(text) ?? [];
    if (first === undefined) continue;
    const units = rest.filter((part) => part && !/\d/.test(part));
    const second = rest.find((part) => part && /\d/.test(part));
    return { ...make(Math.floor(Number(first)), Math.floor(Number(second))), unit: units.at(-1), fromUnit: units[0] };
  }
  return undefined;
}

/** Each unit of age, and the age in years at which a given number of them is reached. */
const AGE_UNITS: Readonly<Record<string, (count: number) => number>> = {
  years: (count) => count,
  // As on death certificates, an age is counted in months from 28 days on.
  months: (count) => (count % 12 === 0 || count > 12 ? count / 12 : days(count === 1 ? 28 : Math.floor(count * 30.4375))),
  weeks: (count) => inYears(count * 7),
  days: inYears,
  hours: (count) => inYears(count / 24),
  minutes: (count) => inYears(count / 1440),
};

function inYears(dayCount: number): number {
  return dayCount <= 365 ? days(dayCount) : Math.max(dayCount / 365.25, 1.001);
}

/** An age or a band of ages, in whole years or, under 1, in whole days. */
export function parseAge(label: string, usualUnit: string = "years"): Band | undefined {
  const span = /^infants?$/i.test(label) ? { from: 0, to: 1, unit: "years" } : parseSpan(withoutName(label));
  if (!span) return undefined;
  const reach = (count: number, unit: string = usualUnit): number | undefined =>
    count === Infinity ? count : AGE_UNITS[unitNamed("age", unit) ?? ""]?.(count);
  // "28 days to 1 year" ends at the first birthday.
  const toBirthday = span.to === 2 && span.unit?.[0] === "y" && span.fromUnit?.[0] !== "y";
  const [from, to] = [reach(span.from, span.fromUnit), toBirthday ? 1 : reach(span.to, span.unit)];
  if (from === undefined || to === undefined || from >= to) return undefined;
  const band = {
    from: from < 1 ? days(Math.floor(from * 365 + 1e-6)) : Math.floor(from),
    to: to < 1 ? days(Math.ceil(to * 365 - 1e-6)) : Math.ceil(to),
  };
  // "28 to 365 days" means the rest of the first year.
  return from < 1 && to > 1 && to < 1.02 ? { from: band.from, to: 1 } : band;
}

/** A group's name before its ages, as in "Infants (<1)". Any other word there might narrow it. */
const NAMED_GROUP =
  /^(?:infants?|(?:post[- ]?)?neonat(?:al|es)|child(?:ren)?|teens?|youth|(?:young |older )?adults?|seniors?|elderly|ages?) ?\((.+)\)$/i;

function withoutName(label: string): string {
  if (/^neonatal$/i.test(label)) return "0-27 days";
  return /^post[- ]?neonatal$/i.test(label) ? "28-364 days" : (NAMED_GROUP.exec(label)?.[1] ?? label);
}

/** Undoes what Excel does to "1-4", "5-9" and "10-14": `4-Jan`, `Oct-14`, `1/4/2020`, or the serial number 43834. */
export function ageFromDate(text: string): Band | undefined {
  const named = /^(\d\d?)[-/. ]+([a-z]+)\.?$|^([a-z]+)[-/. ]+(\d\d?)$/i.exec(text);
  let pair = named && [Number(named[1] ?? named[4]), monthNamed(named[2] ?? named[3]!)];
  if (!named) {
    const written = /\d[-/.]\w+[-/.]\d/.test(text) ? parseDate(text, "mdy") : undefined;
    const date = /^[3-5]\d{4}$/.test(text) ? fromSerial(Number(text)) : written;
    if (!date) return undefined;
    // Where days come first, "10-14" is the first of October 2014.
    const [ends, later] = [date.year % 100, Math.max(date.day, date.month)];
    const isMonthAndYear = Math.min(date.day, date.month) === 1 && later % 5 === 0 && ends % 5 === 4 && ends > later;
    pair = isMonthAndYear ? [later, ends] : [date.day, date.month];
  }
  const [from, last] = [Math.min(...pair!), Math.max(...pair!)];
  return from > 0 && from < last ? { from, to: last + 1 } : undefined;
}

const GRAMS_IN: Readonly<Record<string, number>> = { kg: 1000, lb: 453.59237, oz: 28.349523125 };

export function parseWeight(text: string, usualUnit: string = "g"): Band | undefined {
  const unit = text.match(/[a-z]+/gi)?.flatMap((word) => unitNamed("weight", word) ?? [])[0] ?? usualUnit;
  if (unit === "g") {
    const span = parseSpan(text.replace(/(?<=(?<![\d.,])[1-9])[,.'’\s](?=\d{3}(?!\d))/g, ""));
    const inGrams = !span?.unit || unitNamed("weight", span.unit);
    return span && span.from < span.to && inGrams ? { from: span.from, to: span.to } : undefined;
  }
  const joined = unit === POUNDS_AND_OUNCES;
  const match = joined
    ? (/^(\d\d?)(?: ?[-.,:/ ] ?(\d\d?))?$/.exec(text) ?? /^(\d\d?)(\d\d)$/.exec(text))
    : /^(\d+(?:[.,]\d+)?) ?[a-z]*\.?(?:,? ?(\d+) ?(?:oz|ounces?)\.?)?$/i.exec(text);
  if (!match || (joined && Number(match[2]) >= 16)) return undefined;
  const whole = Number(match[1]!.replace(",", ".")) * GRAMS_IN[joined ? "lb" : unit]!;
  const grams = Math.round(whole + Number(match[2] ?? 0) * GRAMS_IN.oz!);
  return { from: grams, to: grams + 1 };
}

/** Completed weeks. Clinicians write 38 weeks and 2 days as `38+2` or `38w2d`. */
export function parseGestation(text: string, usualUnit: string = "weeks"): Band | undefined {
  const span = parseSpan(text.replace(/^(\d+) ?(?:\+ ?[0-6]|w[a-z]* ?[0-6] ?d[a-z]*| [0-6]\/7)$/i, "$1w"));
  const unit = span && span.from < span.to ? unitNamed("weeks", span.unit ?? usualUnit) : undefined;
  const perWeek = unit === "days" ? 7 : 1;
  return unit ? { from: Math.floor(span!.from / perWeek), to: Math.ceil(span!.to / perWeek) } : undefined;
}

const PLURALITIES = [/single(ton)?s?/i, /twins?/i, /triplets?/i, /quadruplets?/i, /quintuplets?/i];

export function parsePlurality(text: string): Band | undefined {
  return parseBand(PLURALITIES.reduce((label, word, i) => label.replace(word, `${i + 1}`), text.replace(/^multiples?$/i, "2+")));
}

/** A number or a range of numbers, bare or in the given unit. */
export function parseBand(text: string, unit: string = ""): Band | undefined {
  const span = parseSpan(text);
  const inUnit = !span?.unit || span.unit.replace(/s$/, "") === unit.toLowerCase().replace(/s$/, "");
  return span && span.from < span.to && inUnit ? { from: span.from, to: span.to } : undefined;
}
