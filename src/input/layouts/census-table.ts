import type { Layout } from "./layout.js";

/** The Census Bureau's printed tables. Below the five-year groups they count the same people again, in other groups. */
export const censusTable: Layout = {
  name: "Census Bureau table of selected age groups",
  kinds: ["population"],
  matches: (_, above) => /Estimates of the Resident Population .*(Selected Age Groups|by Sex and Age)/i.test(above),
  lastRow: /^\.*85 years and over$/,
};
