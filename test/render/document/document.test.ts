import { expect, test } from "vitest";
import { keyOf } from "../../../src/measures/cell.js";
import { documentOf, headingOf, inReadingOrder } from "../../../src/render/document/index.js";
import { SCHEMA } from "../../support/schema.js";
import { madeUp, names } from "../made-up.js";

const figure = (id, tableId) => ({ id, title: `The ${id} chart`, units: "", alt: "", tableId, notes: [] });

/** Stands in for the charts: `figures` are by chapter, and every profile has one. */
const drawing = (figures = {}) => ({
  chapterFigures: (_, chapter) => figures[chapter.id] ?? [],
  profileFigure: () => figure("profile", ""),
});

const omitted = [{ what: "Marriages", needs: "A file of marriages" }];

test("the parts come in reading order, and a chapter with no table is left out", async () => {
  const { grid, report } = madeUp();
  const chapters = [
    { id: "population", letter: "P", title: "Population", tables: [] },
    { id: "births", letter: "B", title: "Births", tables: [grid("births", "B-1", names(1), 1)] },
    { id: "deaths", letter: "D", title: "Deaths", tables: [grid("deaths", "D-1", names(1), 1)] },
  ];
  const key = keyOf({ measure: "deaths", period: "2020" }, SCHEMA);
  const approval = {
    errata: { since: 1, entries: [{ key, label: "Deaths, 2020", old: "11", new: "12", reason: "events", release: 1 }] },
  };
  const profiles = [{ area: "Alder", tables: [] }];
  const whole = report([], { chapters, profiles, omitted, approval }, { foreword: { text: "# Welcome\n\nA word." } });
  expect(inReadingOrder(await documentOf(whole, drawing())).map(headingOf)).toEqual([
    "Welcome",
    "Highlights",
    "B. Births",
    "D. Deaths",
    "County profiles",
    "Appendices",
    "Errata",
  ]);
  expect(inReadingOrder(await documentOf(report([], { chapters }), drawing())).map(headingOf)).toEqual([
    "Highlights",
    "B. Births",
    "D. Deaths",
  ]);
});

test("figures go before their tables and are numbered in that order, whatever order they were drawn in", async () => {
  const { grid, report } = madeUp();
  const tables = ["one", "two", "three"].map((id, at) => grid(id, `B-${at + 1}`, names(1), 1));
  const births = [figure("map", "three"), figure("trend", "one"), figure("ranking", "three")];
  const [chapter] = (await documentOf(report(tables), drawing({ births }))).chapters;
  expect(chapter.sections.map(({ figures, table }) => [...figures.map(({ id, number }) => `${number} ${id}`), table.id])).toEqual(
    [["B-1 figure_trend", "one"], ["two"], ["B-2 figure_map", "B-3 figure_ranking", "three"]],
  );
  expect(chapter.sections[2].figures.map(({ tableNumber }) => tableNumber)).toEqual(["B-3", "B-3"]);
  expect(chapter.entries.map(({ label }) => label).join(", ")).toBe(
    "Table B-1, Table B-2, Table B-3, Figure B-1, Figure B-2, Figure B-3",
  );
  expect(chapter.summary).toBe("3 tables and 3 figures");
});

test("a table is plain text, with its marks, key and notes", async () => {
  const { cell, row, table, report } = madeUp();
  const columns = ["Change", "Deaths"].map((label) => ({ label, shows: "value" }));
  const cells = [cell({ of: "a" }, -1234, { status: "unreliable" }), cell({ of: "b" }, undefined, { status: "not-available" })];
  const one = table("one", { stub: "", columns, rows: [row("Birch & <Elm>", cells)], notes: ["By residence."] });
  const { chapters } = await documentOf(report([one]), drawing());
  expect(chapters[0].sections[0].table).toMatchObject({
    stub: "Item",
    rows: [
      {
        label: "Birch & <Elm>",
        cells: [
          { text: "−1,234", marks: "*" },
          { text: "—", marks: "" },
        ],
      },
    ],
    key: [
      { symbol: "*", meaning: "Unreliable: based on fewer than 20 events." },
      { symbol: "—", meaning: "Not available." },
    ],
    notes: ["By residence."],
  });
});

test("each of a profile's tables has its own key and notes, and areas with like names get distinct ids", async () => {
  const { cell, row, table, report } = madeUp();
  const rows = [row("Deaths", [cell({}, 3, { status: "unreliable" })])];
  const tables = ["a", "b"].map((id) => table(id, { columns: [{ label: "N", shows: "value" }], rows, notes: ["Shared.", id] }));
  const profiles = ["Doña Ana", "Dona-Ana"].map((area) => ({ area, tables }));
  const { entries } = (await documentOf(report([], { profiles }), drawing())).profiles;
  expect(entries.map(({ id }) => id)).toEqual(["profile_dona-ana", "profile_dona-ana_2"]);
  expect(entries[0]).toMatchObject({
    tables: ["a", "b"].map((id) => ({ key: [{ symbol: "*" }], notes: ["Shared.", id] })),
    figure: { number: "" },
  });
});

test("an empty appendix takes no number, and a suppressed count is not printed in one", async () => {
  const shares = [
    { kind: "fetal-deaths", what: "Sex unknown", events: 30, total: 1200 },
    { kind: "deaths", what: "Age unknown", total: 40 },
  ];
  const { appendices } = await documentOf(madeUp().report([], { omitted, quality: { files: [], shares } }), drawing());
  expect(appendices.entries.map(headingOf)).toEqual([
    "Appendix 1. Sources and data quality",
    "Appendix 2. What this report leaves out",
  ]);
  expect(appendices.quality).toMatchObject({
    shares: [
      { kind: "Fetal deaths", events: "30", total: "1,200", percent: "2.5" },
      { kind: "Deaths", events: "(s)", total: "40", percent: "(s)" },
    ],
    sharesHidden: true,
  });
});

test("the front matter names the year, the release and the edition", async () => {
  const approval = { release: { number: 2, by: "the registrar", date: "2021-03-01" } };
  const more = { years: [2016, 2020], approval, disclosure: { threshold: 10, zeros: "show" } };
  expect((await documentOf(madeUp().report([], more, { agency: "Health Office" }), drawing())).front).toMatchObject({
    fullTitle: "Sylvania Vital Statistics, 2020",
    trendYears: "2016 to 2020",
    release: { date: "March 1, 2021" },
    footer: "Health Office  ·  Release 2  ·  Public edition",
  });
});

test("a chapter's opening has the facts for its sentences, with the table that holds each", async () => {
  const { cell, row, table, report } = madeUp();
  cell({ measure: "births", period: "2019" }, 1100);
  const rows = [row("2020", [cell({ measure: "births" }, 1204, { flags: ["rose"] })])];
  const one = table("by-year", { number: "B-4", columns: [{ label: "Births", shows: "value" }], rows });
  const measures = [{ id: "births", name: "Births", unit: "", formula: "count", words: { numerator: "live births" } }];
  const { chapters } = await documentOf(report([one], { measures }), drawing());
  expect(chapters[0].opening[0]).toMatchObject({
    template: "births",
    facts: { place: "Sylvania", births: { value: "1,204", before: { value: "1,100", rose: true }, table: { number: "B-4" } } },
  });
});
