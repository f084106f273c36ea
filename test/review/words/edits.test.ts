import { expect, test } from "vitest";
import { editsOf, sentencesIn } from "../../../src/review/words/edits.js";

const shown = (old: string, next: string) =>
  editsOf(sentencesIn([old]), sentencesIn([next])).map((edit) =>
    [edit.old, edit.new].map((runs) => runs.map(({ text, differs }) => (differs ? `[${text}]` : text)).join(" ")),
  );

test("only the sentences that differ are shown, each beside the one that it rewords", () => {
  expect(
    shown("Hello. The rate was 8.4 in St. Louis. Bye.", "Hello. Deaths doubled! The rate was 9.1 in St. Louis. Bye."),
  ).toEqual([
    ["", "[Deaths doubled!]"],
    ["The rate was [8.4] in St. Louis.", "The rate was [9.1] in St. Louis."],
  ]);
});

test("sentences that only change places are a change", () => {
  expect(shown("Alder rose. It fell.", "It fell. Alder rose.")).toEqual([
    ["[Alder rose.]", ""],
    ["", "[Alder rose.]"],
  ]);
});

test("a text too long to match is shown whole", () => {
  const lines = Array.from({ length: 2100 }, (_, at) => `line ${at}`);
  expect(editsOf(lines, [...lines, "last"]).at(-1)).toEqual({ old: [], new: [{ text: "last", differs: true }] });
});
