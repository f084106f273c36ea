import { type Dimension, MULTIPLE_CAUSES } from "../model/dimension.js";
import { type CodeSet, EVERY_CODE, formatCodes, parseCodes } from "../model/icd10.js";
import { MOST_MENTIONED } from "../model/mentions.js";
import { type Cause, causeList } from "../model/reference.js";
import { type DeclaringFile, latestEntries } from "./declarations.js";

export function causesOf(files: readonly DeclaringFile[]): Cause[] {
  const entries = latestEntries(files, "causes");
  if (entries.length === 0) return [];
  const builtIn = allCauses({ causes: [] }).map((cause) => cause.id.toLowerCase());
  const taken = new Set([...builtIn, "all", "unknown", "ill-defined", "leading", "113", "130", "special", "own"]);
  const lists = new Set<string>();
  return entries.map(({ id, written, file, fail }) => {
    if (taken.has(id.toLowerCase())) fail(`The name "${id}" is already in use for causes. Choose another.`);
    const codesUnder = (key: "icd10" | "mentions"): CodeSet | undefined => {
      const ranges = written[key]?.join(", ");
      if (ranges === undefined) return undefined;
      return parseCodes(ranges) ?? fail(`"${ranges}" is not a list of ICD-10 codes. Write it like "X40-X44, Y10.1".`, key);
    };
    const [codes, mentions] = [codesUnder("icd10"), codesUnder("mentions")];
    if (!codes && !mentions) fail(`The cause "${id}" has no codes. Give it "icd10", "mentions" or both.`);
    if (mentions && lists.add(formatCodes(mentions)).size > MOST_MENTIONED)
      fail(`There are over ${MOST_MENTIONED} different lists under "mentions", which is the limit. Remove some.`, "mentions");
    const { topic } = file;
    return { id, title: written.title ?? id, codes: codes ?? EVERY_CODE, ...(mentions && { mentions }), ...(topic && { topic }) };
  });
}

/** Multiple causes are read only if some cause asks about them. */
export function multipleCauses(causes: readonly Cause[]): Dimension[] {
  const lists = new Map(causes.flatMap(({ mentions }) => (mentions ? [[formatCodes(mentions), mentions] as const] : [])));
  if (lists.size === 0) return [];
  const mentioned = [...lists.keys()].sort().map((name) => lists.get(name)!);
  const reading = { headers: [], example: "T40.4", size: 4, mentioned };
  return [
    {
      id: MULTIPLE_CAUSES,
      kind: "mentions",
      datasets: ["deaths"],
      title: "multiple causes",
      declared: true,
      keyless: true,
      ...reading,
    },
  ];
}

export function allCauses({ causes }: { readonly causes: readonly Cause[] }): Cause[] {
  return [...causeList("113"), ...causeList("130-infant"), ...causeList("special"), ...causes];
}

export function findCause(name: string, config: { readonly causes: readonly Cause[] }): Cause | undefined {
  const causes = allCauses(config);
  const lower = name.toLowerCase();
  return causes.find((cause) => cause.id.toLowerCase() === lower) ?? causes.find((cause) => cause.title.toLowerCase() === lower);
}

const MENTIONING = " mentioning ";

/** A cause's codes as a manifest keeps them. */
export function formatCause({ codes, mentions }: Cause): string {
  return formatCodes(codes) + (mentions ? MENTIONING + formatCodes(mentions) : "");
}

export function storedCause(id: string, text: string): Cause {
  const [codes, mentions] = text.split(MENTIONING).map(parseCodes);
  return { id, title: id, codes: codes!, mentions };
}
