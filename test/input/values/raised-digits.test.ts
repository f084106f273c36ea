import { describe, expect, test } from "vitest";
import { parseNumber } from "../../../src/input/values/number.js";
import { parseAge, parseGestation, parseWeight } from "../../../src/input/values/scale.js";
import { markupSheets } from "../../../src/io/tabular/markup.js";
import { deaths, readOne } from "../support.js";

describe("a character that Unicode folds into a digit", () => {
  test.each([
    ["50¹", 50],
    ["50 ¹²", 50],
    ["50¹,²", 50],
    ["50⁽⁴⁾", 50],
    ["1,234⁵", 1234],
    ["5.6¹", 5.6],
    ["５０", 50],
    ["1\u202f234", 1234],
  ])("%s is %d", (text, value) => expect(parseNumber(text)).toBe(value));

  test.each(["¹50", "5¹0", "5¹.5", "¹", "¹²", "5₁", "5①", "5⒈", "5½"])("%s is no number and no age", (text) => {
    expect([parseNumber(text), parseAge(text)]).toEqual([undefined, undefined]);
  });

  test("none of them lengthens a number", () => {
    for (let code = 0x80; code < 0x20000; code++) {
      const mark = String.fromCodePoint(code);
      if (/\p{Nd}/u.test(mark) || !/\d/.test(mark.normalize("NFKC"))) continue;
      expect([5, undefined], mark).toContain(parseNumber(`5${mark}`));
      expect([5, undefined], mark).toContain(parseAge(`5${mark}`)?.from);
    }
  });

  test.each([
    [parseAge, "5¹", 5, 6],
    [parseAge, "1-4²", 1, 5],
    [parseAge, "Under 1¹", 0, 1],
    [parseAge, "85¹ and over", 85, Infinity],
    [parseWeight, "350¹", 350, 351],
    [parseGestation, "38²", 38, 39],
  ])("%o reads %s", (parse, text, from, to) => expect(parse(text)).toEqual({ from, to }));
});

describe("in a table of counts", () => {
  test("a footnote is set aside as a flag is, and its figure still adds up to a total", async () => {
    const { cells, warnings } = await readOne("deaths", deaths("area,count", "A,50¹", "B,70", "Total,120"));
    expect(cells()).toEqual({ "2019|A": 50, "2019|B": 70 });
    expect(warnings).toMatch(/^[^\n]*line 2.*A flag follows[^\n]*$/);
  });

  test.each(["7.000¹", "7.000*", "7.000 p", "７.０００"])("%s does not hide that a point may group thousands", async (text) => {
    const { errors } = await readOne("population", ["year,area,population", "2019,A,8000", `2019,B,${text}`]);
    expect(errors).toMatch(/line 3.*decimal point or a thousands point/);
  });

  test("any other false digit is an error", async () => {
    const { errors } = await readOne("deaths", deaths("area,count", "A,70", "B,5₁", "C,60"));
    expect(errors).toMatch(/line 3.*plain digits/);
  });
});

test("a web page's raised footnote number stays raised", () => {
  const [{ lines }] = markupSheets("<table><tr><td>50<sup>12</sup></td><td>1<sup>st</sup> 7</td></tr></table>");
  expect(lines[0].cells).toEqual(["50¹²", "1st 7"]);
});
