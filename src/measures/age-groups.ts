import { remembered } from "../base/memo.js";
import { type Band, bandKey, bandsFrom } from "../model/band.js";

const steps = (from: number, to: number, step: number): number[] =>
  Array.from({ length: (to - from) / step + 1 }, (_, i) => from + i * step);

/** NCHS's eleven groups. */
export const STANDARD_AGES = bandsFrom([0, 1, 5, ...steps(15, 85, 10)]);
export const FIVE_YEAR_AGES = bandsFrom([0, 1, ...steps(5, 85, 5)]);
export const LIFE_TABLE_AGES = bandsFrom([0, 1, ...steps(5, 90, 5)]);
export const SINGLE_AGES = bandsFrom(steps(0, 85, 1));
export const MOTHERS_AGES = bandsFrom([0, ...steps(15, 45, 5)]);
export const SPOUSES_AGES = bandsFrom([0, ...steps(20, 65, 5)]);
export const STANDARDIZED_MOTHERS_AGES = bandsFrom(steps(15, 40, 5), 45);

/** The federal groups and midpoints. */
export const YPLL_LIMIT = 75;
export const YPLL_AGES = bandsFrom([0, 1, ...steps(15, 65, 10)], YPLL_LIMIT).map((band) => ({
  band,
  midpoint: band.from === 0 ? 0.5 : (band.from + band.to - 1) / 2,
}));

const END_GROUPS: readonly { readonly mothers: Band; readonly women: Band }[] = [
  { mothers: { from: 0, to: 15 }, women: { from: 10, to: 15 } },
  { mothers: { from: 45, to: Infinity }, women: { from: 45, to: 50 } },
];

/** The ages of the mothers and of the women in a birth rate. Under 15 is divided by women of 10 to 14, and 45+ by 45 to 49. */
export function childbearing(band: Band): { readonly mothers: Band; readonly women: Band } {
  const same = (other: Band): boolean => other.from === band.from && other.to === band.to;
  return END_GROUPS.find((end) => same(end.mothers) || same(end.women)) ?? { mothers: band, women: band };
}

/** The women behind a band with an open end, such as under 20 or 40+: only those of 10 to 49 are taken to give birth. */
export function womenIn({ from, to }: Band): Band {
  const [youngest, oldest] = [END_GROUPS[0]!.women.from, END_GROUPS[1]!.women.to];
  return { from: from === 0 && to > youngest ? youngest : from, to: to === Infinity && from < oldest ? oldest : to };
}

/**
 * Joins neighbouring bands until the data can form each one, and so finds the finest groups that both share.
 * `canForm` is asked about all the groups so far, since they may have to come from one source. Empty if even one group cannot be formed.
 */
export function mergeToFit(bands: readonly Band[], canForm: (groups: readonly Band[]) => boolean): readonly Band[] {
  if (canForm(bands)) return bands;
  let groups = NO_GROUPS;
  let from = bands[0]!.from;
  for (const { to } of bands) {
    const longer = followedBy(groups, from, to);
    if (!canForm(longer.bands)) continue;
    groups = longer;
    from = to;
  }
  const end = bands.at(-1)!.to;
  if (from === end) return groups.bands;
  // The data cannot form the oldest group alone, so it joins the groups below it.
  for (; groups.shorter; groups = groups.shorter) {
    const joined = followedBy(groups.shorter, groups.bands.at(-1)!.from, end).bands;
    if (canForm(joined)) return joined;
  }
  return [];
}

/** A list of bands. Equal lists are one object, since thousands of small areas merge theirs alike, and then share what follows from it. */
interface Groups {
  readonly bands: readonly Band[];
  readonly shorter?: Groups;
  readonly longer: Map<number, Groups>;
}

const NO_GROUPS: Groups = { bands: [], longer: new Map() };

function followedBy(shorter: Groups, from: number, to: number): Groups {
  const band = { from, to };
  return remembered(shorter.longer, bandKey(band), () => ({ bands: [...shorter.bands, band], shorter, longer: new Map() }));
}
