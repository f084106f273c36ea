import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import Papa from "papaparse";
import { describe, expect, test } from "vitest";
import { diff } from "../../src/commands/diff.js";
import { toCsv } from "../../src/io/csv.js";
import { StoredCsv } from "../../src/store/read/csv.js";
import { StoredCounts } from "../../src/store/read/workings.js";
import { openSnapshot } from "../../src/store/snapshot.js";
import { schemaIn } from "../../src/store/stored-schema.js";
import { add, built, edited, HEART, scratch } from "../support/testland.js";

const stored = { name: "output", strict: false, read: () => undefined };

describe("a stored CSV", () => {
  const rowsOf = (text: string) => [...new StoredCsv(stored, "file.csv", text, ["a", "b"]).rows()];
  const field = fc.string({ unit: fc.constantFrom("x", "ñ", "1", " ", ",", ";", "\t", '"', "\n", "'", "=", "-"), maxLength: 5 });
  const table = fc.array(fc.tuple(field, field).filter((row) => row.join("") !== ""));

  test("gives back whatever was written", () => {
    fc.assert(
      fc.property(table, (rows) => void expect(rowsOf(toCsv([["a", "b"], ...rows]))).toEqual(rows)),
      { seed: 1662, numRuns: 300 },
    );
  });

  test("gives the same after a spreadsheet has saved it, with any separator, quoting and line ends", () => {
    const style = fc.record({
      delimiter: fc.constantFrom(",", ";", "\t"),
      newline: fc.constantFrom("\n", "\r\n", "\r"),
      quotes: fc.boolean(),
    });
    fc.assert(
      fc.property(table, style, (rows, options) => {
        const { data } = Papa.parse(toCsv([["a", "b"], ...rows]), { delimiter: ",", newline: "\n", skipEmptyLines: true });
        expect(rowsOf(`\ufeff${Papa.unparse([...data, ["", ""]], options)}`)).toEqual(rows);
      }),
      { seed: 1662, numRuns: 300 },
    );
  });

  test("takes a quote in the middle of a field for a letter", () => {
    expect(rowsOf('a,b\n5" pipe,1\n6" pipe,2\n')).toEqual([
      ['5" pipe', "1"],
      ['6" pipe', "2"],
    ]);
  });

  test("names the line that an editor shows, whatever comes before it", () => {
    const text = 'sep=;\r\na;b\r\n\r\n"two\r\nlines";1\r\n;\r\n1;2;3\r\n';
    expect(() => rowsOf(text)).toThrow(/output\/file\.csv, line 7: .*the row has 3 fields and the header has 2/);
  });
});

describe("the counts of workings.csv", () => {
  const HEADER = "id,subject,period,area,age,region,count,status,derivation,from";
  const ROWS = [
    "1,births,2020,Alder,all,all,50,ok,,",
    "2,deaths,2020,Alder,0,all,2,ok,,",
    "3,population,2020,Alder,0,all,48,ok,births-less-deaths,1 2",
    "4,population,2020,Birch,0 to 4,all,300,ok,,",
    "5,deaths,2020,Birch,0,all,,withheld,,",
  ];
  const read = (rows: string[], spellings?: Map<string, string>) =>
    new StoredCounts(stored, [HEADER, ...rows].join("\n"), schemaIn({}), spellings);
  const infants = { subject: "population", period: "2020", area: "Alder", age: "0" };

  test("are found by id and by key, with their parts, in whatever order the rows are", () => {
    const counts = read(ROWS.toReversed());
    expect(counts.find({ ...infants, sex: "all" })).toMatchObject({ value: 48, from: [{ value: 50 }, { value: 2 }] });
    expect(counts.byId(5)).toMatchObject({ subject: "deaths", value: undefined, status: "withheld", from: [] });
    for (const other of [{ area: "Birch" }, { area: "Cedar" }, { sex: "male" }, { shift: "Night" }])
      expect(counts.find({ ...infants, ...other })).toBeUndefined();
  });

  test("could give only the ages and places of populations that are not derived", () => {
    const keys = [{}, { area: "Birch" }, { age: "0 to 4" }, { area: "Birch", age: "0 to 4" }];
    expect(keys.map((key) => read(ROWS).couldGive({ ...infants, ...key }))).toEqual([false, false, false, true]);
  });

  test("go by an area's new spelling", () => {
    const counts = read(ROWS, new Map([["Alder", "Alder County"]]));
    expect([counts.find(infants), counts.find({ ...infants, area: "Alder County" })?.value]).toEqual([undefined, 48]);
  });

  test.each([
    [ROWS.slice(1), /workings\.csv, line 3: .*no count with the id 1/],
    [ROWS.with(2, ROWS[2]!.replace("1 2", "1 3")), /workings\.csv, line 4: .*no count with the id 3/],
    [ROWS.with(3, ROWS[3]!.replace("300", "many")), /workings\.csv, line 5: .*"many" in the column count/],
  ])("are refused with the line that is damaged (%#)", (rows, message) => {
    expect(() => read(rows)).toThrow(message);
  });
});

describe("two builds", () => {
  const greek = edited((data) => {
    for (const row of [...data.deaths, ...data.births, ...data.population]) if (row.area === "Birch") row.area = "Δήλος";
  });
  const late = edited((data) => add(data.deaths, { area: "Alder", age: "85+", cause: HEART }, 1), greek);

  test("share the cells that are the same, and read as they do apart", async () => {
    const [old, next] = [openSnapshot(await built(greek)), await built(late)];
    const { cells } = openSnapshot(next, undefined, old);
    expect(cells).toEqual(openSnapshot(next).cells);
    const births = [...cells.values()].filter(({ key }) => key.measure === "births");
    expect(births.length).toBeGreaterThan(0);
    for (const cell of births) expect(cell).toBe(old.cells.get(cell.id));
  });

  test("have a review page with the font for a name that only its tables print", async () => {
    const [folder, out] = [await built(greek), scratch()];
    await diff(folder, folder, { out });
    expect(readFileSync(join(out, "review.html"), "utf8")).toMatch(/unicode-range:U\+0370-/);
  });
});
