/**
 * Why a count has no value, for an analyst: what is lacking, and what would supply it.
 * They run from the least telling to the most. A table that came close to answering tells more than one that lacks the column.
 */
export const REASONS = {
  "no-file": "No file gives this kind of count. Add one; counts by place of record need a column that says where it was.",
  "no-year": "No file of this kind has this year. Add the year's rows or file.",
  "no-areas": "No file of this kind names areas in this year. Add one with an area column.",
  "no-column": "No one table has all the columns that this count is split by. Add records or a table with them together.",
  "no-area-population": "The population has no row for this area in this year. Add its rows, or correct the area's name.",
  "population-lacks-areas": "The population lacks some areas in this year, so its sum is too low. Add their rows, or a total.",
  "events-lack-areas": "The events are of only some of the jurisdiction's areas. Add the other areas' rows, or a total.",
  "areas-overlap": "Some areas' rows repeat others, so the areas are not added up. Leave out those that are inside others.",
  selection: "The only table that could say holds just some causes, ages or groups. Add one that includes the rest.",
  "all-unknown": "A column that it needs is blank or unknown for all these events. Fill it in, or check how its codes are read.",
  "groups-too-wide": "The files' groups of ages, causes or other values reach beyond this one. Add narrower groups, or records.",
  "unknowns-not-listed": "The table leaves some events out, and they may or may not be unknowns. Add its missing rows.",
  "no-row": "The table has no row for some or all of this group, and no total shows that it is empty. Add rows, even of 0.",
  "population-incomplete": "Some of this population is missing, withheld or unknown, so rates would be too high. Add its rows.",
  "no-under-1": "Births and infant deaths are too incomplete, or fit too badly, to split ages 0 to 4. Add a population under 1.",
  "other-categories": `This year's files use other categories than this one. Match them up with "values" in report.yaml.`,
  "categories-change": 'The categories change during this period. Match them up with "values" in report.yaml.',
  "cause-not-listed": `The table does not list this cause here, so its deaths are in a wider row, such as "all other causes". Add its row.`,
  "cause-delayed":
    "Its source has not yet released the causes of some deaths, which may be of this one. Export the data again later.",
  "areas-unmatched": "It has no row, and some events are in areas that match none of the population's. Match the areas' names.",
  "place-unmatched": "The population has this place, and no event ever names it. Match its spellings in the files.",
  "areas-pooled":
    "It has no row, and the source pooled or withheld some areas' events. Ask for every area's count, even if it is 0.",
  "areas-unknown": "It has no row, and its events may be among those of unknown area. Add its row, even if it is 0.",
  "rows-left-out": "It has no row, and the table leaves out events that may belong to it. Add the row, even if it is 0.",
  withheld: "Its source withheld it, or left it blank. Ask for the records, or for a table with nothing suppressed.",
} as const;

export type ReasonId = keyof typeof REASONS;

const RANKS = new Map(Object.keys(REASONS).map((reason, rank) => [reason, rank]));

/** Of two that tell as much, the first. */
export function moreTelling<T extends { readonly reason: ReasonId }>(a: T, b: T): T {
  return RANKS.get(b.reason)! > RANKS.get(a.reason)! ? b : a;
}
