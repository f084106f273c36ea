import { readFileSync } from "node:fs";
import { expect } from "vitest";

export function oracle(name: string) {
  return JSON.parse(readFileSync(new URL(`../oracle/${name}.json`, import.meta.url), "utf8"));
}

/** Every number in `expected` is matched within a relative tolerance, and every null is undefined. */
export function expectClose(actual, expected, tolerance, path = "result") {
  if (expected === null) expect(actual, path).toBeUndefined();
  else if (typeof expected === "number") {
    expect(Math.abs(actual - expected), `${path}: ${actual} against ${expected}`).toBeLessThanOrEqual(
      tolerance * Math.abs(expected),
    );
  } else for (const key of Object.keys(expected)) expectClose(actual?.[key], expected[key], tolerance, `${path}.${key}`);
}

/** Turns parallel arrays into rows. */
export function rowsOf(columns) {
  const names = Object.keys(columns);
  return columns[names[0]].map((_, index) => Object.fromEntries(names.map((name) => [name, columns[name][index]])));
}
