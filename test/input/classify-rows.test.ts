import { expect, test } from "vitest";
import { readOne } from "./support.js";

test("of two tables in a file, each kind reads its own", async () => {
  const rows = [
    "Weddings,,",
    "Year,Marriages,Rate",
    '2014/1,"2,140",6.9',
    ",,",
    "1/Excludes one county.,,",
    "Year,Divorces & annulments,Rate",
    "2014,813,3.2",
  ];
  const marriages = await readOne("marriages", rows);
  expect(marriages.cells()).toEqual({ 2014: 2140 });
  expect(marriages.warnings).toContain("Excludes one county");
  expect((await readOne("divorces", rows)).cells()).toEqual({ 2014: 813 });
});
