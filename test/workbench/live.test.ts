import { appendFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { drive } from "../../scripts/drive-workbench.mjs";
import { project } from "../support/project.js";
import { expectAccessible, extract, POPULATION, TOWN } from "./support.js";

const topOf = async (user, id) =>
  (await user.frame()).evaluate((own) => Math.round(document.getElementById(own).getBoundingClientRect().top), id);

test("the preview follows data, settings, text and templates, keeps its place, and outlasts an error", async () => {
  const folder = project(TOWN);
  const write = (name, text) => writeFileSync(join(folder, name), text);
  await drive(folder, async (user) => {
    await user.go("Report");
    await user.readsInFrame("130 residents");
    await user.idle();
    await (await user.frame()).evaluate(() => document.getElementById("deaths-by-area").scrollIntoView());
    await user.page.waitForFunction(() => Object.values(sessionStorage).join().includes("deaths-by-area"));
    const place = await topOf(user, "deaths-by-area");
    const follows = async (text) => {
      await user.readsInFrame(text);
      await user.idle();
      expect(Math.abs((await topOf(user, "deaths-by-area")) - place), text).toBeLessThanOrEqual(2);
    };

    mkdirSync(join(folder, "text"));
    write("text/highlights.md", "A long opening.\n\n".repeat(30));
    await follows("A long opening.");
    appendFileSync(join(folder, "deaths.csv"), "Doe,2024,Birch,male\n");
    await follows("131 residents");
    write("report.yaml", "jurisdiction: Otherland\n");
    await follows("residents of Otherland");
    mkdirSync(join(folder, "templates"));
    // A project's script must not reach the workbench.
    write(
      "templates/report.js",
      'let got = "shut out"; try { got = parent.document.title } catch {} document.body.append(`Script: ${got}`)',
    );
    await follows("Script: shut out");

    write("report.yaml", "jurisdiction: Otherland\nyeer: 2024\n");
    await user.reads('Error in report.yaml, line 2. "yeer" is not a setting');
    await follows("131 residents");
    await user.go("Files");
    await expectAccessible(user, "settings-with-error");
    await user.fill("report.yaml", "jurisdiction: Mended\n");
    await user.press("Save the settings");
    await user.reads("Mended Vital Statistics");
    await user.go("Report");
    await follows("residents of Mended");

    appendFileSync(join(folder, "population.csv"), "2024,Birch,male,many\n");
    await user.reads("Error in population.csv, line 14");
    await expectAccessible(user, "report-with-error");
  });
});

test("typing is saved on leaving, is never put over another program's text, and a stopped server is told of", async () => {
  const folder = project({ ...TOWN, "text/highlights.md": "First." });
  const file = join(folder, "text/highlights.md");
  await drive(folder, async (user) => {
    const { page } = user;
    const typed = (text) => page.waitForFunction((own) => document.querySelector("textarea")?.value === own, {}, text);
    await user.go("Report");
    await typed("First.");
    writeFileSync(file, "From an editor.");
    await typed("From an editor.");

    // Both happen before the page hears of either.
    await user.idle();
    await user.fill("Your text", "Mine.");
    writeFileSync(file, "Theirs.");
    await user.reads("changed in another program");
    expect(readFileSync(file, "utf8")).toBe("Theirs.");
    await user.press("Replace it with mine");
    await user.readsInFrame("Mine.");

    await user.choose("Add your own words to", "Foreword");
    await user.reads("It will be saved in foreword.md");
    await user.fill("Your text", "Dear reader.");
    await page.evaluate(() => (location.hash = "tables"));
    await vi.waitUntil(() => readFileSync(join(folder, "report.yaml"), "utf8").endsWith("foreword: foreword.md\n"), 30_000);
    expect(readFileSync(join(folder, "foreword.md"), "utf8")).toBe("Dear reader.");

    await user.workbench.stop();
    await user.reads("vitalbook is not running");
  });
});

test("a folder that is dropped keeps its name, and a file can be taken out again", async () => {
  const folder = project();
  const desktop = project({ "deaths/2024.csv": TOWN["deaths.csv"], "pop.csv": TOWN["population.csv"], "notes.docx": "x" });
  await drive(folder, async (user) => {
    await user.reads("Start with your files");
    const session = await user.page.createCDPSession();
    const data = {
      items: [],
      files: ["deaths", "pop.csv", "notes.docx"].map((name) => join(desktop, name)),
      dragOperationsMask: 1,
    };
    for (const type of ["dragEnter", "dragOver", "drop"])
      await session.send("Input.dispatchDragEvent", { type, x: 600, y: 400, data });
    await user.reads("See the report");
    await user.reads("Error in notes.docx. Files of this type cannot be read.");
    await user.press("deaths/2024.csv");
    user.page.once("dialog", (dialog) => dialog.accept());
    await user.press("Take this file out");
    await user.reads("No births or deaths were found");
    expect(await user.page.evaluate(() => document.body.innerText)).toMatch(/kept as \.set-aside\/[\d-]+\/deaths\/2024\.csv/);
    await user.press("Put it back");
    await user.reads("390 rows counted");
  });
});

test("a correction under another name takes the old file's place and choices, and next year's file is asked about", async () => {
  const source =
    '{ kind: deaths, file: extract.csv, columns: { area: RCO, id: Surname }, values: { sex: { "1": male, "2": female } } }';
  const folder = project({
    "population.csv": POPULATION,
    "extract.csv": extract(),
    "report.yaml": `find_by_name: true\nsources:\n  - ${source}\n`,
  });
  const [header] = extract();
  const desktop = project({ "extract v2.csv": extract(20), "deaths-2025.csv": [header, "Doe,2025-01-13,Alder,male,Natural"] });
  await drive(folder, async (user) => {
    // The surnames stand in for ids, and repeat. Only the slower check finds that.
    await user.reads("1 warning");
    await user.add(join(desktop, "extract v2.csv"));
    await user.choose("It is a correction of", "extract.csv");
    await expectAccessible(user, "correction");
    await user.press("Use it in place of that file");
    await user.reads("410 rows counted");
    await user.go("Report");
    await user.readsInFrame("150 residents");
    await user.readsInFrame("Alder120", (text) => document.getElementById("deaths-by-area").textContent.includes(text));

    await user.go("Files");
    await user.add(join(desktop, "deaths-2025.csv"));
    await user.reads("May need a choice");
    await user.press("Read it like extract v2.csv");
    await vi.waitUntil(
      () => /deaths-2025\.csv\n +columns: \{ area: RCO/.test(readFileSync(join(folder, "report.yaml"), "utf8")),
      30_000,
    );
  });
});
