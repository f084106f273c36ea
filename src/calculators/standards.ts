import { existsSync } from "node:fs";
import { VitalbookError } from "../base/finding.js";
import { didYouMean, listOf } from "../base/words.js";
import { readStandardFile } from "../input/standard.js";
import { quoted } from "../model/labels.js";
import { findStandard, type Standard, STANDARD_NAMES } from "../model/reference.js";
import { type CalculatorOptions, optionError } from "./options.js";
import { FigureReader } from "./reading/figure-reader.js";

/** A built-in standard, followed by the other groupings that it is published in. Empty if there is none of that name. */
export function standardGroupings(name: string): Standard[] {
  const named = findStandard(name);
  if (!named) return [];
  const others = ["11", "19", "21", "single"].map((grouping) => findStandard(named.id.replace(/[^-]+$/, grouping)));
  return [named, ...others.filter((other) => other !== undefined).filter(({ id }) => id !== named.id)];
}

/** What `--standard` names: a built-in standard or a file. */
export async function chosenStandard(name: string, options: CalculatorOptions): Promise<Standard[]> {
  const groupings = standardGroupings(name);
  if (groupings.length > 0) return groupings;
  if (existsSync(name))
    return [
      await readStandardFile(
        name,
        (table, columns, figures, findings) => new FigureReader(table, columns, figures, options, findings),
      ),
    ];
  const choices = `Choose ${listOf(STANDARD_NAMES, Infinity, "or")}.${didYouMean(name, STANDARD_NAMES)}`;
  throw new VitalbookError([optionError("standard", `${quoted(name)} is neither a built-in standard nor a file. ${choices}`)]);
}
