import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { approve } from "../../src/commands/approve.js";
import { build } from "../../src/commands/build.js";
import { smallRevisions } from "../../src/disclosure/revisions.js";
import { hiding } from "../render/projects.js";
import { compiled, ELEVEN_AGES, project, times } from "../support/project.js";

const deaths = (alder, birch = 100) => ["year,area,count", `2020,Alder,${alder}`, `2020,Birch,${birch}`];
const POPULATION = ["year,area,population", "2020,Alder,20000", "2020,Birch,10000"];

/** `hide` picks the figures that the earlier edition hid. */
async function between(files, changes, hide = () => false) {
  const [before, after] = [(await compiled(files)).report, (await compiled({ ...files, ...changes })).report];
  const revisions = smallRevisions([{ name: "old", cells: hiding(before, hide).cells }], after, after, 10);
  return revisions.map(({ label, before, after }) => `${label}: ${before} to ${after}`);
}
const TOWN = { "population.csv": POPULATION, "deaths.csv": deaths(200) };

test.each([
  [200, false],
  [201, true],
  [191, true],
  [209, true],
  [210, false],
])("200 deaths that become %d are listed: %s", async (count, listed) => {
  const revisions = await between(TOWN, { "deaths.csv": deaths(count) });
  expect(revisions.includes(`Resident deaths, Alder, 2020: 200 to ${count}`)).toBe(listed);
  expect(revisions.length > 0).toBe(listed);
});

test("a hidden figure and a revised estimate are not listed", async () => {
  expect(await between(TOWN, { "deaths.csv": deaths(203, 117) }, (key) => key.area === "Alder")).toEqual([]);
  expect(await between(TOWN, { "population.csv": POPULATION.with(1, "2020,Alder,20003") })).toEqual([]);
});

test("a denominator that counts events is listed", async () => {
  const births = (known) => ["year,gestation", times(30, "2020,33"), times(known, "2020,39"), times(220 - known, "2020,")];
  const revisions = await between(
    { "population.csv": ["year,population", "2020,20000"], "births.csv": births(200) },
    { "births.csv": births(202) },
  );
  expect(revisions).toContainEqual(expect.stringMatching(/preterm.*\(denominator\): 230 to 232/i));
});

test("a population under 1 is listed only where it is births less infant deaths", async () => {
  const population = (young) => ["year,age,population", young, ELEVEN_AGES.slice(2).map((age) => `2020,${age},9000`)];
  const files = {
    "population.csv": population("2020,0 to 4,5000"),
    "births.csv": ["year,count", "2020,1000"],
    "deaths.csv": ["year,age", times(20, "2020,0"), times(400, "2020,80")],
  };
  // 1,000 − 20 becomes 1,015 − 32, though each count moved by more than 9.
  const changes = { "births.csv": ["year,count", "2020,1015"], "deaths.csv": [...files["deaths.csv"], times(12, "2020,0")] };
  expect(await between(files, changes)).toContain("Population, age under 1, Total, 2020: 980 to 983");
  const given = (infants) => ({ "population.csv": population([`2020,0,${infants}`, "2020,1 to 4,4000"]) });
  expect(await between({ ...files, ...given(980) }, given(983))).toEqual([]);
});

test("a public build warns once, and its audit lists the figures for as long as there are any", async () => {
  const folder = project(TOWN);
  const publish = async () => (await build(folder, { public: true, formats: ["csv"], cache: false })).findings;
  const listing = join(folder, "disclosure-audit/revisions.csv");
  await publish();
  await approve(folder, { by: "Registrar" });
  await publish();
  expect(await publish()).toEqual([]);

  writeFileSync(join(folder, "deaths.csv"), deaths(203).join("\n"));
  expect((await publish()).map(({ message }) => message)).toEqual([
    expect.stringMatching(/^Since published\/001, .*\(300 to 303\).* disclosure-audit\/revisions\.csv lists them/),
  ]);
  expect(readFileSync(listing, "utf8")).toContain('published/001,"Resident deaths, Alder, 2020",200,203');

  writeFileSync(join(folder, "deaths.csv"), deaths(230).join("\n"));
  expect(await publish()).toEqual([]);
  expect(existsSync(listing)).toBe(false);
});
