// The calculators, on a file and the options as typed.
import type { Calculation } from "../calculators/calculation.js";
import { fertility, FERTILITY_FORM } from "../calculators/fertility.js";
import { DELIVERY_FORM, normalBirth } from "../calculators/normal-birth.js";
import type { CalculatorOptions } from "../calculators/options.js";
import { readCalculatorFile } from "../calculators/reading/file.js";
import { standardize } from "../calculators/standardize.js";
import { chosenStandard } from "../calculators/standards.js";
import { strataForm } from "../calculators/strata.js";

export const FILE_CALCULATORS = {
  tfr: async (file, options) => fertility(await readCalculatorFile(file, FERTILITY_FORM), options),
  "normal-birth": async (file, options) => normalBirth(await readCalculatorFile(file, DELIVERY_FORM), options),
  async standardize(file, flags) {
    const standards = flags.standard === undefined ? undefined : await chosenStandard(flags.standard, flags);
    const options = {
      ...flags,
      method: flags.indirect ? "indirect" : "direct",
      "reference-crude-rate": flags.referenceCrudeRate,
    };
    return standardize(await readCalculatorFile(file, strataForm(options)), options, standards);
  },
} satisfies Record<string, (file: string, options: CalculatorOptions) => Promise<Calculation>>;
