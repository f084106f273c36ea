import { plainWords } from "../labels.js";
import { findState } from "./states.js";

const COUNTY = / (county|co|cnty|parish|borough|census area|municipio)$|^county of /;

/** Equal for spellings of one area: any case, accents, spaces or leading zeros, with or without "County" and ", FL". */
export function areaKey(name: string): string {
  const code = /^'?0*(\d+)(\.0+)?$/.exec(name.trim());
  if (code) return code[1]!;
  const words = plainWords(
    name
      .replace(/,([^,]+)$/, (suffix, state: string) => (/[a-z]/i.test(state) && findState(state) ? "" : suffix))
      .replaceAll("&", " and "),
  )
    .replace(COUNTY, "")
    .replace(/\bsaint(e?)\b/g, "st$1");
  return words.replaceAll(" ", "") || name.trim();
}

export function saysCounty(name: string): boolean {
  return COUNTY.test(plainWords(name.replace(/,[^,]*$/, "")));
}
