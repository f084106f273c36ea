// How long the workbench takes to show a change to the sample, from the last key or the saved file until it is painted.
import { appendFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { drive } from "../scripts/drive-workbench.mjs";
import { CLI } from "../scripts/run.mjs";
import { measure, sideBySide } from "./measure.mjs";

/** The sample has this many deaths of residents in 2024. */
const DEATHS = 5644;
const DEATH =
  "2024-06-15,Alder County,Alder County,male,White,Non-Hispanic,1940-05-05,I42.0,,Hospital,Natural,Married,,I42.0,,,\n";
/** The sample has no table of these by county and sex, but has tallied their columns. */
const MEASURES = [
  "Age-adjusted death rate",
  "Crude death rate",
  "Years of potential life lost",
  "Resident deaths",
  "Life expectancy",
];

/** In the page: a promise that the frame will fall behind, and then catch up. */
function nextVersion() {
  const frames = document.querySelector(".frames");
  const hasCaughtUp = (resolve) => () => frames.ariaBusy === "false" && resolve();
  return { done: new Promise((resolve) => new MutationObserver(hasCaughtUp(resolve)).observe(frames, { attributes: true })) };
}

/** In the frame. */
async function paintedText(selector) {
  await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
  return document.querySelector(selector).textContent;
}

export async function workbenchLines(folder, runs) {
  const project = join(folder, "sample");
  rmSync(project, { recursive: true, force: true });
  await measure([process.execPath, CLI, "sample", project]);
  return drive(project, async (user) => {
    const { keyboard } = user.page;
    let count = 0;
    async function timed(change, selector, text) {
      await user.idle();
      await new Promise((done) => setTimeout(done, 1000));
      // Asking the page again and again would take one of the two cores from the work.
      const shown = await user.page.evaluateHandle(nextVersion);
      const start = performance.now();
      await change();
      await shown.evaluate(({ done }) => done);
      const found = await (await user.frame()).evaluate(paintedText, selector);
      if (!found.includes(text)) throw new Error(`The new version does not show "${text}".`);
      return { seconds: (performance.now() - start) / 1000, megabytes: 0 };
    }
    const typing = () => timed(() => keyboard.sendCharacter(` Sentence ${++count}.`), "#text_deaths", `Sentence ${count + 1}.`);
    let added = 0;
    const saving = () =>
      timed(
        () => appendFileSync(join(project, "deaths/deaths-2024.csv"), DEATH),
        "#chapter_deaths .opening",
        (DEATHS + ++added).toLocaleString("en-US"),
      );
    let tried = 0;
    function choosing() {
      const name = MEASURES[tried++ % MEASURES.length];
      const choose = (select, title) => {
        select.value = [...select.options].find(({ text }) => text.startsWith(title)).value;
        select.dispatchEvent(new Event("change"));
      };
      return timed(() => user.page.$eval(".side select", choose, name), ".table-block .caption", name);
    }

    await user.reads("See the report");
    await user.idle();
    await user.go("Report");
    await user.choose("Add your own words to", "Deaths");
    await user.reach("Your text");
    const [text] = await sideBySide(runs, typing);
    const [data] = await sideBySide(runs, saving);
    await user.go("Tables");
    await user.choose("Measure", "Population");
    await user.choose("Rows", "County");
    await user.choose("Columns", "Sex");
    const [table] = await sideBySide(runs, choosing);
    return [
      ["changed text is shown", text, 1],
      ["a changed data file is shown", data, 3],
      ["a new table on tallied columns is shown", table, 1],
    ].map(([what, { seconds }, most]) => ({
      what,
      measured: `${seconds.toFixed(2)} s`,
      goal: `at most ${most} s`,
      met: seconds <= most,
    }));
  });
}
