import { strFromU8, unzipSync } from "fflate";
import Papa from "papaparse";
import readExcelFile from "read-excel-file/node";
import { afterEach, beforeAll, describe, expect, test, vi } from "vitest";
import { tableCsv } from "../../../src/render/spreadsheet/flat-table.js";
import { workbookBytes } from "../../../src/render/spreadsheet/workbook.js";
import { compiled } from "../../support/project.js";
import { counts, hiding } from "../projects.js";

const ODD = "<b>Doña</b> & {{Elm}}";
let report;
let table;

beforeAll(async () => {
  const rows = [
    [2020, "=1+1", 1000, 10, 10],
    [2020, ODD, 200_000, 2000, 2000],
    [2020, "01001", 5000, 50, 0],
    [2020, "Secret", 9000, 90, 87],
  ];
  const built = await compiled(counts(rows));
  report = hiding(built.report, (key) => key.area === "Secret" && key.measure.includes("death"));
  table = built.table("deaths-by-area");
});

describe("a table's CSV", () => {
  const rows = () => Papa.parse(tableCsv(report, table), { skipEmptyLines: true }).data;
  const row = (label) => rows().find((each) => each[0] === label);

  test("is a rectangle with distinct headings, that Excel reads as UTF-8", () => {
    expect(tableCsv(report, table).startsWith("\ufeff")).toBe(true);
    expect(new Set(rows().map((each) => each.length)).size).toBe(1);
    expect(new Set(rows()[0]).size).toBe(rows()[0].length);
  });

  test("has bare numbers, limits apart, marks in words, and no formula", () => {
    // The exact Poisson limits for 10 events are 4.795 and 18.390.
    expect(row("'=1+1")).toEqual(["'=1+1", "10", "10.0", "4.8", "18.4", expect.stringMatching(/^unreliable \(Death rate/)]);
    expect(row(ODD).slice(1, 3)).toEqual(["2000", "10.0"]);
  });

  test("zero is 0, and a hidden figure is blank", () => {
    expect(row("01001").slice(1, 3)).toEqual(["0", "0.0"]);
    expect(row("Secret")).toEqual(["Secret", "", "", "", "", expect.stringMatching(/^suppressed \([^|]*$/)]);
  });
});

describe("the workbook", () => {
  const read = async () => readExcelFile(Buffer.from(await workbookBytes(report)));
  const parts = async () =>
    Object.entries(unzipSync(await workbookBytes(report))).map(([name, bytes]) => [name, strFromU8(bytes)]);
  afterEach(() => {
    vi.useRealTimers();
    vi.unstubAllEnvs();
  });

  test("has contents, a sheet for each table, the profiles and notes", async () => {
    const sheets = await read();
    const numbers = report.chapters.flatMap((chapter) => chapter.tables.map((each) => each.number));
    expect(sheets.map(({ sheet }) => sheet)).toEqual(["Contents", ...numbers, "Profiles 1", "Notes"]);
    expect(sheets[0].data.map((row) => row[0])).toEqual(expect.arrayContaining(numbers));
  });

  test("holds numbers as numbers and names as typed", async () => {
    const { data } = (await read()).find(({ sheet }) => sheet === table.number);
    const row = (label) => data.find((each) => each[0] === label).slice(1, 5);
    expect(row("=1+1")).toEqual([10, 10, 4.8, 18.4]);
    expect(row(ODD).slice(0, 2)).toEqual([2000, 10]);
    expect(row("01001").slice(0, 2)).toEqual([0, 0]);
    expect(row("Secret")).toEqual(["(s)", "(s)", "(s)", "(s)"]);
    expect(data.map((each) => each[0])).toContain("*  Unreliable: based on fewer than 20 events.");
  });

  test("keeps marks in number formats, freezes headers, links its sheets, and has no formula", async () => {
    const files = await parts();
    expect(Object.fromEntries(files)["xl/styles.xml"]).toContain('formatCode="#,##0.0&quot; *&quot;"');
    const sheets = files.filter(([name]) => /worksheets\/sheet\d+\.xml$/.test(name));
    expect(sheets.length).toBeGreaterThan(5);
    for (const [, xml] of sheets) {
      expect(xml).toContain('state="frozen"');
      expect(xml).toContain("<hyperlink ");
      expect(xml).not.toMatch(/<f[ >]/);
    }
  });

  test("is the same bytes at another time, in another time zone", async () => {
    const first = await workbookBytes(report);
    vi.useFakeTimers({ toFake: ["Date"], now: new Date("2031-07-04T01:02:03Z") });
    vi.stubEnv("TZ", "Asia/Kathmandu");
    expect(Buffer.from(await workbookBytes(report)).equals(first)).toBe(true);
  });
});
