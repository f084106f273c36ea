// Records are tallied only by what the plan foresees, so whatever else is asked of them is a fault. These tables ask at random.
import { expect, test } from "vitest";
import { VitalbookError } from "../../src/base/finding.js";
import { explain } from "../../src/commands/explain.js";
import { loadConfig } from "../../src/config/load.js";
import { measuresOf } from "../../src/measures/catalog/index.js";
import { planTables } from "../../src/report/plan/tables.js";
import { Random } from "../../src/stats/random.js";
import { compiled, project } from "../support/project.js";
import { csv, registry } from "./registry.js";

// Small groupings are tallied together, which would hide a missing one. So these have many categories.
const WARDS = Array.from({ length: 90 }, (_, i) => `Ward ${i + 1}`);
const DECLARED = `
topics: all
dimensions:
  city: { of: [births, deaths], within: area }
  ward: { of: [births, deaths, population], categories: [${WARDS}] }
  unit: { of: deaths, categories: [${WARDS}] }
  room: { of: deaths, categories: [${WARDS}] }
  desk: { of: [births, deaths], categories: [${WARDS}] }
  manner: { column: MANNER_CD }
  birth_weight: { of: deaths, column: INFANT_GRAMS }
measures:
  first-ward: { numerator: { of: deaths, where: { ward: Ward 1 } }, denominator: { of: deaths, known: ward } }
  first-unit: { numerator: { of: deaths, where: { unit: Ward 1 } }, denominator: population, per: 1000, adjusted: true }
  mean-age-at-death: { of: deaths, mean: age }
`;
const AXES = "year area age sex cause city ward unit desk manner month birth_weight marital_status".split(" ");
const WHERE = ["ward: Ward 1", "unit: Ward 2", "desk: Ward 1", "age: 25 to 64", "sex: female", "cause: overdose-heroin"];

function filesOf(random) {
  const data = registry(1);
  const ward = () => (random.happens(0.04) ? "" : random.pick(WARDS.slice(0, 2)));
  return {
    "births.csv": csv(data.births.map((row) => ({ ...row, ward: ward(), desk: ward() }))),
    "deaths.csv": csv(data.deaths.map((row) => ({ ...row, ward: ward(), unit: ward(), room: ward(), desk: ward() }))),
    "population.csv": csv(data.population.flatMap((row) => WARDS.slice(0, 2).map((name) => ({ ...row, ward: name })))),
  };
}

function isAllowed(table) {
  try {
    planTables(loadConfig(project({ "report.yaml": `${DECLARED}tables: [${table}]` })));
    return true;
  } catch (error) {
    if (error instanceof VitalbookError) return false;
    throw error;
  }
}

test.each([1, 2])(
  "any table that report.yaml allows can be made and explained (seed %i)",
  async (seed) => {
    const random = new Random(seed);
    const ids = measuresOf(loadConfig(project({ "report.yaml": DECLARED })).schema).map(({ id }) => id);
    const tables = [];
    while (tables.length < 6) {
      const columns = random.happens(0.4) ? `, columns: ${random.pick(AXES)}` : "";
      const where = random.happens(0.4) ? `, where: { ${random.pick(WHERE)} }` : "";
      const table = `{ id: own-${tables.length}, measures: ${random.pick(ids)}, rows: ${random.pick(AXES)}${columns}${where} }`;
      if (isAllowed(table)) tables.push(table);
    }
    const folder = project({ ...filesOf(random), "report.yaml": `${DECLARED}tables: [${tables}]` });
    const { report } = await compiled(folder);
    const own = report.schema.keyColumns.slice(report.schema.keyColumns.indexOf("of") + 1);
    const isOwn = ({ key, value }) => value !== undefined && key.of === "all" && own.some((id) => key[id] && key[id] !== "all");
    const { key, display } = random.pick([...report.cells.values()].filter(isOwn));
    const question = Object.fromEntries(Object.entries(key).filter(([, value]) => value !== "all"));
    expect((await explain(folder, question)).join("\n")).toContain(display);
    const unprinted = await explain(folder, { measure: "age-adjusted-death-rate", ward: "Ward 2", cause: "overdose-heroin" });
    expect(unprinted.join("\n")).toContain("Worksheet");
  },
  120_000,
);
