import { type Finding, warning } from "../../base/finding.js";
import { listOf } from "../../base/words.js";
import type { Config } from "../../config/config.js";
import { NATURE_OF_INJURY, NEVER_UNDERLYING } from "../../counts/checks/underlying-causes.js";
import { containsCodes, formatCodes, parseCodes, sharesCodes, unionOf } from "../../model/icd10.js";
import type { Cause } from "../../model/reference.js";

const NEVER = unionOf(NEVER_UNDERLYING.flatMap(({ codes }) => codes));
const EVERY_INJURY = parseCodes("S00-T88")!;

/** Why a user's group of causes does not count what it seems to, if that is so. It rests on no count, so any edition may print it. */
export function whyUncountable({ title, codes }: Cause): string | undefined {
  if (containsCodes(NEVER, codes)) {
    const purposes = NEVER_UNDERLYING.filter((never) => sharesCodes(never.codes, codes)).map(({ purpose }) => purpose);
    const named = formatCodes(codes).replaceAll(";", ", ");
    return (
      `"${title}" is made of codes that are never an underlying cause of death (${named}), ` +
      `so a count of 0 does not mean that nobody died of it. ICD-10 keeps such codes for ${listOf(purposes)}.`
    );
  }
  // Overdoses are defined by an underlying cause together with a drug's code. A group takes either, and so holds every drug.
  const injuries = codes.filter((stretch) => containsCodes(NATURE_OF_INJURY.codes, [stretch]));
  if (injuries.length === 0 || containsCodes(injuries, EVERY_INJURY)) return undefined;
  const named = formatCodes(injuries).replaceAll(";", ", ");
  return `"${title}" has codes that are never an underlying cause of death (${named}). They do not narrow it: it counts every death under its other codes.`;
}

export function uncountableCauses(config: Config): Finding[] {
  const remedy =
    'Keep underlying causes, such as X40-X44 for accidental overdoses, under "icd10", and put these codes under "mentions".';
  return config.causes.flatMap((cause) => {
    const why = whyUncountable(cause);
    return why ? [warning(`${why} ${remedy}`, { file: "report.yaml", line: config.lineOf("causes", cause.id) })] : [];
  });
}
