import { describe, expect, test } from "vitest";
import { guessDelimiter } from "../../src/io/csv.js";

describe("the delimiter", () => {
  const prose = ["Deaths, by age; Florida, 2019", "Source: Registry, Office of Health, 2020"];
  test.each([
    ["two columns between a title and a footer", [prose[0], "a,b", "1,2", "3,4", "5,6", prose[1]], ","],
    ["decimal commas", ["a;b;c", "x;1,5;2,5", "y;3,5;4,5"], ";"],
    ["commas in names and thousands", ["a\tb", "Alder, FL\t1,234", "Birch\t12", "Cedar\t2,500"], "\t"],
    ["quoted semicolons", ["a,b", '"x;y;z",1', '"u;v;w",2'], ","],
    ["a header alone", ["a|b|c"], "|"],
    ["one column", ["a", "1", "2"], undefined],
  ])("is found in %s", (_, lines, delimiter) => {
    expect(guessDelimiter(lines, ["\t", ";", "|", ","])).toBe(delimiter);
  });
});
