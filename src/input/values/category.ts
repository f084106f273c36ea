import { NON_RESIDENT, UNKNOWN } from "../../model/dimension.js";
import { plainKey } from "../../model/labels.js";

export function parseSex(text: string): string | undefined {
  const key = plainKey(text);
  if (/^(m|males?|m[ae]n|boys?)$/.test(key)) return "male";
  if (/^(f|females?|wom[ae]n|girls?)$/.test(key)) return "female";
  return /^(u|x|9|other|undetermined|indeterminate|notyetdetermined|nonbinary|intersex)$/.test(key) ? UNKNOWN : undefined;
}

/** A bare "Y" or "N" means nothing until the header says whether it asks "married?" or "unmarried?". */
export function parseMaritalStatus(text: string, header: string): string | undefined {
  const key = plainKey(text);
  if (/^(m|married|nowmarried|separated|marriedbutseparated|wed)$/.test(key)) return "married";
  if (/^(s|d|w|unmarried|notmarried|nevermarried|single|divorced|widowed|unwed)$/.test(key)) return "unmarried";
  // Beside "M", a "U" may be either unmarried or unknown, so it is left for `values` to settle.
  if (/^(9|99|x)$/.test(key) || (key === "u" && /married|wed/i.test(header))) return UNKNOWN;
  const answer = yesOrNo(key, /married|wed/i.test(header));
  if (answer === undefined) return undefined;
  return answer === /un_?married|unwed|not.?married/i.test(header) ? "unmarried" : "married";
}

function yesOrNo(key: string, digits: boolean): boolean | undefined {
  if (/^(y|yes|true)$/.test(key) || (digits && key === "1")) return true;
  return /^(n|no|false)$/.test(key) || (digits && key === "0") ? false : undefined;
}

export function parseEthnicity(text: string, header: string): string {
  const answer = /hisp|latin/i.test(header) ? yesOrNo(plainKey(text), false) : undefined;
  return answer === undefined ? parseRace(text) : answer ? "Hispanic" : "Non-Hispanic";
}

export function parseRace(text: string): string {
  return /^u$/i.test(text) ? UNKNOWN : tidy(text);
}

export function tidy(text: string): string {
  return text
    .normalize("NFC")
    .replace(/\p{Cf}/gu, "")
    .replace(/[\s\p{Cc}]+/gu, " ")
    .trim();
}

export function isElsewhere(text: string): boolean {
  const key = plainKey(text);
  return /^(outofstate|outofcountry|otherstates?|nonresidents?|foreign(residents?|country|countries)?|abroad)$/.test(key);
}

/** A column that says whether the person lived in the jurisdiction. */
export function parseResidence(text: string): string | undefined {
  const key = plainKey(text);
  if (isElsewhere(text) || yesOrNo(key, true) === false) return NON_RESIDENT;
  return /^(residents?|instate)$/.test(key) || yesOrNo(key, true) ? "resident" : undefined;
}
