// The slips that are easy to make in declaring a layout must not give a wrong count.
import { expect, test, vi } from "vitest";
import { compiled } from "../../support/project.js";

vi.mock("../../../src/input/layouts/index.js", async (original) => {
  const { coded } = await import("../../../src/input/layouts/layout.js");
  const stateExport = {
    name: "state export",
    kinds: ["deaths"],
    matches: (headers) => headers.includes("agebnd"),
    columns: { year: ["rptyr"], age: ["AGE_BND"], count: ["dthcnt"] },
    values: { age: coded({ 1: "under 25", 2: "25 to 64", 3: "65+" }) },
  };
  return { LAYOUTS: [stateExport, ...(await original()).LAYOUTS] };
});

const deaths = (count, ...more) =>
  compiled({
    "population.csv": ["year,population", "2019,50000"],
    "deaths.csv": [`RPT_YR,AGE_BND,${count}`, "2019,1,10", "2019,2,90", "2019,3,300", more],
  });

test("a layout names its column of counts like any other, and its headers in any spelling", async () => {
  const { cell } = await deaths("DTH_CNT");
  expect([cell("deaths").value, cell("deaths", { age: "65+" }).value]).toEqual([400, 300]);
});

test("where its column of counts is not found, the rows are not counted as events", async () => {
  await expect(deaths("TALLY")).rejects.toThrow("No column of counts was found in this state export");
});

test("a code that it does not list is not taken for an age", async () => {
  const { cell, warnings } = await deaths("DTH_CNT", "2019,4,3");
  expect(cell("deaths").value).toBe(403);
  expect(warnings).toContain('The age cannot be read in 1 row ("4" on line 5)');
});
