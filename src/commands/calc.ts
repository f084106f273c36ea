// The calculators, on a file and the options as typed.
import type { Calculation } from "../calculators/calculation.js";
import { fertility, FERTILITY_COLUMNS } from "../calculators/fertility.js";
import { normalBirth } from "../calculators/normal-birth.js";
import type { CalculatorOptions } from "../calculators/options.js";
import { standardize } from "../calculators/standardize.js";
import { chosenStandard } from "../calculators/standards.js";
import { STRATA_COLUMNS } from "../calculators/strata.js";
import { DELIVERY_COLUMNS } from "../input/deliveries.js";
import { readTable } from "../input/plain-table.js";
import { type ColumnAliases, headersOf, type TextTable } from "../input/table-reader.js";

function read(file: string, columns: ColumnAliases): Promise<TextTable> {
  return readTable(file, { file, columns: headersOf(columns) });
}

export const FILE_CALCULATORS = {
  tfr: async (file, options) => fertility(await read(file, FERTILITY_COLUMNS), options),
  "normal-birth": async (file, options) => normalBirth(await read(file, DELIVERY_COLUMNS), options),
  async standardize(file, options) {
    const standards = options.standard === undefined ? undefined : await chosenStandard(options.standard);
    const asked = { method: options.indirect ? "indirect" : "direct", "reference-crude-rate": options.referenceCrudeRate };
    return standardize(await read(file, STRATA_COLUMNS), { ...options, ...asked }, standards);
  },
} satisfies Record<string, (file: string, options: CalculatorOptions) => Promise<Calculation>>;
