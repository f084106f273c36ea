import { expect, test } from "vitest";
import { MEASURES } from "../../src/measures/catalog/index.js";
import { splitsFor } from "../../src/measures/measure.js";
import { SCHEMA } from "../support/schema.js";

function formulaOf({ words: { before, numerator, denominator }, per }) {
  const side = (text) => (/ [+−×] /.test(text) ? `(${text})` : text);
  if (!denominator) return numerator;
  return `${before ? `${before} ` : ""}${side(numerator)} ÷ ${side(denominator)}${per === 1 ? "" : ` × ${per.toLocaleString("en-US")}`}`;
}

// After changing a declaration, write the page again with: npx vitest run test/measures/reference -u
test("docs/measures.md says what the declarations say", async () => {
  const rows = MEASURES.map(
    (measure) =>
      `| \`${measure.id}\` | **${measure.name}.** ${measure.definition} | ${formulaOf(measure)} | ${splitsFor(measure, SCHEMA).join(", ")} |`,
  );
  const page = [
    "# Measures",
    "",
    "A measure is one kind of figure, such as a count or a rate. Its id is the `measure` column of `results.csv`, and names it in",
    "[your own tables](configuration.md#your-own-tables) and in `vitalbook explain --measure`. [Methods](methods.md) covers populations,",
    "intervals and tests, and [Calculators](calculators.md) the normal-birth model.",
    "",
    "This page is generated from the declarations in `src/measures/catalog/`.",
    "",
    "| Id | What it is | Formula | Can be split by |",
    "| --- | --- | --- | --- |",
    ...rows,
    "",
  ];
  await expect(page.join("\n")).toMatchFileSnapshot("../../docs/measures.md");
});
