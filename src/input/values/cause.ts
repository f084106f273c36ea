import { type CodeSet, DELAYED_CAUSE, formatCodes, OTHER_CAUSES, parseCodes } from "../../model/icd10.js";
import { plainKey } from "../../model/labels.js";
import { type Cause, causeList } from "../../model/reference.js";

/** The short names in NCHS's own tables of leading causes. */
const SHORT_NAMES: Readonly<Record<string, string>> = {
  heartdisease: "Diseases of heart",
  diseasesoftheheart: "Diseases of heart",
  cancer: "Malignant neoplasms",
  stroke: "Cerebrovascular diseases",
  clrd: "Chronic lower respiratory diseases",
  unintentionalinjuries: "Accidents (unintentional injuries)",
  accidents: "Accidents (unintentional injuries)",
  diabetes: "Diabetes mellitus",
  alzheimersdisease: "Alzheimer disease",
  parkinsonsdisease: "Parkinson disease",
  kidneydisease: "Nephritis, nephrotic syndrome and nephrosis",
  suicide: "Intentional self-harm (suicide)",
  homicide: "Assault (homicide)",
  maternalcauses: "Maternal deaths",
};

/** Tested on a label's `plainKey`. "All other diseases" is a row of NCHS's list, and so is not among them. */
const REMAINDER = new RegExp(
  "^(((all|every)?(the)?(others?|remaining|residual|remainder|rest)|allelse|everythingelse)" +
    "(of)?(all)?(other)?(underlying)?(causes?|deaths)?(ofdeath)?)(residual|combined|notlisted(above)?)?$",
);
/** CDC WONDER's provisional deaths have such a row in every list of causes, by these words or by a code of nines. */
const DELAYED = /^data not shown due to .*\blag\b|^(GR1\d\d-999|999--?999)$/i;

let byName: Map<string, Cause[]> | undefined;

function causesNamed(name: string): Cause[] {
  if (!byName) {
    byName = new Map();
    for (const cause of [...causeList("113"), ...causeList("130-infant"), ...causeList("special")]) {
      for (const key of [plainKey(cause.id), plainKey(cause.title)]) byName.set(key, [...(byName.get(key) ?? []), cause]);
    }
  }
  const key = plainKey(name);
  return byName.get(key) ?? (Object.hasOwn(SHORT_NAMES, key) ? byName.get(plainKey(SHORT_NAMES[key]!)) : undefined) ?? [];
}

/** Editions of a list differ in the U codes, which are added for new threats. */
function apartFromU(codes: CodeSet): string {
  return formatCodes(codes)
    .split(";")
    .filter((range) => !range.startsWith("U"))
    .join(";");
}

/** A code, ranges, or a row of an NCHS list by its id or title. `infant` settles a title that both lists have. */
export function parseCause(text: string, infant: boolean = false): string | undefined {
  const codes = parseCodes(text.replace(/^([a-z]\d\d)[, ](\d)$/i, "$1.$2"));
  if (codes) return formatCodes(codes);
  if (DELAYED.test(text)) return DELAYED_CAUSE;
  const [, title, inBrackets] = /^(.*?)\s*[([]([^()[\]]*)[)\]]$/.exec(text) ?? [];
  // A gloss may come first, as in "(Stroke: I60-I69)" or "(ICD-10 codes: C00-C97)".
  const [, gloss = "", ranges = ""] = /^(.*:|ICD.?10(?: codes?)?\b)?(.*)$/i.exec(inBrackets ?? "") ?? [];
  const stated = parseCodes(ranges);
  const listed = stated ? [title!, gloss].flatMap(causesNamed) : causesNamed(text);
  if (stated) {
    const same = listed.find((cause) => apartFromU(cause.codes) === apartFromU(stated));
    return formatCodes(same?.codes ?? stated);
  }
  const cause = (infant && listed.find(({ id }) => id.startsWith("GR130"))) || listed[0];
  if (cause) return formatCodes(cause.codes);
  if (REMAINDER.test(plainKey(text))) return OTHER_CAUSES;
  // "I21.9 Acute myocardial infarction"
  const leading = /^(\S+?):?\s+[-–:(]?\s*[a-z]{3}/i.exec(text)?.[1];
  const leadingCodes = leading ? parseCodes(leading) : undefined;
  return leadingCodes && formatCodes(leadingCodes);
}

/** The codes in a cell of multiple causes, such as "T401 T404" or "T40.1; X42". Undefined if it has anything else. */
export function parseMentions(text: string): CodeSet[] | undefined {
  const codes = text
    .split(/[\s,;|/"'[\]{}]+|(?<=\d)(?=[a-z]\d\d)/i)
    .filter(Boolean)
    .map(parseCodes);
  return codes.length > 0 && codes.every((code) => code !== undefined) ? codes : undefined;
}
