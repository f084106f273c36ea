import { cpSync, existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { approve } from "../../../src/commands/approve.js";
import { build } from "../../../src/commands/build.js";
import { compile } from "../../../src/commands/compile.js";
import { review } from "../../../src/commands/review.js";
import { filesUnder } from "../../../src/io/files.js";
import { approvalOf } from "../../../src/review/approval.js";
import { add, edited, HEART, run, scratch, smallCounty, write } from "../../support/testland.js";

const by = "State Registrar";
const SETTINGS = `jurisdiction: Testland
title: Life and death
agency: Health Office
foreword: foreword.md
causes:
  lung: { title: Lung cancer, icd10: C34 }
measures:
  old-share: { title: Deaths of the old, note: Counted at death., numerator: { of: deaths, where: { age: 85+ } }, denominator: deaths, per: 100 }
tables:
  - { id: lung, title: Lung deaths, measures: [deaths], rows: area, where: { cause: lung }, notes: [First note.] }
  - { measures: [old-share], rows: area, title: The old }
`;
const SVG = '<svg xmlns="http://www.w3.org/2000/svg">\n<text>Fewer</text>\n</svg>\n';
const FILES = {
  "foreword.md": "# Welcome\n\nThe year was calm, said Muñoz.\n\n![A chart](<our chart.svg>)\n",
  "our chart.svg": SVG,
  "text/deaths.md": 'Deaths held steady this year. There were {{value "deaths"}} in all.\n\n- One\n- Two\n',
  "text/areas/Alder/deaths.md": "Alder kept its own counsel.\n",
  "templates/notes.hbs": "<p>Our motto</p>\n",
};

function put(folder: string, name: string, content: string | Buffer): void {
  mkdirSync(dirname(join(folder, name)), { recursive: true });
  writeFileSync(join(folder, name), content);
}

const read = (folder: string, name: string) => readFileSync(join(folder, name), "utf8");
const replace = (name: string, from: string, to: string) => (folder: string) =>
  put(folder, name, read(folder, name).replace(from, to));
const setting = (from: string, to: string) => replace("report.yaml", from, to);
const doubled = replace("text/deaths.md", "held steady", "doubled");
const reviewed = (folder: string) => review(folder, { out: join(folder, "review") });
const lateDeaths = (folder: string) =>
  write(
    {
      ...edited((data) => add(data.deaths, { area: "Alder", age: "85+", cause: HEART }, 12), smallCounty([2020])),
      settings: SETTINGS,
    },
    folder,
  );

async function approval(folder: string) {
  const { config, report } = await compile(folder);
  return approvalOf(config, report);
}

let approved: string;
beforeAll(async () => {
  approved = write({ ...smallCounty([2020]), settings: SETTINGS });
  for (const [name, text] of Object.entries(FILES)) put(approved, name, text);
  await build(approved, { formats: ["csv"] });
  await approve(approved, { by });
});

function copy(edit: (folder: string) => unknown = () => {}): string {
  const folder = scratch();
  cpSync(approved, folder, { recursive: true });
  edit(folder);
  return folder;
}

test.each<[string, (folder: string) => unknown]>([
  ["text/deaths.md", doubled],
  ["text/lung.md (added)", (folder) => put(folder, "text/lung.md", "Deaths doubled.")],
  ["text/deaths.md (removed)", (folder) => rmSync(join(folder, "text/deaths.md"))],
  ["text/areas/Alder/deaths.md", replace("text/areas/Alder/deaths.md", "kept", "lost")],
  ["text/areas/Birch/foreword.md (added)", (folder) => put(folder, "text/areas/birch/foreword.md", "Hello.")],
  ["foreword", replace("foreword.md", "calm", "grim")],
  ["foreword: our chart.svg", replace("our chart.svg", "Fewer", "More")],
  ["templates/notes.hbs", replace("templates/notes.hbs", "motto", "boast")],
  ["templates/errata.hbs (added)", (folder) => put(folder, "templates/errata.hbs", "")],
  ["templates/own.css (added)", (folder) => put(folder, "templates/own.css", 'h1::after { content: " doubled" }')],
  ["title", setting("Life and death", "Death doubled")],
  ["agency", setting("Health Office", "Press Office")],
  ["jurisdiction", setting("Testland", "Otherland")],
  ["tables.lung.title", setting("Lung deaths", "Lung deaths soar")],
  ["tables.lung.notes", setting("First note.", "First note., Second note.")],
  ["tables.old-share by area.title", setting("title: The old }", "title: The aged }")],
  ["causes.lung.title", setting("Lung cancer", "Smoking")],
  ["measures.old-share.note", setting("at death", "twice")],
])("a change to %s makes a draft, and cannot be approved unseen", async (name, edit) => {
  const folder = copy(edit);
  expect(await approval(folder)).toEqual({ sameFiguresAs: 1 });
  await expect(approve(folder, { by })).rejects.toThrow(`since the last build or review: ${name}`);
});

test.each<[string, (folder: string) => unknown]>([
  [
    "Windows line ends and a byte-order mark",
    (folder) =>
      [...Object.keys(FILES), "report.yaml"].forEach((name) =>
        put(folder, name, `\ufeff${read(folder, name).replaceAll("\n", "\r\n")}`),
      ),
  ],
  ["UTF-16", (folder) => put(folder, "foreword.md", Buffer.from(`\ufeff${FILES["foreword.md"]}`, "utf16le"))],
  ["Windows-1252", (folder) => put(folder, "foreword.md", Buffer.from(FILES["foreword.md"], "latin1"))],
  ["accents as separate marks", (folder) => put(folder, "foreword.md", FILES["foreword.md"].normalize("NFD"))],
  ["lines wrapped anew", replace("text/deaths.md", " this year. ", "  \nthis year.\n")],
  ["Notepad's ending", (folder) => renameSync(join(folder, "text/deaths.md"), join(folder, "text/Deaths.md.txt"))],
  [
    "notes that are not printed",
    (folder) => ["README.md", "ask-the-director.md", "births.md~"].forEach((name) => put(folder, `text/${name}`, "Ask.")),
  ],
  ["an empty text", (folder) => put(folder, "text/births.md", "\n")],
  ["comments, looks and the order of tables", setting("tables:", '# Ours\ncolor: "#00594c"\npaper: a4\norder: [lung]\ntables:')],
])("%s make no draft", async (_, edit) => {
  expect((await approval(copy(edit))).release).toMatchObject({ number: 1 });
});

test("new words go from a draft to a release of their own, by the commands", async () => {
  const folder = copy(doubled);
  const { stdout } = await run("build", folder, "--format", "html");
  expect(stdout).toMatch(/\(draft\)[^]*your own words differ from release 1/);
  expect(read(folder, "output/report.html")).not.toContain("Release 1");
  expect(await run("review", folder)).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/No figure changed.*\nYour own words changed: text\/deaths.md.\nOpen .* old and new words/),
  });
  const page = read(folder, "review/review.html");
  expect(page).toMatch(/Deaths <del>held steady<\/del> this year\.[^]*?Deaths <ins>doubled<\/ins> this year\./);
  expect(page).not.toContain("No changes.");
  expect((await run("approve", folder, "--by", by)).stdout).toMatch(/Approved release 2[^]*Its figures are those of release 1/);
  expect(existsSync(join(folder, "releases/002/errata.csv"))).toBe(false);
  expect((await run("build", folder, "--format", "csv")).stdout).toContain("(release 2)");
  expect((await run("review", folder)).status).toBe(0);
});

test("words that go back to an earlier release's are that release's", async () => {
  const folder = copy(doubled);
  await reviewed(folder);
  await approve(folder, { by });
  put(folder, "text/deaths.md", FILES["text/deaths.md"]);
  expect((await approval(folder)).release).toMatchObject({ number: 1 });
});

test("a release of new words keeps the errata that its figures had, and adds none", async () => {
  const folder = copy(lateDeaths);
  await reviewed(folder);
  await approve(folder, { by });
  doubled(folder);
  await reviewed(folder);
  expect(await approve(folder, { by })).toMatchObject({ number: 3, sameFiguresAs: 2 });
  expect(read(folder, "releases/003/errata.csv")).toBe(read(folder, "releases/002/errata.csv"));
});

test("the output folder tells which words were seen, once the private folder is gone", async () => {
  const folder = copy((own) => rmSync(join(own, ".vitalbook"), { recursive: true }));
  expect(await approve(folder, { by })).toMatchObject({ stored: false });
  doubled(folder);
  await expect(approve(folder, { by })).rejects.toThrow("words have changed");
});

test("an area's report is a draft once its text changes", async () => {
  const folder = copy();
  expect((await build(folder, { formats: ["csv"], area: "Alder" })).release).toBe(1);
  replace("text/areas/Alder/deaths.md", "kept", "lost")(folder);
  expect(await build(folder, { formats: ["csv"], area: "Alder" })).toMatchObject({ release: undefined, sameFiguresAs: 1 });
});

test("words that are edited while a release is being built do not pass for it", async () => {
  const folder = copy();
  const progress = (stage: string) => void (stage === "Laying out the report" && doubled(folder));
  await expect(build(folder, { formats: ["html"], progress })).rejects.toThrow("text/deaths.md was changed during the build");
  expect(existsSync(join(folder, "output/report.html"))).toBe(false);
});

describe("a review", () => {
  test("shows generated sentences, and the agency's that quote a figure", async () => {
    const folder = copy(lateDeaths);
    expect((await reviewed(folder)).against!.result).toMatchObject({ changed: true, wordsChanged: false });
    const page = read(folder, "review/review.html");
    expect(page).toMatch(/In 2020, <del>300<\/del> residents of Testland died[^]*?In 2020, <ins>312<\/ins> residents/);
    expect(page).toMatch(/There were <del>300<\/del> in all\.[^]*?There were <ins>312<\/ins> in all\./);
  });

  test("shows a quoted figure that moved in a text that was edited too, and the edit once", async () => {
    const folder = copy((own) => (lateDeaths(own), doubled(own)));
    await reviewed(folder);
    const page = read(folder, "review/review.html");
    expect(page).toContain("There were <ins>312</ins> in all.");
    expect(page.split("<ins>doubled</ins>")).toHaveLength(2);
  });

  test("keeps the agency's text as text", async () => {
    const folder = copy(replace("templates/notes.hbs", "motto", "<script>alert(1)</script>"));
    await reviewed(folder);
    expect(read(folder, "review/review.html")).toContain("&lt;script&gt;alert(1)");
    expect(read(folder, "review/review.html")).not.toContain("<script>alert");
  });

  test("warns of a slip in the text, which cannot be approved", async () => {
    const folder = copy(replace("text/deaths.md", '"deaths"', '"daeths"'));
    const { findings, against } = await reviewed(folder);
    expect(findings).toContainEqual(expect.objectContaining({ severity: "warning", file: "text/deaths.md", line: 1 }));
    expect(against!.result.wordsChanged).toBe(true);
    await expect(approve(folder, { by })).rejects.toThrow('no figure with measure "daeths"');
  });
});

test("a public edition holds no recorded words, sentences or counts by file, even in the internal one's folder", async () => {
  const folder = copy();
  expect(read(folder, "output/manifest.json")).toContain("own counsel");
  await build(folder, { formats: ["csv"], public: true, out: join(folder, "output") });
  doubled(folder);
  await reviewed(folder);
  await approve(folder, { by });
  expect((await build(folder, { formats: ["csv"], public: true })).release).toBe(2);
  expect(read(folder, "public/results.csv")).toBe(read(folder, "output/results.csv"));
  for (const home of ["output", "public", "published"]) {
    const names = [...filesUnder(join(folder, home))];
    expect(names.filter((name) => name.endsWith("manifest.json"))).not.toEqual([]);
    const telling = /input-counts|sentences\.json|"words"|own counsel/;
    expect(names.filter((name) => telling.test(name + read(folder, `${home}/${name}`)))).toEqual([]);
  }
});
