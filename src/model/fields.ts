/** The kinds of input that are tallied. */
export const KINDS = ["population", "births", "deaths", "fetal-deaths", "marriages", "divorces"] as const;
export type Kind = (typeof KINDS)[number];

/** Fields whose values are bands on a scale. */
export const BAND_FIELDS = ["age", "birth_weight", "gestation", "plurality"] as const;
export type BandField = (typeof BAND_FIELDS)[number];

/** Fields whose values are names. */
export const NAMED_FIELDS = ["sex", "race", "ethnicity", "marital_status"] as const;

/** What a tally can be split by. For births and fetal deaths, `age` is the mother's. */
export const FIELDS = ["year", "area", "area_recorded", ...NAMED_FIELDS, ...BAND_FIELDS, "cause"] as const;
export type Field = (typeof FIELDS)[number];

export const UNKNOWN = "unknown";
/** As `area`, someone who lives elsewhere. As `area_recorded`, an event that happened elsewhere. */
export const NON_RESIDENT = "non-resident";
/** A dimension that is not split. */
export const ALL = "all";

export function isBandField(field: string): field is BandField {
  return (BAND_FIELDS as readonly string[]).includes(field);
}
