import { type CodeContext, coded, type Layout } from "./layout.js";

const RACES = {
  1: "White",
  2: "Black",
  3: "American Indian or Alaska Native",
  4: "Asian",
  5: "Native Hawaiian or Other Pacific Islander",
  6: "More than one race",
};

function age(code: string, { highest }: CodeContext): string | undefined {
  return code === "999" ? "total" : Number(code) === highest && (highest === 85 || highest === 100) ? `${highest}+` : undefined;
}

function race(code: string, { highest, warn }: CodeContext): string | undefined {
  if (highest === 5) warn('Files with five races count people of several races more than once. Use the "alldata6" file.');
  return coded({ 0: "total", ...RACES })(code);
}

/** The national and state files nc-est and sc-est, by single year of age. The highest age is open. */
export const censusSingleYears: Layout = {
  name: "Census Bureau estimates by age and sex (nc-est, sc-est)",
  kinds: ["population"],
  matches: (headers) =>
    headers.includes("age") &&
    ((headers.includes("sex") && headers.some((header) => /^(popestimate\d{4}|popest\d{4}civ)$/.test(header))) ||
      (headers.includes("month") && headers.includes("totmale"))),
  columns: { year: ["year"], age: ["age"], sex: ["sex"], race: ["race"], ethnicity: ["origin"], state: ["name", "state"] },
  figures(header) {
    const year = /^popest(?:imate)?(\d{4})(civ)?$/.exec(header)?.[1];
    const sex = /^tot(male|female)$/.exec(header)?.[1];
    return year ? { year } : sex ? { sex } : undefined;
  },
  values: {
    age,
    race,
    sex: coded({ 0: "total", 1: "male", 2: "female" }),
    ethnicity: coded({ 0: "total", 1: "Non-Hispanic", 2: "Hispanic" }),
  },
  where: { month: "7" },
};
