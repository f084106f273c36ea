/** Fields whose values are bands on a scale. */
export const BAND_FIELDS = ["age", "birth_weight", "gestation", "plurality"] as const;
export type BandField = (typeof BAND_FIELDS)[number];

/** Fields whose values are names. */
export const NAMED_FIELDS = ["sex", "race", "ethnicity", "marital_status"] as const;

/** What a tally can be split by. For births and fetal deaths, `age` is the mother's. */
export const FIELDS = ["year", "area", "area_recorded", ...NAMED_FIELDS, ...BAND_FIELDS, "cause"] as const;

export function isBandField(field: string): field is BandField {
  return (BAND_FIELDS as readonly string[]).includes(field);
}
