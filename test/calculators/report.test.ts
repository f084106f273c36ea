import { describe, expect, test } from "vitest";
import { compile } from "../../src/commands/compile.js";
import { project } from "../support/project.js";
import { COUNTS, DELIVERIES, SHARES } from "./inputs.js";

async function normalBirths(files) {
  const base = { "population.csv": "year,population\n2019,900000", "births.csv": "year,count\n2019,10100" };
  const { report, findings } = await compile(project({ ...base, ...files }), { cache: false });
  const table = report.chapters.find(({ id }) => id === "births").tables.find(({ id }) => id === "normal-births");
  const notes = report.technicalNotes.flatMap(({ paragraphs }) => paragraphs).join("\n");
  return {
    cells: table?.rows.map((row) => report.cells.get(row.cells[0])),
    notes,
    warnings: findings.map(({ message }) => message).join("\n"),
  };
}

describe("the report's normal-birth table", () => {
  test("it marks the estimated years, stops at the report year, and states p", async () => {
    const { cells, notes } = await normalBirths({ "deliveries.csv": `${DELIVERIES}\n2020,10000,7000,2000,6976,` });
    expect(cells).toMatchObject([
      {
        key: { measure: "percent-normal-birth", period: "2018" },
        value: expect.closeTo(65.2503, 4),
        display: "65.3",
        flags: ["estimated"],
      },
      { numerator: 5600, denominator: 10_000, display: "56.0", status: "ok", flags: [] },
    ]);
    expect(notes).toContain("to 2019, p is 0.860");
  });

  test("with nothing to fit on, the years are not available and a warning says why", async () => {
    const { cells, warnings } = await normalBirths({ "deliveries.csv": `${SHARES}\n2019,74,18,78.9,` });
    expect(cells).toMatchObject([{ status: "not-available", display: "" }]);
    expect(warnings).toMatch(/cannot be estimated/);
  });

  test("files for different years are joined, and the same year twice is an error", async () => {
    const earlier = `${COUNTS}\n2017,10000,7400,1800,7890,`;
    expect((await normalBirths({ "deliveries.csv": DELIVERIES, "deliveries-old.csv": earlier })).cells).toHaveLength(3);
    const twice = normalBirths({ "deliveries.csv": DELIVERIES, "deliveries-old.csv": earlier.replace("2017", "2018") });
    await expect(twice).rejects.toThrow(/2018 is in deliveries.* too/);
  });

  test("a bad figure is an error with its file and line", async () => {
    await expect(normalBirths({ "deliveries.csv": DELIVERIES.replace("5600", "7600") })).rejects.toThrow(
      /deliveries.csv, line 3.*7,600/,
    );
  });

  test("a project without deliveries has no such table", async () => {
    expect((await normalBirths({})).cells).toBeUndefined();
  });
});
