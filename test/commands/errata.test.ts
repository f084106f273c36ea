import { cpSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseHTML } from "linkedom";
import { describe, expect, test } from "vitest";
import { approve } from "../../src/commands/approve.js";
import { build } from "../../src/commands/build.js";
import { isCorrection } from "../../src/review/public-errata.js";
import { everythingIn, recordsOf } from "../disclosure/editions.js";
import { copiesOf, ELEVEN_AGES, project } from "../support/project.js";

/** A public edition hides Elm's deaths, and Ash's to protect them. */
const DEATHS = { Ash: 200, Box: 24, Elm: 3, Fir: 400 };
const TOTAL = "Resident deaths, Testland, 2019";

/** One year, with 10,000 people in each county unless `people` says otherwise. */
function files(deaths = {}, people = {}, settings = "") {
  const counts = Object.entries({ ...DEATHS, ...deaths });
  return {
    "report.yaml": `jurisdiction: Testland\n${settings}\n`,
    "population.csv": ["year,county,population", ...counts.map(([area]) => `2019,${area},${people[area] ?? 10000}`)].join("\n"),
    "deaths.csv": ["year,county,count", ...counts.map(([area, count]) => `2019,${area},${count}`)].join("\n"),
  };
}

async function release(folder, contents, { note = undefined, publish = false } = {}) {
  for (const [name, text] of Object.entries(contents)) writeFileSync(join(folder, name), text);
  await build(folder, { formats: ["csv"] });
  await approve(folder, { by: "Registrar", note, now: new Date(2021, 2, 1, 12) });
  if (publish) await build(folder, { formats: ["csv"], public: true });
  return folder;
}

/** A project with its first release. */
const released = copiesOf((contents, publish) => release(project(), contents, { publish }));

/** A project whose first release was published, and whose second is approved. */
const revised = copiesOf(async (before, after, publish = true) =>
  release(await released(before, publish), after, { note: "Late certificates." }),
);

async function errata(folder, options = {}) {
  const { out, findings } = await build(folder, { formats: ["html"], ...options });
  const part = parseHTML(readFileSync(join(out, "report.html"), "utf8")).document.querySelector("#part_errata");
  const rowsOf = (id) =>
    [...(part?.querySelectorAll(`[aria-labelledby="${id}_title"] tbody tr`) ?? [])].map((row) =>
      [...row.children].map(({ textContent }) => textContent),
    );
  const path = join(out, "errata.csv");
  const csv = existsSync(path) ? readFileSync(path, "utf8") : undefined;
  const list = csv === undefined ? [] : recordsOf(csv);
  const row = (label) => list.find((one) => one.label === label);
  return { out, findings, text: part?.textContent, revised: rowsOf("errata_revised"), figures: rowsOf("errata"), csv, list, row };
}

describe("an internal report's errata", () => {
  test("say what was revised and why, and then give the headline figures", async () => {
    const { text, list, ...tables } = await errata(await revised(files(), files({ Fir: 430 }, { Ash: 8000 }), false));
    expect(text).toContain(
      `corrects ${list.length} figures in release 1, because population estimates and death records were revised`,
    );
    expect(text).toContain("errata.csv");
    expect(text).toContain("Release 2 was approved by Registrar on March 1, 2021, with this note: “Late certificates.”");
    expect(tables.revised).toEqual([
      ["Population estimates", "2019", "Ash, and the totals for Testland"],
      ["Death records", "2019", "Fir, and the totals for Testland"],
    ]);
    // 627 ÷ 40,000, and then 657 ÷ 38,000. Ash moved by a fifth, and Fir by less.
    expect(tables.figures).toEqual([
      [TOTAL, "627", "657", "", "Records"],
      ["Population, Testland, 2019", "40,000", "38,000", "", "Population"],
      ["Crude death rate, Testland, 2019", "15.7", "17.3", "per 1,000 population", "Records and population"],
      ["Population, Ash, 2019", "10,000", "8,000", "", "Population"],
      ["Crude death rate, Ash, 2019", "20.0", "25.0", "per 1,000 population", "Population"],
      ["Resident deaths, Fir, 2019", "400", "430", "", "Records"],
      ["Crude death rate, Fir, 2019", "40.0", "43.0", "per 1,000 population", "Records"],
    ]);
  });

  test("do not blame the death records when more births move a death rate", async () => {
    const town = (births) => ({
      "population.csv": [
        "year,age,population",
        "2019,0 to 4,5000",
        ...ELEVEN_AGES.slice(2).map((age) => `2019,${age},9000`),
      ].join("\n"),
      "births.csv": `year,count\n2019,${births}`,
      "deaths.csv": ["year,age,count", ...ELEVEN_AGES.map((age) => `2019,${age},60`)].join("\n"),
    });
    const { revised: rows, list } = await errata(await revised(town(1000), town(1500), false));
    expect(list.map(({ measure }) => measure)).toContain("age-adjusted-death-rate");
    expect(rows).toEqual([["Birth records", "2019"]]);
  });

  test("name each figure's release, and give the earlier notes, after a third release", async () => {
    const folder = await revised(files(), files({ Fir: 430 }), false);
    const { text, figures } = await errata(await release(folder, files({ Fir: 430, Ash: 220 }), { note: "More." }));
    expect(text).toMatch(/Release 3 .*“More\.”\s*Release 2 .*“Late certificates\.”/);
    expect(figures.filter(([label]) => label.startsWith("Resident deaths")).map(([, was]) => was)).toEqual([
      "657in release 2",
      "200in release 2",
      "400in release 1",
    ]);
  });

  test("are in errata.csv whatever the format, which goes when they do", async () => {
    const folder = await revised(files(), files({ Fir: 430 }), false);
    expect((await build(folder, { formats: ["xlsx"] })).files).toContain("errata.csv");
    expect(readFileSync(join(folder, "output/errata.csv"), "utf8")).toMatch(
      /^\ufefflabel,old,new,reason,release,measure,period,area,/,
    );
    writeFileSync(join(folder, "deaths.csv"), files({ Fir: 431 })["deaths.csv"]);
    expect(await errata(folder)).toMatchObject({ text: undefined, csv: undefined });
  });

  test("keep a name or a note as text", async () => {
    const folder = await release(project(), files({ "=1+1": 50 }));
    const { csv, text } = await errata(await release(folder, files({ "=1+1": 70 }), { note: "<b>Late</b>" }));
    expect(csv).toContain(",deaths,2019,'=1+1,");
    expect(text).toContain("“<b>Late</b>”");
  });

  test.each([
    [1, "Resident deaths, Alder, 2020", "200", "220"],
    [2, "Resident live births, Birch, 2020", "200", "230"],
  ])("are printed of a release that was stored in format %i", async (format, label, old, next) => {
    const folder = project();
    cpSync(join(import.meta.dirname, `../store/format-${format}`), folder, { recursive: true });
    const stored = recordsOf(readFileSync(join(folder, "releases/002/errata.csv"), "utf8"));
    const { list, figures } = await errata(folder);
    const values = (rows) => rows.map((row) => [row.label, row.old, row.new]);
    expect(values(list)).toEqual(values(stored));
    expect(figures.map((row) => row.slice(0, 3))).toContainEqual([label, old, next]);
  });

  test("reach a project's own template under the names that it knows", async () => {
    const folder = await revised(files(), files({ Fir: 430 }), false);
    mkdirSync(join(folder, "templates"));
    const template = `{{#with errata}}<section class="part" id="{{id}}"><h2>{{title}} {{since}}</h2><p>{{introduction}}</p>
      {{#each tables}}{{> text-table}}{{/each}}{{#each changes}}[{{label}}|{{old}}|{{new}}|{{reason}}]{{/each}}
      {{#if hidden}}{{> suppressed-note}}{{/if}}</section>{{/with}}`;
    await release(folder, { "templates/errata.hbs": template });
    const { text, figures } = await errata(folder);
    expect(text).toMatch(/^Errata 1This report corrects .* errata\.csv/);
    expect(text).toContain(`[${TOTAL}|627|657|Events]`);
    expect(figures[0][0]).toBe(TOTAL);
  });
});

describe("a public edition's errata", () => {
  const open = (folder, more = {}) => errata(folder, { public: true, ...more });

  test("give an old total as it was published, and warn of a small difference", async () => {
    const { figures, text, findings } = await open(await revised(files(), files({ Fir: 404 })));
    expect(figures[0]).toEqual([TOTAL, "627", "631", "", "Records"]);
    expect(text).not.toContain("(s)");
    expect(findings.map(({ message }) => message).join()).toContain("or this one's errata, can subtract");
  });

  test.each([
    ["in both editions", { Elm: 3, Ash: 200 }, { Elm: 5, Ash: 198 }, { Fir: 430 }],
    ["only in the earlier one", { Elm: 3, Ash: 200 }, { Elm: 7, Ash: 196 }, { Elm: 30 }],
  ])("are the same whatever the counts that are hidden %s", async (_, one, other, revision) => {
    const made = [];
    for (const first of [one, other]) made.push(await open(await revised(files(first), files(revision))));
    expect(made[0].row(TOTAL).old).toBe("627");
    expect(made[0].list.filter(({ measure, area }) => measure === "deaths" && area === "Elm")).toEqual([]);
    expect(everythingIn(made[1].out)).toEqual(everythingIn(made[0].out));
  });

  test("say that a figure was not published, or is no longer", async () => {
    const grown = await open(await revised(files(), files({ Elm: 30, Box: 40 })));
    expect(grown.text).toMatch(/This edition has \d figures? that the last one did not publish/);
    const shrunk = await open(await revised(files({ Elm: 30 }), files()));
    expect(shrunk.text).toMatch(/The last edition printed \d figures that this one suppresses/);
    expect(shrunk.csv).not.toContain("Elm");
  });

  test("do not put a fertility rate down to records when only deaths were added", async () => {
    const ages = [0, 5, 10, 15, 20, 25, 30, 35, 40, 45].map((age) => `${age} to ${age + 4}`);
    const town = (deaths, people) => ({
      "population.csv": [
        "year,sex,age,population",
        ...[...ages, "50+"].flatMap((age) => ["female", "male"].map((sex) => `2019,${sex},${age},${people}`)),
      ].join("\n"),
      "births.csv": ["year,age,count", ...ages.slice(2).map((age) => `2019,${age},100`)].join("\n"),
      "deaths.csv": `year,count\n2019,${deaths}`,
    });
    const { list } = await open(await revised(town(300, 2000), town(330, 2500)));
    expect(list.find(({ measure }) => measure === "total-fertility-rate")).toMatchObject({ reason: "population" });
  });

  test("do not put an all-cause rate down to records when causes were only recoded", async () => {
    const town = (cancers, people) => ({
      "population.csv": ["year,age,population", ...ELEVEN_AGES.map((age) => `2019,${age},${people}`)].join("\n"),
      "deaths.csv": [
        "year,age,cause,count",
        ...ELEVEN_AGES.flatMap((age) => [`2019,${age},C34.9,${cancers}`, `2019,${age},I21.9,${100 - cancers}`]),
      ].join("\n"),
    });
    const { list } = await open(await revised(town(30, 9000), town(45, 10000)));
    const rates = list.filter(({ measure }) => measure === "age-adjusted-death-rate");
    expect(rates.find(({ cause }) => cause === "all").reason).toBe("population");
    expect(rates.find(({ label }) => /heart/i.test(label)).reason).toBe("events+population");
  });

  test("list a rounded figure only if it cannot be the one that was printed", () => {
    const listed = ([was, oldStep], [value, step]) =>
      isCorrection({ old: { value: was, step: oldStep, decimals: 1 }, new: { value, step, decimals: 1 } });
    expect([listed([674.7], [670, 10]), listed([674.7], [680, 10]), listed([670, 10], [680, 10])]).toEqual([false, true, true]);
  });

  test("are absent if only hidden figures changed", async () => {
    const folder = await revised(files(), files({ Elm: 5, Ash: 198 }));
    expect((await errata(folder)).row("Resident deaths, Elm, 2019")).toMatchObject({ old: "3", new: "5" });
    expect(await open(folder)).toMatchObject({ text: undefined, csv: undefined });
  });

  test("have no figure of a release that was never published", async () => {
    const { text, csv } = await open(await revised(files(), files({ Fir: 404 }, { Ash: 8000 }), false));
    expect(text).toContain("the earlier figures are treated as not published");
    expect(text).not.toMatch(/627|Fir|Ash|errata\.csv/);
    expect(csv).toBeUndefined();
  });

  test("pass over an unpublished release between two that were published, with its note", async () => {
    const folder = await revised(files(), files({ Fir: 429 }));
    const { row, text } = await open(await release(folder, files({ Fir: 430 })));
    expect(row(TOTAL)).toMatchObject({ old: "627", new: "657", release: "1" });
    expect(text).not.toMatch(/656|429|Late certificates/);
  });

  test("keep each published correction, with its note", async () => {
    const folder = await revised(files(), files({ Fir: 430 }));
    await open(folder);
    const { row, text } = await open(await release(folder, files({ Fir: 430, Ash: 220 })));
    expect(row(TOTAL)).toMatchObject({ old: "657", new: "677", release: "2" });
    expect(row("Resident deaths, Fir, 2019")).toMatchObject({ old: "400", release: "1" });
    expect(text).toContain("Late certificates");
  });

  test("do not print again a count that a stricter rule would hide", async () => {
    const folder = await revised(files({ Elm: 7 }, {}, "disclosure: { threshold: 5 }"), files({ Elm: 30 }));
    expect((await open(folder)).row("Resident deaths, Elm, 2019")).toMatchObject({ old: "no longer published", new: "30" });
  });

  test("take an edition that report.yaml lists only if it is of an earlier release", async () => {
    const olds = [];
    for (const listed of [files(), files({ Ash: 250 })]) {
      const other = await released(listed, true);
      const settings = `disclosure: { published: [${JSON.stringify(join(other, "public"))}] }`;
      olds.push((await open(await revised(files(), files({ Fir: 430 }, {}, settings), false))).row(TOTAL)?.old);
    }
    expect(olds).toEqual(["627", undefined]);
  });

  test("of an area go by its own earlier report, or else by the jurisdiction's", async () => {
    const folder = await released(files(), true);
    await open(folder, { area: "Fir" });
    await release(folder, files({ Fir: 430 }));
    const own = await open(folder, { area: "Fir" });
    rmSync(join(folder, "published/001-area-fir"), { recursive: true });
    const borrowed = await open(folder, { area: "Fir" });
    for (const { row, text } of [own, borrowed]) {
      expect(row("Resident deaths, Fir, 2019")).toMatchObject({ old: "400", new: "430", area: "all" });
      expect(text).not.toContain("627");
    }
    expect([own, borrowed].map(({ text }) => text.includes("others may have changed"))).toEqual([false, true]);
    expect((await open(folder, { area: "Ash" })).csv).toBeUndefined();
  });

  test("replace the internal list in their folder, and refuse a stray one", async () => {
    const folder = await revised(files(), files({ Elm: 5 }), false);
    const { out, csv } = await errata(folder);
    expect((await open(folder, { out })).csv).toBeUndefined();
    writeFileSync(join(out, "errata.csv"), csv);
    await expect(open(folder, { out })).rejects.toThrow("holds errata.csv, which may show small counts");
  });
});
