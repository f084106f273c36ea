import { describe, expect, test } from "vitest";
import { times } from "../../support/project.js";
import { readOne } from "../support.js";

describe("dates", () => {
  test.each([
    ["2019-03-01", "2019-03-29"],
    ["3/1/2019", "3/29/2019 11:59 PM"],
    ["01/03/2019", "29/03/2019"],
    ["1.3.19", "29.3.19"],
    ["20190301", "20190329"],
    ["01MAR2019", "29MAR2019:00:00:00"],
    ["March 1 2019", "29-Mar-19"],
    ["43525", "43553.99"],
    ["2019-03-01T23:30:00-05:00", "2019-03-29T00:10:00Z"],
  ])("born %s and died %s is 28 days old", async (born, died) => {
    const result = await readOne("deaths", ["birth_date,date,age", `${born},${died},0`]);
    expect(result.findings).toEqual([]);
    expect(result.cells()).toEqual({ "2019|28 to 364 days": 1 });
    expect(result.tally().lastMonth).toEqual({ 2019: 3 });
  });

  test("years and ages go by the calendar", async () => {
    const result = await readOne("deaths", [
      "birth_date,date",
      "2018-06-01,2019-06-01",
      "2019-01-01,2019-01-01",
      "2019-06-01,2020-05-31",
    ]);
    expect(result.cells()).toEqual({ "2019|1 to 4": 1, "2019|0 to 27 days": 1, "2020|28 to 364 days": 1 });
  });

  test("the whole column decides the order, however late the evidence", async () => {
    const result = await readOne("deaths", ["date,birth_date", times(3000, "01/02/2019,10/01/2019"), "13/02/2019,10/01/2019"]);
    expect(result.findings).toEqual([]);
    expect(result.cells()).toEqual({ "2019|0 to 27 days": 3000, "2019|28 to 364 days": 1 });
  });

  test("an order that nothing decides is an error when an age hangs on it", async () => {
    const rows = ["date,birth_date", "01/02/2019,01/01/2019"];
    expect((await readOne("deaths", rows)).errors).toMatch(/line 2.*"01\/02\/2019".*date_format: DD\/MM\/YYYY/);
    expect((await readOne("deaths", rows, { date_format: "DD/MM/YYYY" })).cells()).toEqual({ "2019|28 to 364 days": 1 });
    expect((await readOne("deaths", ["date", "01/02/2019"])).warnings).toContain("date_format");
  });

  test("two-digit years that come first are not taken for days", async () => {
    const rows = ["date", Array.from({ length: 28 }, (_, day) => `19-03-${String(day + 1).padStart(2, "0")}`)];
    expect((await readOne("births", rows)).errors).toContain("date_format: YY-MM-DD");
    expect((await readOne("births", rows, { date_format: "YY-MM-DD" })).cells()).toEqual({ 2019: 28 });
  });

  test("a two-digit year of birth is in the century before the death", async () => {
    const result = await readOne("deaths", [
      "date,birth_date,age",
      "3/24/19,5/1/30,88",
      "3/24/19,3/20/19,100",
      "3/24/19,3/20/19,0",
    ]);
    expect(result.cells()).toEqual({ "2019|85+": 2, "2019|0 to 27 days": 1 });
  });

  test("a record without a date counts in the file's only year, and otherwise is accounted for", async () => {
    const one = await readOne("deaths", ["date,sex,area", "2019-01-05,m,A", "2019-02-30,f,A"]);
    expect(one.cells()).toEqual({ "2019|A|male": 1, "2019|A|female": 1 });
    const two = await readOne("deaths", ["date,sex,area", "2019-01-05,m,A", "2020-01-05,m,A", ",f,A"]);
    expect(two.leftOut).toEqual({ "no year": 1 });
    expect(two.warnings).toMatch(/line 4.*left out/);
  });

  test("a provisional year is marked, and a pooled one refused", async () => {
    expect((await readOne("deaths", ["year,count", "2023,5", "2024 (provisional),4"])).tally().provisionalYears).toEqual([2024]);
    expect((await readOne("deaths", ["year,count", "2014-2016,5"])).errors).toMatch(/pooled over years/);
  });
});
