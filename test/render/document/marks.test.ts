import { expect, test } from "vitest";
import { printCell } from "../../../src/render/document/marks.js";
import { printedLimits } from "../../../src/report/label.js";

test("a suppressed figure shows no value, limit or mark, even if its cell still has them", () => {
  const cell = { status: "suppressed", display: "3.0", lower: 0.6, upper: 8.8, decimals: 1, flags: ["unreliable", "lower"] };
  expect([printCell(cell), printCell(cell, "limits")]).toEqual([
    { text: "(s)", marks: "" },
    { text: "(s)", marks: "" },
  ]);
});

test.each([
  [(29 / 20000) * 1000, 1234.56, "1.5–1,234.6"],
  [-0.04, 0.5, "0.0–0.5"],
  [-2.25, -0.3, "-2.3 to -0.3"],
  [undefined, undefined, ""],
])("limits %s and %s print as %j", (lower, upper, text) => {
  expect(printedLimits({ status: "ok", lower, upper, decimals: 1 })).toBe(text);
});
