// Runs the commands as a user would, and compares all that they print and write with the files in expected/.
// `npm run golden` rewrites those files. Read their diff before you commit it, and say in the commit why they moved.
import { createHash } from "node:crypto";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { expect, inject, test } from "vitest";
import { vitalbook as inProcess } from "../cli/in-process.js";
import { vitalbook as asProgram } from "../cli/support.js";
import { project } from "../support/project.js";

const PROJECTS = join(import.meta.dirname, "projects");
const FLORIDA = join(import.meta.dirname, "../../data/florida");

/** Every file under a folder, by its name with forward slashes. */
function filesIn(folder) {
  const entries = existsSync(folder) ? readdirSync(folder, { recursive: true, withFileTypes: true }) : [];
  const paths = entries.filter((entry) => entry.isFile()).map((entry) => join(entry.parentPath, entry.name));
  return new Map(paths.map((path) => [relative(folder, path).replaceAll("\\", "/"), readFileSync(path, "utf8")]));
}

/**
 * Takes out what varies from run to run: the day, and digits past the twelfth (Node versions differ in the sixteenth, and so
 * in the hash of results.csv). A short hash stands for each embedded font or file, to keep the pages readable.
 */
function steady(text) {
  const hash = (data) => createHash("sha256").update(data).digest("hex").slice(0, 12);
  return text
    .replace(/;base64,([\w+/=]{200,})/g, (_, data) => `;sha256,${hash(data)}`)
    .replace(/\d+\.\d{11,}/g, (digits) => String(Number(Number(digits).toPrecision(12))))
    .replace(/("results\.csv": )"\w+"/, '$1"HASH"')
    .replace(/(approved(?: by [\w ]+)? on) (?:\d{4}-\d\d-\d\d|\w+ \d\d?, \d{4})/gi, "$1 DAY");
}

/** A copy of a project, and the transcripts and files that are to be compared. */
function scenario(source, vitalbook) {
  const cwd = project();
  const inputs = (path) => !/^(output|public|review|disclosure-audit|\.vitalbook)/.test(relative(source, path));
  cpSync(source, cwd, { recursive: true, filter: inputs });
  const actual = new Map();
  return {
    cwd,
    actual,
    async run(transcript, command) {
      const { status, stdout, stderr } = await vitalbook(command.split(" "), { cwd });
      // Which progress lines appear depends on the machine's speed.
      const said = stderr.replace(/^[A-Z][\w ]+(\.\.\.|: \d+%)\n/gm, "");
      const printed = `$ vitalbook ${command}\n${said}${stdout}[exit ${status}]\n\n`.replaceAll("\\", "/");
      actual.set(transcript, (actual.get(transcript) ?? "") + steady(printed));
    },
    keep(folder, wanted = /^[^.]/) {
      for (const [name, text] of filesIn(join(cwd, folder))) if (wanted.test(name)) actual.set(`${folder}/${name}`, steady(text));
    },
  };
}

function expectGolden(name, actual) {
  const folder = join(import.meta.dirname, "expected", name);
  if (inject("updateGoldens")) {
    rmSync(folder, { recursive: true, force: true });
    for (const [file, text] of actual) {
      mkdirSync(dirname(join(folder, file)), { recursive: true });
      writeFileSync(join(folder, file), text);
    }
  }
  const expected = filesIn(folder);
  expect([...actual.keys()].sort()).toEqual([...expected.keys()].sort());
  const moved = [...actual].filter(([file, text]) => text !== expected.get(file)).map(([file]) => file);
  expect(moved, 'To see what moved: "npm run golden", then "git diff test/golden"').toEqual([]);
}

test("Florida's official counts give the golden findings, results, workings and page", async () => {
  const { run, keep, actual } = scenario(FLORIDA, asProgram);
  await run("check.txt", "check");
  await run("build.txt", "build --format html,csv");
  keep("output");
  await run("explain.txt", "explain --measure age-adjusted-death-rate");
  await run("explain.txt", "explain --measure percent-low-birth-weight --year 2016");
  await run("explain.txt", "explain --measure population --age 0");
  expectGolden("florida", actual);
});

test("a project of records gives the golden report, public edition, traces and review", async () => {
  const { run, keep, actual, cwd } = scenario(join(PROJECTS, "riverland"), inProcess);
  await run("check.txt", "check");
  await run("build.txt", "build --format html,csv");
  keep("output");
  await run("build.txt", "build --format html,csv --public");
  keep("public", /^[^.][^/]*$/);
  keep("disclosure-audit");
  for (const question of [
    "age-adjusted-death-rate --area Ash",
    "infant-mortality-rate --year 2021-2022 --area Elm",
    "total-fertility-rate",
    "life-expectancy --sex female",
    "population --age 0 --race Black",
    "percent-preterm --area Yew --year 2021",
    "births --marital-status unmarried --plurality 1 --gestation 0-36",
    "births --birth-weight 1500-2499 --ethnicity Hispanic",
    "deaths --cause lung --region Upriver --year 2021-2022",
    "annual-percent-change --of crude-birth-rate",
    "crude-birth-rate --marital-status married",
    "births --sex neither",
  ])
    await run("explain.txt", `explain --measure ${question}`);

  await run("review.txt", "approve --by Registrar");
  cpSync(join(PROJECTS, "riverland-update"), cwd, { recursive: true });
  await run("review.txt", "review");
  keep("review");
  await run("review.txt", "approve --by Registrar --note Update");
  keep("releases/002", /errata/);
  expectGolden("riverland", actual);
});
