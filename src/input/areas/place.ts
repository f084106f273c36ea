import { memoized } from "../../base/memo.js";
import { NON_RESIDENT, UNKNOWN } from "../../model/dimension.js";
import { findState, stateKey } from "../../model/geography/states.js";

/** An area as one file gives it. Which area it is can be settled only once every file is read. */
export interface Place {
  readonly state: string;
  /** Empty when the file has only states. UNKNOWN when it has areas, and this one is not known. */
  readonly name: string;
  readonly code: string;
  /** Empty when the file does not say which state. */
  readonly stateKey: string;
}

const SEPARATOR = "\x1f";

export function encodePlace({ state, name, code }: Omit<Place, "stateKey">): string {
  return [state, name, code].join(SEPARATOR);
}

/** Undefined for UNKNOWN and NON_RESIDENT. */
export const decodePlace = memoized((value): Place | undefined => {
  if (value === UNKNOWN || value === NON_RESIDENT) return undefined;
  const [given, name, code] = value.split(SEPARATOR) as [string, string, string];
  const state = given || (findState(/,\s*(\p{L}[\p{L} ]+)$/u.exec(name)?.[1] ?? "")?.name ?? "");
  return { state, name, code, stateKey: stateKey(state) };
});
