import { memoized } from "../../base/memo.js";
import { plainWords } from "../labels.js";
import { findState, placeWords } from "./states.js";

const COUNTY = / (county|co|cnty|parish|borough|census area|municipio)$|^county of /;

/**
 * Equal for spellings of one area: any case, accents, spaces or leading zeros, with or without "County" and ", FL".
 * Whatever separates two digits is kept, so Tract 1.01 is not Tract 101.
 */
export const areaKey = memoized((name): string => {
  const code = /^'?(-?)0*(\d+)(\.0+)?$/.exec(name.trim());
  if (code) return code[1]! + code[2]!;
  const words = placeWords(
    name
      .replace(/,([^,]+)$/, (suffix, state: string) => (/[a-z]/i.test(state) && findState(state) ? "" : suffix))
      .replaceAll("&", " and "),
  )
    .replace(COUNTY, "")
    .replace(/\bsaint(e?)\b/g, "st$1");
  return words.replaceAll(" ", "") || name.trim();
});

/** The word that `areaKey` drops, such as "county" or "parish". Empty if the name has none. */
export function countyWord(name: string): string {
  const found = COUNTY.exec(plainWords(name.replace(/,[^,]*$/, "")));
  return !found ? "" : /^(co|cnty)$/.test(found[1] ?? "co") ? "county" : found[1]!;
}

export function saysCounty(name: string): boolean {
  return countyWord(name) !== "";
}

const SEVERAL = "(counties|county|areas?|districts|parishes|municipalities|towns|cities|regions|places)";
const POOLED = new RegExp(
  `^(unidentified|suppressed|withheld|masked)\\b|^(the )?(balance|rest|remainder) of |^(all )?others?$|` +
    `^(all )?(other|remaining|small|smaller|combined|pooled) (\\w+ )?${SEVERAL}\\b`,
);

/** Whether a name stands for several areas that the source put together, or for areas that it does not name. */
export function isPooledArea(name: string): boolean {
  return POOLED.test(plainWords(name));
}

/** Whether a name says that its area is inside the one above it, as "of which Alder town" does. */
export function isInsideAnother(name: string): boolean {
  return /^(of which|of whom|thereof|including|davon|darunter|dont|waarvan|di cui) /.test(plainWords(name));
}

/** An area's name as a folder's: "St. Mary's County" is st-marys-county. Windows keeps a few names for its devices. */
export function areaSlug(name: string): string {
  const words = name.normalize("NFC").toLowerCase().replace(/['’]/g, "");
  const slug =
    words
      .match(/(?:[\p{L}\p{M}\p{N}]|(?<=\d)\.(?=\d))+/gu)
      ?.join("-")
      .slice(0, 60) ?? "area";
  return /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/.test(slug) ? `area-${slug}` : slug;
}
