import { describe, expect, test } from "vitest";
import { readOne } from "../support.js";

describe("two columns for one thing", () => {
  test.each([
    ["deaths", "Year,Cause of Death,Underlying Cause of Death", "2023,I46.9,G30.9", "cause"],
    ["deaths", "Year,ICD-10,ACME Underlying Cause", "2023,I46.9,G30.9", "cause"],
    ["deaths", "Sex,Date,Date of Death", "M,2023-12-31,2022-05-14", "date"],
    ["deaths", "Sex,Year,Year of Death", "M,2023,2022", "year"],
    ["births", "Sex,Date,Date of Birth", "M,2023-12-31,2022-05-14", "date"],
    ["births", "Year,Gestation,OE Gestational Age", "2023,40,36", "gestation"],
  ])("%s: of %s the last is read, and the other is told", async (kind, header, row, name) => {
    const [, vague, specific] = header.split(",");
    const inputs = await readOne(kind, [header, row]);
    expect(inputs.files[0].columns[name]).toBe(specific);
    expect(inputs.warnings).toContain(`"${vague}" could be too`);
    expect((await readOne(kind, [header, row], { columns: { [name]: specific } })).warnings).toBe("");
  });

  test.each([
    ["Date,Date of Death", "5/14/2022,2022-05-14"],
    ["Year,Age,Age Group", "2022,42,40-44"],
    ["Year,Age,Age Group", "2022,42,9"],
    ["Year,County,City", "2022,Alder,Millbrook"],
    ["Year,Underlying Cause,ICD-10", "2022,He fell from a ladder,W11"],
  ])("%s with %s do not disagree", async (header, row) => {
    const inputs = await readOne("deaths", [header, row]);
    expect([inputs.errors, inputs.warnings]).toEqual(["", ""]);
  });
});
