// Checks built reports with axe-core and with veraPDF's PDF/UA-1 profile, and fails on any violation.
// Usage: node scripts/accessibility.mjs OUTPUT_FOLDER...   (veraPDF is found through the VERAPDF variable, or on PATH)
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import axe from "axe-core";
import { withBrowser } from "../dist/render/browser/launch.js";

const WIDTHS = { desktop: 1280, phone: 375 };

async function pageProblems(browser, file) {
  const problems = [];
  for (const [name, width] of Object.entries(WIDTHS)) {
    const page = await browser.newPage();
    await page.setViewport({ width, height: 800 });
    await page.goto(pathToFileURL(resolve(file)).href, { timeout: 0 });
    await page.evaluate(axe.source);
    const violations = await page.evaluate(async () => {
      for (const details of document.querySelectorAll("details")) details.open = true;
      await new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)));
      return (await window.axe.run({ resultTypes: ["violations"] })).violations;
    });
    problems.push(
      ...violations.map(({ id, help, nodes }) => `${name}: ${id}: ${help} (${nodes.length}, first at ${nodes[0].target})`),
    );
    await page.close();
  }
  return problems;
}

function pdfProblems(file) {
  const program = process.env.VERAPDF ?? "verapdf";
  const options = { encoding: "utf8", maxBuffer: 1 << 28 };
  const { stdout, stderr, error } = spawnSync(
    program,
    ["--flavour", "ua1", "--format", "json", "--maxfailuresdisplayed", "1", file],
    options,
  );
  if (error) return [`veraPDF would not start (${error.message}). Install it, or set VERAPDF to its path.`];
  const [result] = stdout.startsWith("{") ? [JSON.parse(stdout).report.jobs[0]?.validationResult].flat() : [];
  if (!result) return [`veraPDF could not check the file. ${stderr.trim().split("\n")[0]}`];
  const failed = result.details.ruleSummaries.map(
    (rule) => `${rule.clause}-${rule.testNumber}: ${rule.description} (${rule.failedChecks})`,
  );
  return result.compliant ? [] : ["It does not conform to PDF/UA-1.", ...failed];
}

async function check(file, problemsOf) {
  const problems = existsSync(file) ? await problemsOf(file) : ["There is no such file. Build the report first."];
  console.log(`${problems.length === 0 ? "ok  " : "FAIL"} ${file}`);
  for (const problem of problems) console.log(`     ${problem}`);
  if (problems.length > 0) process.exitCode = 1;
}

const folders = process.argv.slice(2);
if (folders.length === 0) {
  console.error("Name the output folders to check: node scripts/accessibility.mjs output/florida output/sample");
  process.exit(2);
}
for (const folder of folders) {
  await check(join(folder, "report.html"), (file) => withBrowser((browser) => pageProblems(browser, file)));
  await check(join(folder, "report.pdf"), pdfProblems);
}
