import { expect, test } from "vitest";
import { printCell } from "../../../src/render/document/marks.js";
import { printTable } from "../../../src/render/document/table.js";
import { printedLimits } from "../../../src/report/label.js";
import { madeUp } from "../made-up.js";

function printed(cells) {
  const { cell, row, table, report } = madeUp();
  const rows = cells.map((line, r) =>
    row(
      `R${r}`,
      line.map((more, c) => cell({ area: `${r}`, of: `${c}` }, 5, more)),
    ),
  );
  const one = table("t", { columns: cells[0].map(() => ({ label: "C", shows: "value" })), rows });
  return printTable(report([one]), one);
}

const provisional = { flags: ["provisional"] };

test("a mark that a whole row has goes on its label, and one that a whole column has on its heading", () => {
  const byRow = printed([
    [{}, {}],
    [provisional, { flags: ["provisional", "higher"] }],
  ]);
  expect(byRow.rows.map((row) => [row.marks, ...row.cells.map((cell) => cell.marks)])).toEqual([
    ["", "", ""],
    ["p", "", "H"],
  ]);
  const byColumn = printed([
    [{}, provisional],
    [{}, provisional],
  ]);
  expect(byColumn.columns.map((column) => column.marks)).toEqual(["", "p"]);
  expect(byColumn.rows.flatMap((row) => row.cells.map((cell) => cell.marks)).join("")).toBe("");
});

test("a mark that the whole table has is said once, in words", () => {
  const { key, rows, columns } = printed([[provisional, provisional]]);
  expect([rows[0].marks, ...columns.map((column) => column.marks)]).toEqual(["", "", ""]);
  expect(key).toEqual([{ symbol: "", meaning: expect.stringMatching(/^Provisional.*whole table/) }]);
});

test("unreliable stays on each figure, however many have it", () => {
  const unreliable = { status: "unreliable" };
  expect(printed([[unreliable, unreliable]]).rows[0].cells.map((cell) => cell.marks)).toEqual(["*", "*"]);
});

test("the key explains the marks that the table uses, and no others", () => {
  const { key } = printed([[{ status: "incomplete" }, { status: "not-applicable" }, { flags: ["lower"] }]]);
  expect(key.map((entry) => entry.symbol)).toEqual(["†", "L", "…"]);
});

test("an arrow on an annual percent change is explained as a trend, not as a change on the year before", () => {
  const trend = { flags: ["fell"], key: { measure: "annual-percent-change" } };
  expect(printed([[{ flags: ["rose"] }, trend]]).key.map((entry) => entry.meaning)).toEqual([
    "Significant rise since the year before.",
    "Significant fall over the period.",
  ]);
});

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
