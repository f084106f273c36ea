import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import { keyOf } from "../../src/measures/cell.js";
import { errataOf } from "../../src/render/document/errata/index.js";
import { wordBytes } from "../../src/render/word/index.js";
import { compiled, project } from "../support/project.js";
import { SCHEMA } from "../support/schema.js";
import { madeUp, names } from "./made-up.js";
import { print, read } from "./pdf/support.js";

const entry = (key, more = {}, schema = SCHEMA) => ({
  key: keyOf({ measure: "deaths", period: "2020", ...key }, schema),
  label: "",
  old: "100",
  new: "110",
  reason: "events",
  release: 1,
  ...more,
});

function tablesOf(entries, more = {}) {
  const { tables } = errataOf(madeUp().report([], { approval: { errata: { since: 1, entries } }, ...more }));
  return tables.map(({ title, rows }) => ({ title, rows: rows.map((row) => row.map(({ text }) => text)) }));
}

test("years are told as runs, and pooled years only where no single year shows the revision", () => {
  const periods = ["2020", "2015", "2016", "2017", "2018 to 2020"];
  const entries = [...periods.map((period) => entry({ period })), entry({ measure: "births", period: "2018 to 2020" })];
  expect(tablesOf(entries)[0].rows).toEqual([
    ["Birth records", "2018 to 2020 combined"],
    ["Death records", "2015 to 2017 and 2020"],
  ]);
});

test("many areas are counted, and the headline table says how many figures it leaves to the list", () => {
  const areas = names(254);
  const tables = (count) =>
    tablesOf(
      areas.slice(0, count).map((area) => entry({ area })),
      { areas },
    );
  expect(tables(254)[0].rows[0][2]).toBe("All 254 counties");
  const [, named, more] = /^(Area001.*) and (\d+) more$/.exec(tables(200)[0].rows[0][2]);
  expect(named.split(", ").length + Number(more)).toBe(200);
  expect(tables(200)[1].title).toBe("Headline figures corrected since release 1 (20 of 200)");
});

test("an area is not named for a figure that other areas' counts can move", () => {
  const entries = [
    entry({ measure: "population", area: "A" }, { reason: "population" }),
    entry({ measure: "age-adjusted-death-rate", area: "B" }, { reason: "population" }),
  ];
  expect(tablesOf(entries, { areas: ["A", "B"] })[0].rows).toEqual([["Population estimates", "2020", "A"]]);
});

test("with no headline corrected, the broadest figures stand in", () => {
  const [, { title, rows }] = tablesOf([entry({ sex: "male", race: "White" }), entry({ sex: "male" })]);
  expect(title).toBe("Figures corrected since release 1");
  expect(rows[0][0]).toBe("Resident deaths, male, Sylvania, 2020");
});

/** Every part of the errata at its longest, with all names and notes made of `word`. */
async function longest(word, paper, withLimits) {
  const long = (end) => `${`${word} `.repeat(400)}${end}`;
  // Short labels leave room for the most rows.
  const name = withLimits === "only" ? String : long;
  const kinds = ["aa", "bb", "cc", "dd"];
  const { report } = await compiled({
    "report.yaml": ["datasets:", kinds.map((id) => `  ${id}: { title: ${word.repeat(9)} }`)],
    "population.csv": ["year,population", "2020,1000"],
    ...Object.fromEntries(["deaths", ...kinds].map((id) => [`${id}.csv`, ["year,count", "2020,10"]])),
  });
  const areas = names(30).map((area) => name(area));
  const limits = withLimits ? " (110,000.1–114,000.9, unreliable, rounded)" : "";
  const values = { old: `112,345.6${limits}`, new: `122,345.6${limits}` };
  const measures = [
    "age-adjusted-death-rate",
    "deaths",
    "births",
    "fetal-deaths",
    "marriages",
    "divorces",
    "population",
    ...kinds,
  ];
  const entries = [2020, 2018, 2016, 2014, 2012, 2010, 2008].flatMap((year) =>
    measures.flatMap((measure) =>
      ["all", ...areas.slice(1)].map((area) => {
        const key = { measure, area, period: String(year), cause: "long" };
        return entry(key, { ...values, reason: "events+population+method", release: 100 }, report.schema);
      }),
    ),
  );
  const signed = (number) => ({ number, by: long(""), date: "2021-09-30", note: long("\n".repeat(50)) });
  const oneSided = { newlyPrinted: 1000, nowSuppressed: 1000 };
  const errata = { since: 1, entries, between: [104, 103, 102, 101].map(signed), oneSided };
  const approval = { release: signed(105), errata };
  const more = { schema: report.schema, areas, place: name("S").slice(0, 90), causes: { long: name("C") }, approval };
  return madeUp().report([], { ...more, jurisdiction: more.place, disclosure: { threshold: 10, zeros: "show" } }, { paper });
}

async function errataPages(bytes) {
  const { pages } = await read(bytes);
  const first = pages.findIndex(({ text }) => text.includes("This report corrects"));
  expect(first).toBeGreaterThan(0);
  return pages.length - first;
}

const hasOffice = spawnSync("soffice", ["--version"]).status === 0;

const LONGEST = [
  ["ordinary words", "Saint Bartholomew", "letter", false],
  ["wide letters", "WWWWWMMMMM", "letter", true],
  ["words that fill half a line", "Donaudampfschifffahrts", "a4", true],
  ["short names with limits", "Elm", "letter", "only"],
  ["one unbroken word", "unbroken".repeat(30), "letter", false],
];

/** LibreOffice is slow to start, so it prints all the Word copies at once. Gives the folder of 0.pdf, 1.pdf and so on. */
async function printWordCopies() {
  const files = {};
  for (const [at, [, ...settings]] of LONGEST.entries()) files[`${at}.docx`] = await wordBytes(await longest(...settings));
  const folder = project(files);
  const profile = `-env:UserInstallation=${pathToFileURL(join(folder, "profile"))}`;
  execFileSync("soffice", [profile, "--headless", "--convert-to", "pdf", ...Object.keys(files)], { cwd: folder });
  return folder;
}
let wordCopies;

describe.each(LONGEST.map((row, at) => [...row, at]))(
  "the longest errata, in %s, take two pages",
  (_, word, paper, withLimits, at) => {
    test("of the PDF", async () => {
      const bytes = await print(await longest(word, paper, withLimits));
      expect(await errataPages(bytes)).toBeLessThanOrEqual(2);
    });

    test.runIf(hasOffice)("of the Word copy", async () => {
      const folder = await (wordCopies ??= printWordCopies());
      expect(await errataPages(readFileSync(join(folder, `${at}.pdf`)))).toBeLessThanOrEqual(2);
    });
  },
);
