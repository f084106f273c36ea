import { expect, test } from "vitest";
import { MEASURES } from "../../src/measures/catalog/index.js";
import { SCHEMA } from "../support/schema.js";

// Dimensions are data, so the compiler cannot catch a misspelt name in a declaration.
test.each(MEASURES)(
  "$id names only dimensions and categories that are declared",
  ({ numerator, denominator, notBy, requires }) => {
    const quantities = [...numerator, ...denominator];
    const restrictions = quantities.flatMap(({ only }) => Object.entries(only ?? {}));
    const named = [...restrictions.map(([id]) => id), ...quantities.flatMap(({ ignores }) => ignores ?? []), ...(notBy ?? [])];
    expect([...named, ...(requires ? [requires] : [])].filter((id) => !SCHEMA.splits.includes(id))).toEqual([]);

    for (const [id, value] of restrictions) {
      const { categories } = SCHEMA.dimension(id);
      if (categories) expect([...categories, "unknown"]).toContain(value);
    }
  },
);
