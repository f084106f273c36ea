import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { decodeText } from "../../src/io/text.js";
import { read, readOne } from "../input/support.js";

const NAMES = [
  ..."Doña Ana,Île,Müller,O’Brien,“North”,Mayagüez,Manatí,Río Grande,Città,José,BMI ²,MZé,15–19,1\u00a0234".split(","),
  ..."éÉñàÃÅßÿ—†€…",
];
const OTHER_SCRIPTS = ["Москва", "Αθήνα", "東京", "서울", "القاهرة", "Hawaiʻi", "Łódź", "Đà Nẵng", "🙂", "a\uFFFDb"];
/** Where Windows-1252 differs from Latin-1. */
const WINDOWS = { "€": "\x80", "…": "\x85", "†": "\x86", "’": "\x92", "“": "\x93", "”": "\x94", "–": "\x96", "—": "\x97" };

const windows = (text) => Buffer.from([...text].map((letter) => WINDOWS[letter] ?? letter).join(""), "latin1");
const littleEndian = (text) => Buffer.from(text, "utf16le");
const bigEndian = (text) => littleEndian(text).swap16();

describe("decodeText detects", () => {
  test.each([
    ["UTF-8", (text) => Buffer.from(text), OTHER_SCRIPTS],
    ["UTF-8 with a byte-order mark", (text) => Buffer.from(`\uFEFF${text}`), OTHER_SCRIPTS],
    ["Windows-1252", windows, []],
    ["UTF-16LE with a byte-order mark", (text) => littleEndian(`\uFEFF${text}`), OTHER_SCRIPTS],
    ["UTF-16BE with a byte-order mark", (text) => bigEndian(`\uFEFF${text}`), OTHER_SCRIPTS],
  ])("%s in one short name", (_, encode, more) => {
    const names = ["", "A", ...NAMES, ...more];
    expect(names.map((name) => decodeText(encode(name)))).toEqual(names);
  });

  test.each([
    ["UTF-16LE", littleEndian],
    ["UTF-16BE", bigEndian],
  ])("%s without a byte-order mark, in one short line", (_, encode) => {
    const lines = ["Alachua", ...NAMES, ...OTHER_SCRIPTS].map((name) => `place: ${name}\n`);
    expect(lines.map((line) => decodeText(encode(line)))).toEqual(lines);
  });

  test("every letter of Windows-1252, at the start, middle and end of a name", () => {
    const letters = Array.from({ length: 96 }, (_, i) => String.fromCharCode(0xa0 + i));
    const names = letters.flatMap((letter) => [letter, `${letter}le`, `Do${letter}a`, `Cit${letter}`]);
    expect(names.map((name) => decodeText(windows(name)))).toEqual(names);
  });

  test.each([
    ["UTF-8", (text) => Buffer.from(text)],
    ["Windows-1252", windows],
  ])("%s from one letter at the end of a megabyte", (_, encode) => {
    expect(decodeText(encode(`${"Alachua,12\n".repeat(100_000)}Doña Ana`)).slice(-8)).toBe("Doña Ana");
  });

  test("any text that was written in UTF-8", () => {
    const text = fc.string({ unit: fc.oneof(fc.string({ unit: "grapheme", maxLength: 1 }), fc.constantFrom(..."BMZ ,\n1")) });
    fc.assert(
      fc.property(text, (written) => decodeText(Buffer.from(written)) === written),
      { seed: 1, numRuns: 500 },
    );
  });
});

test("decodeText refuses bytes that are not text", () => {
  expect(() => decodeText(Buffer.from([0x89, 1, 2, 3, 0, 0, 4]))).toThrow(/not text/);
});

test.each([
  ["windows-1252", "Ã±\x92", "Ã±’"],
  ["latin1", "O\x92Brien", "O’Brien"],
  ["macintosh", "Do\x96a", "Doña"],
  ["x-mac-cyrillic", "\x8c", "М"],
  ["ISO-8859-2", "\xa3\xf3d\xbc", "Łódź"],
])("the encoding %s wins when it is named", async (encoding, raw, text) => {
  expect(decodeText(Buffer.from(raw, "latin1"), encoding)).toBe(text);
  const result = await readOne("marriages", Buffer.from(`year,area,count\n2019,A${raw}a,3\n`, "latin1"), { encoding });
  expect(result.cells()).toEqual({ [`2019|A${text}a`]: 3 });
});

test("a file may mix encodings, even within a row with doubled quotes", async () => {
  const parts = [Buffer.from('year,area,remark\n2019,Doña Ana,\n2019,Doña Ana,"'), windows('""é"""\n2019,Doña Ana,\n')];
  const result = await read({ "marriages.csv": Buffer.concat(parts) });
  expect(result.cells()).toEqual({ "2019|Doña Ana": 3 });
});

test("a cell that is not text is reported with its line", async () => {
  const result = await read({ "marriages.csv": Buffer.from("year,area\n2019,A\n2019,\xf1\x01\x02\n", "latin1") });
  expect(result.errors).toMatch(/marriages\.csv.*line 3: This is not text/);
});
