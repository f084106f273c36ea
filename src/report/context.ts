import type { Config } from "../config/config.js";
import type { Calculator } from "../measures/calculator.js";
import type { UnfedColumn } from "./plan/columns-read.js";
import type { Scope } from "./scope.js";

/** What every table and note is built from. */
export interface Context {
  readonly config: Config;
  readonly scope: Scope;
  readonly calculator: Calculator;
  readonly unfed?: readonly UnfedColumn[];
}
