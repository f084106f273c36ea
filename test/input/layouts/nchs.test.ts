import { describe, expect, test } from "vitest";
import { readOne } from "../support.js";

describe("NCHS public-use records", () => {
  test("of births", async () => {
    const result = await readOne("births", [
      ",DOB_YY,DOB_MM,MAGER,RESTATUS,DMAR,COMBGEST,OEGest_Comb,DBWT ",
      "0,2021,02,19,2,2,40,36,2400",
      "1,2021,12,35,4, ,99,99,9999",
    ]);
    expect(result.cells()).toEqual({
      "2021|unknown|unmarried|0 to 19|1500 to 2499|0 to 36": 1,
      "2021|non-resident|unknown|35+|unknown|unknown": 1,
    });
  });

  test("of deaths, with the unit beside the age or inside it", async () => {
    const beside = await readOne("deaths", [
      "ResidentStatus,AgeType,Age,CurrentDataYear,Icd10Code",
      "1,1,87,2014,I64",
      "1,2,3,2014,R95",
      "3,4,27,2014,P072",
      "4,9,999,2014,R99",
    ]);
    const inside = await readOne("deaths", [
      "restatus,age,year,ucod",
      "1,1087,2014,I64",
      "1,2003,2014,R95",
      "3,4027,2014,P072",
      "4,9999,2014,R99",
    ]);
    const cells = {
      "2014|unknown|85+|I64": 1,
      "2014|unknown|28 to 364 days|R95": 1,
      "2014|unknown|0 to 27 days|P07.2": 1,
      "2014|non-resident|unknown|R99": 1,
    };
    expect([beside.cells(), inside.cells()]).toEqual([cells, cells]);
  });
});
