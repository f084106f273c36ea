import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { withYamlValue } from "../../src/config/edit-yaml.js";

const WRITTEN = `# Our report
title:   Vital Statistics    # on the cover

area_names: {01001: Autauga}
topics:
- delivery   # asked for by the board
- months

sources:
    # The registry's extract
    -   kind: deaths
        file: 'dth*.txt'
        columns:
            area: RES_CNTY   # not OCC_CNTY
    - { kind: births, file: b.csv }

# year: 2020
`;

/** The lines that went, and those that came. */
function difference(after, before = WRITTEN) {
  const [old, fresh] = [before, after].map((text) => text.split("\n"));
  return [old.filter((line) => !fresh.includes(line)), fresh.filter((line) => !old.includes(line))];
}

describe("only the lines of the value change", () => {
  test.each([
    [["title"], "Births: 2024", ["title:   Vital Statistics    # on the cover"], ['title:   "Births: 2024"    # on the cover']],
    [["agency"], "Health", [], ["agency: Health"]],
    [["title"], undefined, ["title:   Vital Statistics    # on the cover"], []],
    [["topics", 2], "drugs", [], ["- drugs"]],
    [["topics", 1], undefined, ["- months"], []],
    [["sources", 0, "columns", "sex"], "SEX CD", [], ["            sex: SEX CD"]],
    [["sources", 0, "values", "sex", "1"], "male", [], ['        values: { sex: { "1": male } }']],
    [["sources", 0, "columns", "area"], undefined, ["        columns:", "            area: RES_CNTY   # not OCC_CNTY"], []],
    [["sources", 1, "year"], 2020, ["    - { kind: births, file: b.csv }"], ["    - { kind: births, file: b.csv, year: 2020 }"]],
    [["sources", 2], { kind: "population", file: "p.csv" }, [], ["    - kind: population", "      file: p.csv"]],
    [
      ["area_names", "01003"],
      "Baldwin",
      ["area_names: {01001: Autauga}"],
      ['area_names: { "01001": Autauga, "01003": Baldwin }'],
    ],
  ])("%j to %j", (path, value, gone, come) => {
    expect(difference(withYamlValue(WRITTEN, path, value))).toEqual([gone, come]);
  });

  test("a list that is set whole keeps the comments on the items that stay", () => {
    expect(difference(withYamlValue(WRITTEN, ["topics"], ["delivery", "months", "drugs"]))).toEqual([[], ["- drugs"]]);
    expect(difference(withYamlValue(WRITTEN, ["topics"], ["delivery"]))).toEqual([["- months"], []]);
  });
});

test("a file of comments alone, Windows line ends and a last line with no end are kept", () => {
  expect(withYamlValue("# title: X\r\n# year: 1", ["year"], 2020)).toBe("# title: X\r\n# year: 1\r\nyear: 2020\r\n");
});

test("a bare entry becomes a list, and a key with no value gets one", () => {
  expect(withYamlValue("tables: { rows: year }\nomit:\n", ["tables", 1], { rows: "sex" })).toBe(
    "tables: [{ rows: year }, { rows: sex }]\nomit:\n",
  );
  expect(withYamlValue("omit:\nyear: 2020\n", ["omit", 0], "a")).toBe("omit: [a]\nyear: 2020\n");
});

test("a change inside an anchor does not reach its aliases, and the comments stay", () => {
  const text = "# Ours\nsources:\n  - { file: a, columns: &c { area: X } }\n  - { file: b, columns: *c }\n";
  const after = withYamlValue(text, ["sources", 0, "columns", "area"], "Y");
  expect(parse(after).sources.map(({ columns }) => columns.area)).toEqual(["Y", "X"]);
  expect(after).toContain("# Ours");
});

test("any text comes back as it was given, and no comment is lost", () => {
  const awkward = fc.constantFrom("[ a ]", "no", "007", "a, b", "# x", "it's", '"', "a: b", "- ", "*x", "\n", "{", "null");
  const text = fc
    .array(fc.oneof(awkward, fc.string({ unit: "grapheme" })), { minLength: 1, maxLength: 3 })
    .map((parts) => parts.join(" "));
  const place = fc.constantFrom(
    ["title"],
    ["topics", 2],
    ["sources", 0, "columns", "area"],
    ["sources", 1, "where", "x"],
    ["new", "key"],
  );
  fc.assert(
    fc.property(place, text, (path, value) => {
      const after = withYamlValue(WRITTEN, path, value);
      expect(path.reduce((inside, key) => inside[key], parse(after))).toBe(value);
      for (const comment of WRITTEN.match(/#.*/g)) expect(after).toContain(comment);
      expect(after).toContain("    -   kind: deaths\n        file: 'dth*.txt'\n");
    }),
    { seed: 1, numRuns: 300 },
  );
});
