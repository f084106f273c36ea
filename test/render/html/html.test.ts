import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { zipSync } from "fflate";
import { parseHTML } from "linkedom";
import { describe, expect, onTestFinished, test } from "vitest";
import { keyOf } from "../../../src/measures/cell.js";
import { renderHtml } from "../../../src/render/html/index.js";
import { SCHEMA } from "../../support/schema.js";
import { madeUp, names } from "../made-up.js";

const SVG = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 1 1"/>';

function folderOf(files) {
  const folder = mkdtempSync(join(tmpdir(), "vitalbook-page-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

function htmlOf(more = {}, appearance = {}, labels = names(2)) {
  const { grid, report, cell } = madeUp();
  cell({}, 1234);
  return renderHtml(report([grid("by-area", "B-1", labels, 2)], more, appearance));
}

const pageOf = async (...given) => parseHTML(await htmlOf(...given)).document;
const textsOf = (document, selector) =>
  [...document.querySelectorAll(selector)].map((element) => element.textContent.replace(/\s+/g, " ").trim());

test("an area with no infant deaths prints 0", async () => {
  const { cell, row, table, report } = madeUp();
  const columns = ["Infant deaths", "Rate"].map((label) => ({ label, shows: "value" }));
  const rows = [row("Alder", [cell({ of: "count" }, 0), cell({ of: "rate" }, 0, { decimals: 1 })])];
  const quality = { files: [], shares: [{ kind: "deaths", what: "Age unknown", events: 0, total: 40 }] };
  const { document } = parseHTML(await renderHtml(report([table("infant", { columns, rows })], { quality })));
  expect(textsOf(document, "#infant td")).toEqual(["0", "0.0"]);
  expect(textsOf(document, ".appendices td")).toEqual(["0", "40", "0.0"]);
});

test("users' text stays text, in the page and in the stylesheet", async () => {
  const odd = '<b>Birch</b> & {{Elm}} "\\ </style><script>$& /*<fonts>*/';
  const document = await pageOf({ title: odd, place: odd, omitted: [{ what: odd, needs: odd }] }, { agency: odd }, [odd, "=1+1"]);
  expect(textsOf(document, "h1, .agency, #by-area tbody th, .appendices tbody tr > *")).toEqual([
    odd,
    odd,
    odd,
    "=1+1",
    odd,
    odd,
  ]);
  expect([document.querySelectorAll("style").length, document.querySelectorAll("script").length]).toEqual([1, 1]);
});

test("an alphabet's font is embedded only when the report uses it", async () => {
  expect(await htmlOf({}, {}, ["Київ"])).toContain("U+0400-045F");
  expect(await htmlOf()).not.toContain("U+0400-045F");
});

test("the cover says what kind of report it is", async () => {
  expect(textsOf(await pageOf({ fictional: true }), ".notices strong")).toEqual(["Fictional data", "Draft"]);
  const release = { number: 2, by: "the registrar", date: "2021-03-01" };
  const document = await pageOf({ approval: { release }, disclosure: { threshold: 10, zeros: "show" } });
  expect(textsOf(document, ".notices strong")).toEqual(["Release 2", "Public edition"]);
  expect(textsOf(document, ".notices span")[0]).toBe("Approved by the registrar on March 1, 2021.");
  expect(document.toString()).not.toMatch(/Draft|fictional/i);
});

test("the errata come last, and the cover points to them", async () => {
  const key = keyOf({ measure: "deaths", period: "2020", area: "Alder" }, SCHEMA);
  const entries = [{ key, label: "Resident deaths, Alder, 2020", old: "11", new: "12", reason: "events", release: 1 }];
  const document = await pageOf({ approval: { errata: { since: 1, entries } } });
  expect(textsOf(document, '[aria-labelledby="errata_title"] tbody tr > *')).toEqual([
    entries[0].label,
    "11",
    "12",
    "",
    "Records",
  ]);
  expect(document.querySelector("main").lastElementChild.id).toBe("part_errata");
  expect(textsOf(document, '.cover a[href="#part_errata"]')).toEqual(["errata"]);
});

test("a formula is set as a fraction", async () => {
  const words = { numerator: "live births", denominator: "population" };
  const document = await pageOf({
    measures: [{ name: "Crude birth rate", definition: "", formula: "rate", words, per: 1000, unit: "" }],
  });
  expect(textsOf(document, ".fraction > span, .times")).toEqual(["live births", "divided by", "population", "× 1,000"]);
});

describe("the foreword", () => {
  test("is Markdown, takes its title from its first heading, skips no heading level, and shows HTML as typed", async () => {
    const document = await pageOf(
      {},
      { foreword: { text: "# A word first\n\nIt is **out**. <i>x</i> {{title}}\n\n#### Thanks" } },
    );
    expect(textsOf(document, ".foreword :is(h2, h3, p, strong)")).toEqual([
      "A word first",
      "It is out. <i>x</i> {{title}}",
      "out",
      "Thanks",
    ]);
  });

  test("may be saved as Windows-1252, and have a picture", async () => {
    const folder = folderOf({
      "foreword.md": Buffer.from("Caf\xe9 \x93x\x94\r\n\r\n![A seal](my%20seal.svg)", "latin1"),
      "my seal.svg": SVG,
    });
    const document = await pageOf({}, { foreword: { file: join(folder, "foreword.md") } });
    expect(textsOf(document, ".foreword p")[0]).toBe("Café “x”");
    expect(document.querySelector(".foreword img").src).toBe(`data:image/svg+xml;base64,${btoa(SVG)}`);
  });

  test("saved as a Word file is refused by name", async () => {
    const folder = folderOf({ "foreword.md": zipSync({ "word/document.xml": Buffer.from("<w:p>Welcome</w:p>") }) });
    await expect(htmlOf({}, { foreword: { file: join(folder, "foreword.md") } })).rejects.toThrow(
      /foreword.md: This is not text/,
    );
  });

  test.each([
    ["![A seal](https://example.org/seal.png)", /foreword.md, line 3: .*never fetches/],
    ["![A seal](seal.png)", /foreword.md, line 3: There is no file "seal.png"/],
    ["![](seal.png)", /foreword.md, line 3: .*no description/],
  ])("refuses %s", async (picture, message) => {
    const file = join(folderOf({ "foreword.md": `Text\n\n${picture}` }), "foreword.md");
    await expect(htmlOf({}, { foreword: { file } })).rejects.toThrow(message);
  });
});

test("a logo that is no picture is refused", async () => {
  await expect(htmlOf({}, { logo: join(folderOf({ "logo.png": "%PDF-1.4" }), "logo.png") })).rejects.toThrow(
    /"logo.png" is not .* PNG, JPG/,
  );
});

describe("the project's own templates", () => {
  const withFiles = (files) => htmlOf({}, { templates: folderOf(files) });

  test.each(["partials/cover.hbs", "Cover.hbs"])(
    "%s replaces the cover, and can use partials, pictures and figures",
    async (name) => {
      const html = await withFiles({
        [name]: "<h1>{{title}}: {{> motto}}</h1>",
        "motto.hbs": '{{value "made-up"}} {{embed "seal.svg"}}',
        "seal.svg": SVG,
      });
      expect(textsOf(parseHTML(html).document, "h1")).toEqual([
        `Sylvania Vital Statistics: 1,234 data:image/svg+xml;base64,${btoa(SVG)}`,
      ]);
    },
  );

  test("a stylesheet of the same name replaces ours, and any other comes last", async () => {
    const html = await withFiles({
      "styles/screen.css": "nav{color:red}",
      "agency.css": 'h1{background:url("seal.svg")}',
      "seal.svg": SVG,
    });
    expect(html).not.toContain(".skip:not(:focus)");
    expect(html).toContain("nav{color:red}");
    expect(html).toContain(`h1{background:url(data:image/svg+xml;base64,${btoa(SVG)})}\n</style>`);
  });

  test.each([
    ["cover.hbs", "<h1>\n{{title}</h1>", /templates\/cover.hbs, line 2: The template cannot be read near/],
    ["cover.hbs", "\n{{#if title}}{{/each}}", /line 2: \{\{#if\}\} is closed by \{\{\/each\}\}/],
    ["cover.hbs", "\n\n{{titel}}", /line 3: The template asks for "titel"/],
    ["cover.hbs", "\n{{shout title}}", /line 2: The template asks for "shout"/],
    ["cover.hbs", "{{#if release.note}}x{{/if}}", /line 1: The template asks for "note" inside something/],
    ["cover.hbs", "{{> nots}}", /line 1: There is no partial "nots". Did you mean "notes"/],
    ["cover.hbs", "{{> cover}}", /includes itself/],
    [
      "cover.hbs",
      '{{value "made-up" area="Oz"}}',
      /cover.hbs: The report has no figure with measure "made-up", period "2020", area "Oz"/,
    ],
    ["cover.hbs", '\n<img src="seal.png" alt="Seal">', /cover.hbs, line 2: .*\{\{embed "seal.png"\}\}/],
    ["covr.hbs", "", /covr.hbs: This replaces none .* Did you mean "cover.hbs"/],
    ["own.css", "a{}\nh1 { color: red;\np{}", /own.css, line 2: This \{ is never closed/],
    ["own.css", "a{}}", /own.css, line 1: This \} closes nothing/],
    ["own.css", 'a{content:"x}', /This " is never closed/],
    ["own.css", "a{background:url(https://example.org/a.png)}", /never fetches/],
    ["own.css", '@import "a.css";', /@import cannot work/],
  ])("%s holding %j gets a clear error", async (name, text, message) => {
    await expect(withFiles({ [name]: text })).rejects.toMatchObject({
      name: "VitalbookError",
      message: expect.stringMatching(message),
    });
  });
});

test("a profile's key is under its table, and a project's own profile.hbs can still print one key at the foot", async () => {
  const { cell, row, table, report } = madeUp();
  const tables = ["unreliable", "incomplete"].map((status) =>
    table(status, {
      number: "",
      columns: [{ label: "N", shows: "value" }],
      rows: [row("Deaths", [cell({ of: status }, 3, { status })])],
    }),
  );
  const keysOf = async (templates) => {
    const { document } = parseHTML(await renderHtml(report([], { profiles: [{ area: "Alder", tables }] }, { templates })));
    return [...document.querySelectorAll(".profile .key b")].map(
      (symbol) => `${symbol.textContent} ${symbol.closest("[id]").id}`,
    );
  };
  expect(await keysOf()).toEqual(["* unreliable", "† incomplete"]);
  const own = '<div class="profile" id="{{id}}">{{#each tables}}{{> table level=4}}{{/each}}{{> notes}}</div>';
  expect(await keysOf(folderOf({ "profile.hbs": own }))).toEqual(["* profile_alder", "† profile_alder"]);
});
