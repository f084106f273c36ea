import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { approve } from "../../src/commands/approve.js";
import { build } from "../../src/commands/build.js";
import { project, times } from "../support/project.js";
import { attack } from "./attacker.js";
import { declaredTown } from "./declared-towns.js";
import { recordsOf } from "./editions.js";
import { brief, seeds } from "./thorough.js";

const read = (...path) => readFileSync(join(...path), "utf8");

async function publish(folder, year) {
  await build(folder, { year, formats: ["csv"], public: false });
  await approve(folder, { by: "Registrar" });
  const { out, findings } = await build(folder, { year, formats: ["csv"], public: true });
  const [results, layout] = [read(out, "results.csv"), JSON.parse(read(out, "layout.json"))];
  const steps = new Map((layout.rounded ?? []).map(([at, step]) => [layout.figures[at].filter(Boolean).join(), step]));
  const rows = recordsOf(results);
  return {
    results,
    rows,
    steps: rows.map((row) =>
      steps.get(layout.key_columns.flatMap((column) => (row[column] === "all" ? [] : row[column])).join()),
    ),
    format: JSON.parse(read(out, "manifest.json")).format_version,
    summary: read(folder, "disclosure-audit", "summary.txt"),
    warnings: findings.map(({ message }) => message).join("\n"),
  };
}

function edit(folder, change) {
  const [before, path] = [read(folder, "report.yaml"), join(folder, "report.yaml")];
  expect(change(before)).not.toBe(before);
  writeFileSync(path, change(before));
}

describe.for(["cities", "drugs", "one column", "a mean"])("with the same declarations of %s", (name) => {
  test.for(seeds(1, 8))("an outsider with two years' editions recovers nothing, seed %i", async (seed) => {
    const { people, files, declared } = declaredTown(name, seed);
    const folder = project(files);
    // The first edition cannot have a table of both years.
    const settings = read(folder, "report.yaml");
    writeFileSync(join(folder, "report.yaml"), settings.replaceAll("2018 to 2019", "2018"));
    const first = await publish(folder, 2018);
    writeFileSync(join(folder, "report.yaml"), settings);
    const second = await publish(folder, 2019);
    expect(second.warnings).not.toMatch(/published\/001|may be worked out/);
    expect(second.summary).toContain("Earlier editions: published/001 (2018)");
    expect(second.summary).not.toContain("of published/001");
    const both = first.results + second.results.slice(second.results.indexOf("\n") + 1);
    expect(attack(both, people, { declared, steps: [...first.steps, ...second.steps] }).recovered).toEqual([]);
  });
});

describe("a later edition warns of what it can no longer audit", () => {
  const without = (word) => (text) => text.replaceAll(new RegExp(`^.*${word}.*\n`, "gm"), "");
  test.for([
    ["a dimension was dropped", "cities", without("city"), /no longer declares.*city/],
    ["a category was dropped", "cities", (text) => text.replaceAll(/Salem, ?/g, ""), /no longer declares.*city/],
    [
      "a dataset was dropped",
      "a mean",
      (text) => `${without("(terminations|dimensions)")(text)}${SOURCES}`,
      /no longer declares.*terminations/,
    ],
    [
      "a mention was dropped",
      "drugs",
      (text) => without("heroin:")(text).replaceAll("heroin,", ""),
      /no longer declares.*heroin/,
    ],
    ["a mention has other codes", "drugs", (text) => text.replace('"T40.5"', '"T40.5, T40.6"'), /no longer declares.*cocaine/],
    [
      "a dimension was recoded",
      "one column",
      (text) => text.replace("column: PREVIS,", "column: PREVIS, unknown: 5,"),
      /recoded visits/,
    ],
  ])("where %s", async ([, name, change, expected]) => {
    const folder = project(brief(declaredTown(name, 3).files, "infant"));
    await publish(folder, 2019);
    edit(folder, change);
    expect((await publish(folder, 2019)).warnings).toMatch(expected);
  });
  const SOURCES = "sources: [{ kind: population, file: population.csv }, { kind: deaths, file: deaths.csv }]\n";

  test("but not of a further spelling that changes no figure, nor of new bands", async () => {
    const folder = project(brief(declaredTown("one column", 3).files, "infant"));
    await publish(folder, 2019);
    edit(folder, (text) =>
      text
        .replace("[Medicaid, Private, Self]", "{ Medicaid: Medi-Cal, Private: [], Self: [] }")
        .replace("0 to 3,4+", "0 to 2,3+"),
    );
    const { warnings, summary } = await publish(folder, 2019);
    expect(warnings).not.toContain("published/001");
    expect(summary).not.toContain("of published/001");
  });
});

test("an edition of format 1 still counts, once the project declares a dimension", async () => {
  // The first edition hides Ash's 3 with Box's 40. Alone, the second would hide Elm, whose 50 the first printed.
  const deaths = { Ash: 3, Box: 40, Elm: 50, Fir: 600, Oak: 25 };
  const rows = Object.entries(deaths);
  const folder = project({
    "population.csv": ["year,area,population", rows.map(([area]) => `2019,${area},10000`)],
    "deaths.csv": ["year,area", rows.map(([area, count]) => times(count, `2019,${area}`))],
    "report.yaml": ["complete_years: [2019]"],
  });
  const first = await publish(folder, 2019);
  edit(
    folder,
    (text) =>
      `${text}dimensions: { side: { of: deaths, column: area, categories: { North: [Ash, Elm], South: [Box, Fir, Oak] } } }\n`,
  );
  const second = await publish(folder, 2019);
  expect([first.format, second.format]).toEqual([1, 2]);
  const hidden = ({ rows: own }) => own.filter((row) => row.measure === "deaths" && row.status === "suppressed");
  expect(hidden(first).map(({ area }) => area)).toEqual(["Ash", "Box"]);
  expect(hidden(second).map(({ area, side }) => (area === "all" ? side : area))).toEqual(["Ash", "Box", "North", "South"]);
  expect(second.warnings).not.toContain("may be worked out");
});
