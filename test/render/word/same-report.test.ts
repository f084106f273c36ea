// The Word copy and the HTML are set by different code. These tests fail when one of them gains something that the other lacks.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseHTML } from "linkedom";
import { beforeAll, describe, expect, it } from "vitest";
import { approve } from "../../../src/commands/approve.js";
import { build } from "../../../src/commands/build.js";
import { project } from "../../support/project.js";
import { counts } from "../projects.js";
import { all, cellsOf, faultsOf, readWord, styleOf, textOf } from "./read.js";

const SETTINGS = `
title: Towns
agency: Health Department
fictional: true
foreword: "# From the Registrar\\n\\nA **plain** word.\\n\\n1. One\\n2. Two"
comparisons: [{ name: Nation, file: nation.csv }]
`;
const AREAS = { Alder: 100_000, Birch: 4000, Cedar: 50_000, Dogwood: 700 };
const ROWS = [2018, 2019, 2020].flatMap((year) =>
  Object.entries(AREAS).map(([area, people], at) => [
    year,
    area,
    people,
    people / 100 + at + (year % 5),
    people / 100 - (year % 4),
  ]),
);
const FILES = {
  ...counts(ROWS, SETTINGS),
  "population.csv": [
    "year,area,age,population",
    ROWS.map(([year, area, people]) =>
      Array.from(
        { length: 86 },
        (_, age) => `${year},${area},${age === 85 ? "85+" : age},${Math.round(people / 86) + (age % 3)}`,
      ),
    ),
  ],
  "nation.csv": ["measure,period,value", "crude-death-rate,2019,8.7", "crude-death-rate,2020,10.3"],
  "text/deaths.md":
    '# Overview\n\nDogwood had {{value "deaths" area="Dogwood"}} deaths, or {{value "crude-death-rate" area="Dogwood"}} per 1,000.',
  "text/births-by-area.md": "Before the table.",
  "templates/births.hbs": "<p>Our own wording for <em>{{year}}</em>.</p>",
};

/** What only a screen or the PDF's pages have, and the contents, whose order differs. */
const NOT_SHARED = "nav, .tools, .colophon, .in-chapter, .entries, #part_contents, [hidden], svg, script";
const TEXTS = "h1, h2, h3, h4, h5, h6, p, li, dt, dd, th, td";

/** Word spaces things differently, puts a stop after a chapter's letter, and sets a formula on one line. */
const plain = (text) =>
  text
    .replace("divided by", "÷")
    .replace(/[\s[\]]/g, "")
    .replace(/^([A-Z]|Appendix\d)\.(?=\p{Lu})/u, "$1");

function readPage(html) {
  const { body } = parseHTML(html).document;
  const alts = [...new Set([...body.querySelectorAll("svg[role=img]")].map((svg) => svg.getAttribute("aria-label")))];
  for (const element of body.querySelectorAll(NOT_SHARED)) element.remove();
  const texts = [...body.querySelectorAll(TEXTS)].map(({ textContent }) => plain(textContent)).filter(Boolean);
  const rows = [...body.querySelectorAll("tbody tr")].map((row) =>
    [...row.children].map(({ textContent }) => plain(textContent)).join("|"),
  );
  const headings = [...body.querySelectorAll("h2, h3, h4")].map(({ textContent }) => plain(textContent));
  return { alts, texts, rows, headings };
}

function readCopy(bytes) {
  const word = readWord(bytes);
  const paragraphs = word.paragraphs.filter((paragraph) => !styleOf(paragraph)?.startsWith("TOC"));
  const textsOf = (some) => some.map((paragraph) => plain(textOf(paragraph))).filter(Boolean);
  return {
    word,
    alts: [...new Set(all(word.body, "wp:docPr").map(({ attribs }) => attribs.descr))],
    texts: textsOf(paragraphs),
    rows: all(word.body, "w:tr").map((row) => `|${cellsOf(row).map(plain).join("|")}|`),
    headings: textsOf(paragraphs.filter((paragraph) => /^Heading|Caption$|^ProfileName/.test(styleOf(paragraph)))),
  };
}

async function edition(folder, options) {
  const { out } = await build(folder, { formats: ["html", "docx"], cache: false, ...options });
  return {
    page: readPage(readFileSync(join(out, "report.html"), "utf8")),
    copy: readCopy(readFileSync(join(out, "report.docx"))),
  };
}

const editions = {};

beforeAll(async () => {
  const folder = project(FILES);
  editions["a draft"] = await edition(folder);
  await approve(folder, { by: "The Registrar" });
  await build(folder, { formats: ["csv"], public: true });
  const births = join(folder, "births.csv");
  writeFileSync(births, readFileSync(births, "utf8").replace('2020,"Alder",1000', '2020,"Alder",1077'));
  await build(folder, { formats: ["csv"] });
  await approve(folder, { by: "The Registrar", note: "Late records." });
  editions["a corrected public release"] = await edition(folder, { public: true });
});

describe.each(["a draft", "a corrected public release"])("the Word copy of %s", (name) => {
  it("has every heading, sentence, cell and note of the web page as often, and nothing else", () => {
    const { page, copy } = editions[name];
    expect(page.texts.length).toBeGreaterThan(500);
    expect(copy.texts.toSorted()).toEqual(page.texts.toSorted());
  });

  it("has each figure in its row and column", () => {
    const { page, copy } = editions[name];
    expect(page.rows.filter((row) => !copy.rows.some((own) => own.includes(`|${row}|`)))).toEqual([]);
  });

  it("has every chart, with its text alternative", () => {
    const { page, copy } = editions[name];
    expect(page.alts.length).toBeGreaterThan(3);
    expect(copy.alts).toEqual(page.alts);
  });

  it("has none of the faults that Word refuses", () => {
    expect(faultsOf(editions[name].copy.word)).toEqual([]);
  });
});

it("has the web page's headings in their order, but with the foreword first, as in print", () => {
  const { page, copy } = editions["a draft"];
  const foreword = plain("From the Registrar");
  expect(copy.headings).toEqual([foreword, ...page.headings.filter((heading) => heading !== foreword)]);
});

it("holds the project's own words, outside figures, and ages side by side", () => {
  const { word, rows } = editions["a draft"].copy;
  for (const words of ["Our own wording for 2020.", "Before the table.", "Dogwood had 7 deaths", "A plain word.", "nation.csv"])
    expect(textOf(word.body)).toContain(words);
  expect(rows.some((row) => /^\|1\|[\d,]+\|\|\d\d\|[\d,]+\|/.test(row))).toBe(true);
});

it("says in a public edition that it is one, and hides what that hides", () => {
  const { word } = editions["a corrected public release"].copy;
  expect(textOf(word.body)).toContain("Dogwood had (s) deaths");
  expect(textOf(word.part("word/footer1.xml"))).toContain("Release 2  ·  Public edition");
  expect(word.xml("docProps/core.xml")).toContain("<cp:contentStatus>Release 2, public edition<");
  expect(word.inStyle("Heading1").map(textOf).at(-1)).toBe("Errata");
  expect(Object.keys(word.files).filter((file) => !/\.(xml|rels|png)$/.test(file))).toEqual([]);
});
