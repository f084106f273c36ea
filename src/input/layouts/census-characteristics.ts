import type { Labels } from "../columns/roles.js";
import type { CodeContext, Layout } from "./layout.js";

const RACES: Readonly<Record<string, string>> = {
  wa: "White",
  ba: "Black",
  ia: "American Indian or Alaska Native",
  aa: "Asian",
  na: "Native Hawaiian or Other Pacific Islander",
  tom: "More than one race",
};

/** The first codes are April's census and base, and the rest are July estimates. They start again each decade. */
function year(text: string, { file, highest, warn }: CodeContext): string | undefined {
  const code = Number(text);
  if (!(code >= 1 && code <= 14)) return undefined;
  const vintage = Number(/est\D?(20\d\d)/i.exec(file)?.[1]);
  if (!vintage && highest < 8) {
    warn(
      "YEAR 2 was taken as July 2020, as in the Census Bureau's files since 2021. To be sure, give the file its own name, such as cc-est2023-alldata.csv.",
    );
  }
  if (vintage ? vintage > 2020 : highest < 8) return code === 1 ? "skip" : String(2018 + code);
  // Some files of 2020 put April 2020 before July.
  if (highest === 14 && code >= 13) return code === 13 ? "skip" : "2020";
  return code < 3 ? "skip" : String(2007 + code);
}

function age(text: string): string | undefined {
  const code = Number(text);
  if (!/^\d+$/.test(text) || code > 18) return undefined;
  return code === 0 ? "total" : code === 18 ? "85+" : `${code * 5 - 5}-${code * 5 - 1}`;
}

/** The finest columns that count each person once: race "alone", within each Hispanic origin. */
function figures(header: string, headers: readonly string[]): Labels | undefined {
  const [, group, sex] = /^(.+?)(male|female|fem)$/.exec(header.replace(/fem$/, "female")) ?? [];
  if (!group) return undefined;
  if (headers.includes("age04male")) {
    const ages = /^age(04|59|\d{4}|85plus)$/.exec(group)?.[1] ?? "";
    const [from, last] = [Number(ages.slice(0, ages.length / 2)), Number(ages.slice(ages.length / 2))];
    return ages === "85plus"
      ? { sex, age: "85+" }
      : from % 5 === 0 && last === from + 4
        ? { sex, age: `${from}-${last}` }
        : undefined;
  }
  const hasAll = (origin: string): boolean => Object.keys(RACES).every((race) => headers.includes(`${origin}${race}${sex}`));
  const [, origin, race] = /^(nh|h)?(wa|ba|ia|aa|na|tom)$/.exec(group) ?? [];
  if (hasAll("nh") && hasAll("h"))
    return origin ? { sex, race: RACES[race!], ethnicity: origin === "h" ? "Hispanic" : "Non-Hispanic" } : undefined;
  if (hasAll("")) return race && !origin ? { sex, race: RACES[race] } : undefined;
  return group === "tot" ? { sex } : undefined;
}

/** The county files cc-est-alldata and cc-est-agesex. */
export const censusCharacteristics: Layout = {
  name: "Census Bureau county estimates (cc-est)",
  kinds: ["population"],
  matches: (headers) =>
    headers.includes("year") && ((headers.includes("agegrp") && headers.includes("totmale")) || headers.includes("age04male")),
  columns: {
    year: ["year"],
    age: ["agegrp"],
    state: ["stname"],
    state_code: ["state"],
    area: ["ctyname"],
    area_code: ["county"],
  },
  figures,
  values: { year, age },
};
