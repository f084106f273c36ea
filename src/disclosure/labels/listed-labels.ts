// The labels that say nothing of any person, because they stand in a list that no record wrote.
import { remembered } from "../../base/memo.js";
import type { Config } from "../../config/config.js";
import type { Inputs } from "../../input/tally.js";
import { valuesOf } from "../../model/cube.js";
import { categoriesNamed } from "../../model/filter.js";
import { areaKey } from "../../model/geography/area-name.js";
import { usCounties } from "../../model/geography/counties.js";
import { findState } from "../../model/geography/states.js";
import { categoryKey } from "../../model/labels.js";
import { spellingKey } from "../../model/recode.js";

/** The federal standard's categories, and those that the official layouts give. `categoryKey` knows their other spellings. */
const STANDARD_RACES = [
  "White",
  "Black",
  "American Indian or Alaska Native",
  "American Indian",
  "Asian",
  "Native Hawaiian or Other Pacific Islander",
  "Pacific Islander",
  "Asian or Pacific Islander",
  "Middle Eastern or North African",
  "More than one race",
  "Other",
  "Other race",
  "Some other race",
  "Nonwhite",
];

const RACES_AND_ETHNICITIES = [
  "Hispanic",
  "Non-Hispanic",
  ...STANDARD_RACES.flatMap((race) => [race, `Non-Hispanic ${race}`, `${race}, non-Hispanic`]),
];

/** Every label that report.yaml gives a dimension. The left-hand sides of `values` and `area_names` are a file's words, and are not. */
function typedLabels({ schema, tables, sources = [], areaNames, regions, jurisdiction }: Config, dimension: string): string[] {
  const quantities = schema.declared.measures.flatMap(({ numerator, denominator }) => [...numerator, ...denominator]);
  return [
    ...quantities.flatMap(({ only }) => categoriesNamed(only?.[dimension])),
    ...tables.flatMap(({ where, categories }) => [where?.[dimension] ?? [], categories?.[dimension] ?? []].flat()),
    ...sources.flatMap(({ values = {} }) => Object.values(values).flatMap((mapping) => Object.values(mapping))),
    ...(dimension === "area" ? [Object.values(areaNames), ...Object.values(regions), jurisdiction ?? []].flat() : []),
  ];
}

/** Many counties are also surnames, so a report on one state gets only its own. A bare number is a county only there. */
function countyKeys(config: Config, inputs: Inputs): Set<string> {
  if (config.fictional) return new Set();
  const { map } = config.appearance;
  const state = findState((map && map.state) || (config.jurisdiction ?? inputs.jurisdiction ?? ""));
  const counties = usCounties().filter(({ fips }) => fips.startsWith(state?.fips ?? ""));
  // The atlas has "Richmond" for "Richmond city".
  const spellings = counties.flatMap(({ name, fips }) => [
    name,
    ...(Number(fips.slice(2)) >= 510 ? [`${name} city`] : []),
    ...(state ? [fips] : []),
  ]);
  return new Set(spellings.map(areaKey));
}

/** A test of whether the population, the settings, the map's `shapeNames` or a built-in list has a dimension's label. */
export function listedLabels(
  config: Config,
  inputs: Inputs,
  shapeNames: () => readonly string[],
): (dimension: string, label: string) => boolean {
  const populations = inputs.tallies.filter(({ kind }) => kind === "population");
  const lists = new Map<string, Set<string>>();
  return (dimension, label) => {
    const keyOf = dimension === "area" ? areaKey : config.schema.dimension(dimension).declared ? spellingKey : categoryKey;
    const own = remembered(lists, dimension, () => {
      const { parser } = config.schema.dimension(dimension);
      const populated = populations.flatMap(({ cubes }) => cubes.flatMap((cube) => valuesOf(cube, dimension)));
      const standard = parser === "race" || parser === "ethnicity" ? RACES_AND_ETHNICITIES : [];
      return new Set([...populated, ...typedLabels(config, dimension), ...standard].map(keyOf));
    });
    if (own.has(keyOf(label))) return true;
    if (dimension !== "area") return false;
    if (!/\d/.test(label) && findState(label)) return true;
    // These are slow to read, and most projects never need them.
    const places = (): Set<string> => new Set([...countyKeys(config, inputs), ...shapeNames().map(areaKey)]);
    return remembered(lists, "places on a map", places).has(areaKey(label));
  };
}
