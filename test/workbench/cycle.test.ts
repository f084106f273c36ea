import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { extractText } from "unpdf";
import { expect, test, vi } from "vitest";
import { drive } from "../../scripts/drive-workbench.mjs";
import { vitalbook } from "../cli/in-process.js";
import { project } from "../support/project.js";
import { expectAccessible, extract, POPULATION, SURNAME } from "./support.js";

const TICK = "Table D-1 is checked";

async function settleFiles(user, folder) {
  const desktop = project({ "population.csv": POPULATION, "extract.csv": extract() });
  await user.reads("Start with your files");
  await expectAccessible(user, "start");
  await user.go("Report");
  await user.reads("There is no report yet");
  await expectAccessible(user, "no-report");
  await user.go("Files");
  await user.add(join(desktop, "population.csv"), join(desktop, "extract.csv"));
  await user.reads("This file is not used. To use it, say below what it holds, or which file it corrects.");
  await user.choose("This file holds", "Deaths");
  await user.reads("“1” means");
  await user.reads("is taken as unknown. Say what is meant here or, if it is the wrong column, choose another below.");
  expect(await user.page.evaluate(() => document.activeElement.value)).toBe("deaths");
  await expectAccessible(user, "files-with-error");
  await user.choose("“1” means", "Male");
  await user.choose("“2” means", "Female");
  await user.press("Save these meanings");
  await user.reads("See the report");
  await user.reads("No column is read as the area, and these are not read: Surname, RCO and Manner of Death.");
  // A first choice that was a slip leaves nothing behind.
  await user.choose("What RCO is read as", "Race");
  await vi.waitUntil(() => readFileSync(join(folder, "report.yaml"), "utf8").includes("race: RCO"), 30_000);
  await user.choose("What RCO is read as", "Area of residence");
  await vi.waitUntil(() => readFileSync(join(folder, "report.yaml"), "utf8").includes("area: RCO"), 30_000);
  await user.fill("State, county or other place", "Testland");
  await user.page.keyboard.press("Enter");
  await user.reads("Testland Vital Statistics, 2024");
  await user.reads("Circumstances in your files");
  await user.tick("Circumstances");
  await user.reads("Manner of death");
  await user.reads("390 rows counted");
  await expectAccessible(user, "files");
  expect(await user.page.content()).not.toContain(SURNAME);
  expect(readFileSync(join(folder, "report.yaml"), "utf8").split("\n")).toEqual([
    "find_by_name: true",
    "sources:",
    "  - kind: deaths",
    "    file: extract.csv",
    '    values: { sex: { "1": male, "2": female } }',
    "    columns: { area: RCO }",
    "jurisdiction: Testland",
    "topics: [circumstances]",
    "",
  ]);
}

async function writeAndTrace(user, folder) {
  const { keyboard } = user.page;
  await user.go("Report");
  await user.choose("Add your own words to", "Deaths");
  await user.idle();
  await user.fill("Your text", "Alder lost this many neighbors: ");
  await user.readsInFrame("Alder lost this many neighbors:");

  // From the first figure of a table by county, the arrow leads down to Alder's.
  const frame = await user.frame();
  await frame.focus('#deaths-by-area [data-figure][tabindex="0"]');
  await keyboard.press("ArrowDown");
  await keyboard.press("Enter");
  await user.reads("Resident deaths, Alder, 2024 100");
  await expectAccessible(user, "report");
  await user.press("Quote it in your text");
  await user.readsInFrame("Alder lost this many neighbors: 100");
  expect(readFileSync(join(folder, "text/deaths.md"), "utf8")).toBe(
    'Alder lost this many neighbors: {{value "deaths" area="Alder"}}',
  );
  await user.press("Close");
  await user.readsInFrame("100", (text) => document.activeElement.textContent === text);
}

async function makeTable(user) {
  await user.go("Tables");
  await expectAccessible(user, "tables-empty");
  await user.choose("Measure", "Crude death rate");
  await user.choose("Rows", "County");
  await user.press("Add a filter");
  await user.choose("Sex is", "Male");
  // 60 in 5,000, and 27 in 2,000.
  await user.readsInFrame("Alder 12.0 Birch 13.5");
  expect(await (await user.frame()).$("svg.chart")).not.toBeNull();
  await expectAccessible(user, "tables");
  await user.press("Add to the report");
  await user.reads("It is in the report");
}

async function approve(user, number) {
  await user.go("Release");
  await user.idle();
  await user.fill("Approved by", "State Registrar");
  await user.press("Approve as release");
  await user.reads("Tick the box");
  await user.tick("I have read");
  await user.press(`Approve as release ${number}`);
  await user.reads(`This report is release ${number}`);
}

test("a year's work, by keyboard, from an empty folder to the second release's public PDF", { timeout: 600_000 }, async () => {
  const [folder, downloads] = [join(project(), "Santé 2024"), project()];
  await drive(folder, async (user) => {
    const { page, workbench } = user;
    const [faults, elsewhere] = [[], []];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => /Content Security Policy/.test(message.text()) && faults.push(message.text()));
    page.on(
      "request",
      (request) => [workbench.address, "data:"].some((ours) => request.url().startsWith(ours)) || elsewhere.push(request.url()),
    );
    await (await page.createCDPSession()).send("Browser.setDownloadBehavior", { behavior: "allow", downloadPath: downloads });

    await settleFiles(user, folder);
    await writeAndTrace(user, folder);
    await makeTable(user);

    await user.go("Review");
    await user.fill("Your name", "Reviewer");
    await user.tick("Table P-1 is checked");
    await user.tick(TICK);
    await user.reads("2 of");
    await expectAccessible(user, "review-first");
    await approve(user, 1);
    await user.press("Build the internal edition");
    await user.reads("2024, release 1.");

    await user.go("Files");
    await user.add(join(project({ "extract.csv": extract(20) }), "extract.csv"));
    await user.reads("The project already has extract.csv");
    await expectAccessible(user, "replacing");
    await user.press("Replace extract.csv");
    await user.reads("410 rows counted");
    await user.reads("2024 Draft");

    await user.go("Review");
    await user.readsInFrame("150");
    await user.reads("Changed since Reviewer checked it");
    // A table that is chosen from the list stands below the review's bar of filters.
    await user.idle();
    await user.press("D-2.");
    await user.readsInFrame("deaths-by-area", (id) => {
      const gap =
        document.querySelector(`[data-table="${id}"]`).getBoundingClientRect().top -
        document.querySelector("form").getBoundingClientRect().bottom;
      return gap >= 0 && gap < 30;
    });
    await user.press("Comment on table D-1");
    await user.fill("Your comment on table D-1", "Why <b>20</b> more?");
    await user.press("Add the comment");
    await user.reads("1 open comment");
    await expectAccessible(user, "review");
    await user.go("Release");
    await user.reads("Why <b>20</b> more?");
    await user.press("Run the audit");
    await user.reads("Small counts in this edition's tables: 1");
    expect(existsSync(join(folder, "public"))).toBe(false);
    await expectAccessible(user, "release");
    await user.go("Review");
    await user.press("Resolve comment 1 on table D-1");
    await user.tick(TICK);
    await user.reads("Checked by State Registrar");
    await approve(user, 2);

    await user.reads("Out of date");
    await user.press("Build the public edition");
    await user.reads("2024, release 2.");
    await user.press("PDF, public edition");
    await vi.waitUntil(() => existsSync(join(downloads, "public-2024-release-2-report.pdf")), 30_000);
    await user.press("Build the internal edition");
    await user.page.waitForSelector(".edition.internal .badge.good", { timeout: 150_000 });
    await user.press("Word, internal edition");
    await vi.waitUntil(() => existsSync(join(downloads, "INTERNAL-2024-release-2-report.docx")), 30_000);
    await user.press("PDF of release 1, internal edition");
    await vi.waitUntil(() => existsSync(join(downloads, "INTERNAL-2024-release-1-report.pdf")), 30_000);
    await expectAccessible(user, "released");
    expect({ faults, elsewhere }).toEqual({ faults: [], elsewhere: [] });
  });

  const pdf = await extractText(new Uint8Array(readFileSync(join(downloads, "public-2024-release-2-report.pdf"))));
  const text = pdf.text.join(" ").replace(/\s+/g, " ");
  for (const printed of ["Release 2", "Public edition", "Errata", "Alder lost this many neighbors: 120"])
    expect(text).toContain(printed);
  expect(readdirSync(join(folder, "releases"))).toEqual(["001", "002"]);
  const [day] = readdirSync(join(folder, ".set-aside"));
  expect(
    readFileSync(join(folder, ".set-aside", day, "extract.csv"), "utf8")
      .trim()
      .split("\n"),
  ).toHaveLength(391);

  // The command line sees all that the page did.
  expect(await vitalbook(["review", folder])).toMatchObject({ status: 0, stdout: expect.stringContaining("release 2") });
  const { stdout } = await vitalbook(["notes", folder]);
  expect(stdout).toMatch(/\(resolved by State Registrar\): Why <b>20<\/b> more\?\n2 of \d+ tables checked, and 0 comments open/);
});
