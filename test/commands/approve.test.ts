import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { vitalbook } from "../cli/in-process.js";
import { project } from "../support/project.js";

const town = (deaths) =>
  project({ "population.csv": ["year,population", "2019,500000"], "deaths.csv": ["year,deaths", `2019,${deaths}`] });

async function approved(cwd) {
  await vitalbook(["build", "--format", "csv"], { cwd });
  return vitalbook(["approve", "--by", "Registrar"], { cwd });
}

test("approve shows the warnings that it signs over, each time, and still succeeds", async () => {
  const cwd = town(36);
  const { status, stdout, stderr } = await approved(cwd);
  expect(status).toBe(0);
  expect(stderr).toMatch(/^warning: deaths.csv: The crude death rate for 2019 is implausibly low/m);
  expect(stdout).toMatch(/^Approved release 1.*\nIt was approved over 1 warning,/);
  expect((await vitalbook(["approve", "--by", "Registrar"], { cwd })).stderr).toContain("implausibly low");
});

test("with no warnings it says nothing of them", async () => {
  const { stdout, stderr } = await approved(town(4000));
  expect(stdout).toContain("Approved release 1");
  expect(stdout + stderr).not.toContain("warning");
});

test("a warning, which may hold a small count, reaches no file of a public edition", async () => {
  const cwd = town(7);
  const { stderr } = await vitalbook(["build", "--public", "--format", "html,csv"], { cwd });
  expect(stderr).toContain("(7 over 500,000)");
  const names = readdirSync(join(cwd, "public"), { recursive: true }).filter((name) => /\.\w+$/.test(name));
  expect(names).toContain("report.html");
  expect(names.filter((name) => /implausibl|7 over/.test(readFileSync(join(cwd, "public", name), "utf8")))).toEqual([]);
});
