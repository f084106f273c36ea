// An earlier edition is audited by working its figures out again. These warnings say where today's declarations prevent that.
import { type Finding, warning } from "../base/finding.js";
import { listOf, plural } from "../base/words.js";
import { type Key, splitsIn } from "../measures/cell.js";
import type { Codings } from "./figures/earlier-edition.js";
import type { Publication } from "./publication.js";

const RISK = "so a reader who has both editions may learn more than it allows for.";

export function leftOutWarning({ edition, keys }: Publication["leftOut"][number]): Finding {
  const namesIn = (key: Key): string[] =>
    splitsIn(key).flatMap((split) => (split === "of" ? [] : split === "cause" ? key.cause : split));
  const names = [...new Set([...keys.flatMap(namesIn), ...keys.map(({ measure }) => measure)])];
  const seen = `${edition} has ${plural(keys.length, "figure")} that report.yaml no longer declares in the same way (${listOf(names, 6)}).`;
  return warning(`${seen} The audit leaves them out, ${RISK} To have them audited, declare them again as they were.`);
}

/** A new spelling that moves none of an edition's counts gets no warning. */
export function recodedWarnings({ earlier, changedBy }: Publication, today: Codings): Finding[] {
  return earlier.flatMap(({ name, codings = {} }) => {
    // A public manifest lacks the codes, so only what the edition has is compared.
    const differs = (id: string): boolean =>
      Object.entries(codings[id]!).some(([setting, then]) => JSON.stringify(then) !== JSON.stringify(today[id]?.[setting]));
    const recoded = Object.keys(codings).filter((id) => differs(id) && changedBy.get(name)!.has(id));
    if (recoded.length === 0) return [];
    const seen = `Since ${name}, report.yaml has recoded ${listOf(recoded, 6)}, and some of that edition's counts have changed.`;
    const remedy = "To have them audited as they were, restore the old coding, and declare the new one under another name.";
    return warning(`${seen} The audit checks them only by today's coding, ${RISK} ${remedy}`);
  });
}
