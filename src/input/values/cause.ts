import { type CodeSet, formatCodes, parseCodes, unionOf } from "../../model/icd10.js";
import { plainKey } from "../../model/labels.js";
import { type Cause, causeList } from "../../model/reference.js";

/** Stands for "all other causes" until the rest of the table is known. */
export const OTHER_CAUSES = "\0other";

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
  const [, title, inBrackets] = /^(.*?)\s*[([]([^()[\]]*)[)\]]$/.exec(text) ?? [];
  const stated = inBrackets ? parseCodes(inBrackets) : undefined;
  const listed = causesNamed(stated ? title! : text);
  if (stated) {
    const same = listed.find((cause) => apartFromU(cause.codes) === apartFromU(stated));
    return formatCodes(same?.codes ?? stated);
  }
  const cause = (infant && listed.find(({ id }) => id.startsWith("GR130"))) || listed[0];
  if (cause) return formatCodes(cause.codes);
  if (/^(all)?(others?|remaining|residual)(causes?)?(ofdeath)?(residual)?$/.test(plainKey(text))) return OTHER_CAUSES;
  // "I21.9 Acute myocardial infarction"
  const leading = /^(\S+?):?\s+[-–:(]?\s*[a-z]{3}/i.exec(text)?.[1];
  const leadingCodes = leading ? parseCodes(leading) : undefined;
  return leadingCodes && formatCodes(leadingCodes);
}

/** Every code that is in none of these causes. */
export function otherThan(causes: readonly string[]): string | undefined {
  const [everything] = parseCodes("A00-Z99")!;
  const taken = unionOf(causes.flatMap((cause) => parseCodes(cause) ?? []));
  const gaps = [...taken, { from: everything!.to }].map(({ from }, i) => ({ from: taken[i - 1]?.to ?? 0, to: from }));
  return formatCodes(gaps.filter(({ from, to }) => from < to)) || undefined;
}
