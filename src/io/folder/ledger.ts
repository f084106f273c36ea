import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { VitalbookError } from "../../base/finding.js";

/** Lists the files that vitalbook wrote in a folder, which are the only ones that it may replace or remove. */
export const LEDGER = ".vitalbook-files.json";
const FORMAT = 1;

/** Owner, such as `build` or `review` -> its files, with forward slashes. */
type Ledger = Readonly<Record<string, readonly string[]>>;

/** Whether this is a list of relative paths, none of which can lead out of its folder. */
export function areSafeNames(names: unknown): names is string[] {
  const safe = (name: unknown): boolean =>
    typeof name === "string" && name.split("/").every((part) => /^(?!\.\.?$)[^\\:]+$/.test(part));
  return Array.isArray(names) && names.every(safe);
}

export function readLedger(folder: string): Ledger {
  const file = join(folder, LEDGER);
  if (!existsSync(file)) return {};
  const text = readFileSync(file, "utf8");
  const remedy = "Move anything of your own out of that folder and delete it, or choose another with --out.";
  let stored: { format?: unknown; files?: object } | undefined;
  try {
    stored = JSON.parse(text);
  } catch {
    // Reported below, as damage.
  }
  if (Number(stored?.format) > FORMAT)
    throw new VitalbookError(`A newer vitalbook wrote this folder. Upgrade, or choose another with --out.`, { file });
  if (stored?.format !== FORMAT || !stored.files || !Object.values(stored.files).every(areSafeNames)) {
    throw new VitalbookError(`This list of the files that vitalbook wrote is damaged. ${remedy}`, { file });
  }
  return stored.files as Ledger;
}

export function ledgerText(ledger: Ledger): string {
  const owners = Object.keys(ledger).sort();
  const files = Object.fromEntries(owners.map((owner) => [owner, ledger[owner]!.toSorted()]));
  return `${JSON.stringify({ format: FORMAT, files }, undefined, 2)}\n`;
}
