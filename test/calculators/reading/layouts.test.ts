// The same text is pasted into the page's table and read as a file, and both must give the clean table's figures.
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { VitalbookError } from "../../../src/base/finding.js";
import { pasteIntoFields, pasteIntoTable } from "../../../src/calculators/browser/paste.js";
import { fertility, FERTILITY_FORM } from "../../../src/calculators/fertility.js";
import { INFANT_FORM } from "../../../src/calculators/infant-mortality.js";
import { DELIVERY_FORM, normalBirth } from "../../../src/calculators/normal-birth.js";
import { standardize } from "../../../src/calculators/standardize.js";
import { strataForm } from "../../../src/calculators/strata.js";
import { FILE_CALCULATORS } from "../../../src/commands/calc.js";
import { project } from "../../support/project.js";
import { rounds } from "../../support/rounds.js";
import { COUNTS } from "../inputs.js";

const PAGES = {
  tfr: { form: FERTILITY_FORM, calculate: fertility, names: ["age", "births", "women", "rate"] },
  standardize: { form: strataForm({}), calculate: standardize, names: ["age", "events", "population", "standard", "area"] },
  "normal-birth": { form: DELIVERY_FORM, calculate: normalBirth, names: COUNTS.split(",") },
};

/** Pastes each [column, text, row] in turn. */
function paste(id, ...steps) {
  const { form, names, calculate } = PAGES[id];
  const columns = names.map((name) => ({ name, label: name }));
  let pasted = { rows: [{}] };
  for (const [column, text, row = 0] of steps)
    pasted = pasteIntoTable(text, form, { rows: pasted.rows, columns }, { row, column });
  const rows = pasted.rows.map((row, at) => ({ line: at + 1, cells: names.map((name) => row[name] ?? "") }));
  return { rows: pasted.rows, notes: pasted.notes.join("\n"), data: () => calculate({ header: names, rows }).data };
}

const fromFile = (id, text) => FILE_CALCULATORS[id](join(project({ "in.txt": text }), "in.txt"), {});
const lines = (rows, between) => rows.map((cells) => cells.join(between)).join("\n");
const across = (rows) => rows[0].map((_, at) => rows.map((cells) => cells[at]));
const rowsOf = (text) => text.split("\n").map((line) => line.split("|"));

const LAYOUTS = {
  tabs: (rows) => `${lines(rows, "\t").replaceAll("\n", "\r\n")}\r\n`,
  "tabs and trailing blanks": (rows) => `${lines(rows, "\t").replaceAll("\n", "\t\t\n")}\t\t\n\t\t\n\n`,
  "a blank first column": (rows) =>
    lines(
      rows.map((cells) => ["", ...cells]),
      "\t",
    ),
  semicolons: (rows) => lines(rows, ";"),
  "commas and spaces": (rows) => lines(rows, ", "),
  "quoted CSV": (rows) =>
    lines(
      rows.map((cells) => cells.map((cell) => `"${cell}"`)),
      ",",
    ),
  bars: (rows) =>
    lines(
      rows.map((cells) => ["", ...cells, ""]),
      " | ",
    ),
  "lined up": (rows) =>
    lines(
      rows.map((cells) => cells.map((cell) => cell.padStart(32))),
      "",
    ),
  "single spaces": (rows) => lines(rows, " "),
  "a title and a source": (rows) => `Table 3. Residents, 2019\n\n${lines(rows, "\t")}\nSource: the registry, 2020`,
  "across, with tabs": (rows) => lines(across(rows), "\t"),
  "across, with semicolons": (rows) => lines(across(rows), "; "),
};

const STANDARDIZED = (12 * 8 + (260 / 9) * 7 + (80 / 8.5) * 6) / 21;
const STRATA = "Age group|Births|Women|Standard";
const TABLES = [
  ["tfr", "Age|Rate per 1,000\n15-19|50\n20-24|150\n25-29|160\n30-34|130\n35-39|80\n40-44|30\n45-49|5", 3.025],
  ["tfr", "Age|Rate\nUnder 15|0,5\n15 to 29 years|80,5\n30 – 44|50\n45 and over|1", (2.5 + 15 * 130.5 + 5) / 1000],
  ["tfr", "Age|Rate\n15|40\n25|100\n35|20", 1.6],
  ["tfr", "Age|Births|Women\n15-29|1,600|20,000\n30-44|1,500|30,000\nTotal|3,100|50,000", 1.95],
  ["tfr", "Age|Births|Women\n15-29|1.625|20.000\n30-44|1.500|30.000", 15 * (0.08125 + 0.05)],
  ["standardize", `${STRATA}\n15-19|120|10000|8000\n20-24|260|9000|7000\n25-29|80|8500|6000`, STANDARDIZED],
  ["standardize", `${STRATA}\n15-19|120|10.000|8.000\n20-24|260|9.000|7.000\n25-29|80|8.500|6.000`, STANDARDIZED],
  ["standardize", `${STRATA}\n15-19|120|10 000|8 000\n20-24|260|9 000|7 000\n25-29|80|8 500|6 000`, STANDARDIZED],
  [
    "normal-birth",
    `${COUNTS.replaceAll(",", "|")}\n2017|10000|7000|2000|6976|5600\n2018|10000|7400|1800|7890|\n2019|10000|7000|2000|6976|5600`,
    0.86,
  ],
];

describe.each(TABLES)("%s of %j", (id, text, value) => {
  const cases = Object.keys(LAYOUTS).flatMap((layout) => [
    [layout, "with"],
    [layout, "without"],
  ]);
  test.each(cases)("%s, %s a header", async (layout, header) => {
    const written = LAYOUTS[layout](rowsOf(text).slice(header === "with" ? 0 : 1));
    expect(paste(id, [PAGES[id].form.label, written]).data().value).toBeCloseTo(value, 8);
    expect((await fromFile(id, written)).data.value).toBeCloseTo(value, 8);
  });
});

test.each([
  "15-29,80\n30-44,50",
  "15-29: 80, 30-44: 50",
  "15-29 = 80; 30-44 = 50",
  "15-29\t80\t30-44\t50",
  "Age\nRate\n15-29\n80\n30-44\n50",
  "Age\n15-29\n30-44\nRate\n80\n50",
  "15-29\n30-44\n80\n50",
  "Age 15-29 30-44\nRate 80 50",
  "\tRate\n15-29\t80\n30-44\t50",
  "Rate\tAge\n80\t15-29\n50\t30-44",
  "Births by age, 2019\n15-29 80\n30-44 50",
  "80\t15-29\n50\t30-44",
  "| Age | Rate |\n|---|---|\n| 15-29 | 80 |\n| 30-44 | 50 |",
  "Births by age, 2019\nAge Rate\n15-29 80\n30-44 50\nSource: the registry",
])("%j is two ages and their rates", async (text) => {
  expect(paste("tfr", ["age", text]).data().value).toBeCloseTo(1.95, 12);
  expect((await fromFile("tfr", text)).data.value).toBeCloseTo(1.95, 12);
});

describe("a list", () => {
  const AGES = ["age", "15-19, 20-24, 25-29, 30-34, 35-39, 40-44, 45-49"];
  const RATES = ["50", "150", "160", "130", "80", "30", "5"];

  test.each(["\t", "\n", "\r\n", ",", ", ", ";", "; ", " ", "  ", ",\n"])("parted by %j fills its column", (between) => {
    for (const cells of [RATES, ["Rate", ...RATES], [...RATES, "605"], [...RATES, "", ""]]) {
      expect(paste("tfr", AGES, ["rate", cells.join(between)]).data().value).toBeCloseTo(3.025, 12);
    }
  });

  test.each([
    ["rate", "50,150,160,130", "50|150|160|130"],
    ["rate", "50 150 160", "50|150|160"],
    ["rate", "50,5; 150,2", "50,5|150,2"],
    ["rate", "50,5 150,2", "50,5|150,2"],
    ["rate", "1 234,5\n12,5", "1 234,5|12,5"],
    ["rate", "50,5\n150,2", "50,5|150,2"],
    ["women", "10,000, 9,000, 8,500", "10,000|9,000|8,500"],
    ["women", "10 000\n9 500", "10 000|9 500"],
    ["women", "10\u00a0000 9\u00a0500", "10\u00a0000|9\u00a0500"],
    ["births", "\n5\n\n7", "|5||7"],
    ["births", "5\nSuppressed\n7", "5|Suppressed|7"],
    ["age", "15 20 25 30", "15|20|25|30"],
    ["age", "Age group\n15-19\n20-24", "15-19|20-24"],
    ["age", "Under 15\t15 to 19\t45+", "Under 15|15 to 19|45+"],
  ])("in %s, %j is %s", (column, text, cells) => {
    expect(paste("tfr", [column, text]).rows).toEqual(cells.split("|").map((cell) => ({ [column]: cell })));
  });

  test("rates with no ages wait for them", () => {
    expect(paste("tfr", ["age", "50, 150, 160"]).data).toThrow(/column age: This is blank/);
    expect(paste("tfr", ["age", RATES.join("\n")], AGES).data().value).toBeCloseTo(3.025, 12);
  });

  test("cells that fit a row go across, unless there is one for each age", () => {
    const row = paste("standardize", ["events", "120\t10000\t8000"]);
    expect([row.rows, row.notes]).toEqual([
      [{ events: "120", population: "10000", standard: "8000" }],
      expect.stringMatching(/put across/),
    ]);
    const column = paste("standardize", ["age", "15-19;20-24;25-29"], ["events", "120\t260\t80"]);
    expect([column.rows.map(({ events }) => events), column.notes]).toEqual([
      ["120", "260", "80"],
      expect.stringMatching(/put down/),
    ]);
  });

  test("a number that could be a list is pointed out, and so are older figures below a shorter list", () => {
    expect(paste("tfr", ["births", "120,260,180"]).notes).toMatch(/read as one number/);
    expect(paste("tfr", ["rate", "1;2;3"], ["rate", "4;5"]).notes).toMatch(/below row 2 were there before/);
  });
});

describe("pasting into a table that has figures", () => {
  const COUNTED = ["age", "15-19\t120\t10000\n20-24\t260\t9000\n25-29\t80\t8500"];

  test.each(["", "Age\tStandard\n"])("ages and a standard go beside the same ages, under %j", (header) => {
    const text = `${header}25 to 29\t6000\n15 to 19\t8000\n20 to 24\t7000`;
    expect(paste("standardize", COUNTED, ["standard", text]).data().value).toBeCloseTo(STANDARDIZED, 10);
  });

  test("ages and rates replace the births and women", () => {
    const pasted = paste("tfr", COUNTED, ["age", "15-29\t80\n30-44\t50"]);
    expect(pasted.data().value).toBeCloseTo(1.95, 12);
    expect(pasted.notes).toMatch(/put under "rate"/);
  });

  test.each([
    ["tfr", "30-34,130,9000", { age: "30-34", births: "130", women: "9000" }],
    ["tfr", "30\t14", { age: "30", rate: "14" }],
    ["tfr", "30-34\t\t\t14", { age: "30-34", rate: "14" }],
    [
      "standardize",
      "St. Johns 30-34 130 9000 5000",
      { area: "St. Johns", age: "30-34", events: "130", population: "9000", standard: "5000" },
    ],
    [
      "normal-birth",
      "2018, 74, 18, 78.9",
      { year: "2018", spontaneous_onset: "74", induced: "18", spontaneous_delivery: "78.9" },
    ],
  ])("in %s, %j is one more row", (id, text, row) => {
    expect(paste(id, [PAGES[id].form.label, text, 3]).rows[3]).toEqual(row);
  });
});

test.each([
  ["women", "10,000,9,000,8,500", /comma .* could part two figures or group thousands/],
  ["women", "10 000 9 000 8 500", /space .* could part two figures or group thousands/],
  ["age", "age,rate\n15-19,50,5", /more cells than the header/],
  ["age", "Age\t2019\t2020\n15-19\t50\t48\n20-24\t150\t140", /Nothing here is headed "2019" or "2020"/],
  ["age", "\t2019\t2020\n15-19\t50\t48\n20-24\t150\t140", /Nothing here is headed "2019" or "2020"/],
  ["age", "Age\tRate per 100,000\n15-19\t500\n20-24\t900", /Nothing here is headed "Rate per 100,000"/],
  ["age", "15-19\t1\t2\t3\t4\n20-24\t1\t2\t3\t4", /4 columns of figures/],
  ["age", "15-19\n50\n20-24\n150\n9000", /not every age has as many figures/],
])("in %s, %j is refused", (column, text, message) => {
  expect(() => paste("tfr", [column, text])).toThrow(message);
});

test.each([
  ["age,rate\nUnder 15,\n15-44,60", /line 2, column rate: This is blank/],
  ["age,15-29,30-44\nbirths,80,x\nwomen,1000,1000", /line 2, column 3: "x"/],
  ["age,births,women\nyears,n,thousands\n15-44,60,1000", /line 2: This row has no figures. If it gives units/],
  ["50, 150, 160", /no column of ages/],
  ["age,rate per 100000\n15-19,5\n20-24,6", /no "rate" column/],
])("the file %j is an error", async (text, message) => {
  await expect(fromFile("tfr", text)).rejects.toThrow(message);
});

test("a year's row under the ages is their rates", () => {
  const pasted = paste("tfr", ["age", "Year\t15-29\t30-44\n2019\t80\t50"]);
  expect(pasted.data().value).toBeCloseTo(1.95, 12);
  expect(pasted.notes).toMatch(/headed "2019" was put under "rate"/);
});

test.each([",", " "])("a %j that could group thousands on every line is pointed out", (mark) => {
  expect(paste("tfr", ["age", "15-29_1_600\n30-44_1_500".replaceAll("_", mark)]).notes).toMatch(/If some group thousands/);
});

test("a file with no header says how it was read", async () => {
  expect((await fromFile("tfr", "15-29,80\n30-44,50")).warnings[0].message).toMatch(/read as "age" and "rate"/);
});

describe("infant deaths and births", () => {
  test.each(["75\t125", "75\n125\n", "75; 125", "Live births 125\nInfant deaths 75", "Births\tDeaths\n125\t75"])(
    "%j fills both boxes",
    (text) => {
      expect(pasteIntoFields(text, INFANT_FORM, "deaths").rows).toEqual([{ deaths: "75", births: "125" }]);
    },
  );

  test("one figure is left to the browser, and too many are refused", () => {
    expect(pasteIntoFields("1,234,567\r\n", INFANT_FORM, "births")).toBeUndefined();
    expect(() => pasteIntoFields("75\t80\t91", INFANT_FORM, "deaths")).toThrow(/more than one figure/);
    expect(() => pasteIntoFields("1\t100", strataForm({}), "per")).toThrow(/more than one figure/);
  });
});

test("any text is placed in the table's own columns, or refused with a message", () => {
  const words = [
    "15-19",
    "20-24",
    "45+",
    "15",
    "20",
    "2019",
    "000",
    "120",
    "7.000",
    "0,5",
    "Age",
    "Rate",
    "Births",
    "Total",
    "x",
    '"',
    "",
  ];
  const text = fc.array(fc.tuple(fc.constantFrom(...words), fc.constantFrom("\t", "\n", "\n", ",", ";", " ", "  ", "|")), {
    maxLength: 12,
  });
  for (const { form, names } of Object.values(PAGES)) {
    const columns = names.map((name) => ({ name, label: name }));
    const property = fc.property(text, fc.constantFrom(...names), (pieces, column) => {
      try {
        const pasted = pasteIntoTable(pieces.flat().join(""), form, { rows: [{}], columns }, { row: 0, column });
        for (const [name, cell] of (pasted?.rows ?? []).flatMap(Object.entries))
          expect([name in form.columns, typeof cell]).toEqual([true, "string"]);
      } catch (error) {
        if (!(error instanceof VitalbookError)) throw error;
      }
    });
    fc.assert(property, { seed: 10, numRuns: rounds(500, 1500) });
  }
});
