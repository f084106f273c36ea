import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { approve } from "../../src/commands/approve.js";
import { build } from "../../src/commands/build.js";
import { compile } from "../../src/commands/compile.js";
import { diff } from "../../src/commands/diff.js";
import { review } from "../../src/commands/review.js";
import { approvalOf } from "../../src/review/approval.js";
import { add, type Data, edited as editedFrom, HEART, readCsv, run, scratch, smallCounty, write } from "../support/testland.js";

const by = "State Registrar";
const edited = (edit: (data: Data) => unknown, data = smallCounty()) => editedFrom(edit, data);
const late = (data: Data, amount = 12) => add(data.deaths, { area: "Alder", age: "85+", cause: HEART }, amount);
const reviewed = (folder: string, options = {}) => review(folder, { out: join(folder, "review"), ...options });
const bytesOf = (folder: string) => readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), "utf8")]);

async function release(folder: string, data: Data) {
  await reviewed(write(data, folder));
  return approve(folder, { by });
}

async function approval(folder: string) {
  const { config, report } = await compile(folder);
  return approvalOf(config, report);
}

let approved: string;
beforeAll(async () => release((approved = scratch()), smallCounty()));

function approvedCopy(): string {
  const folder = scratch();
  cpSync(approved, folder, { recursive: true });
  return folder;
}

test("from a draft to a second release with errata, by the commands", async () => {
  const folder = write(smallCounty());
  const page = async () => (
    await run("build", folder, "--format", "html"),
    readFileSync(join(folder, "output/report.html"), "utf8")
  );
  expect(await run("approve", folder, "--by", by)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("nothing to approve yet"),
  });
  expect(await run("review", folder)).toMatchObject({ status: 0, stdout: expect.stringContaining("no release yet") });
  expect(await page()).toContain("Draft");
  expect((await run("approve", folder, "--by", by, "--note", "Final")).stdout).toMatch(/Approved release 1[^]*small counts/);
  expect(await page()).toContain("Release 1");
  expect((await run("review", folder)).status).toBe(0);
  const first = bytesOf(join(folder, "releases/001"));

  write(edited(late), folder);
  expect(await run("approve", folder, "--by", by)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("deaths.csv changed"),
  });
  expect(await run("review", folder)).toMatchObject({ status: 1, stdout: expect.stringContaining("300 -> 312 (events)") });
  expect((await run("approve", folder, "--by", by)).stdout).toContain("errata page");
  expect(await page()).toMatch(/Release 2[^]*Errata/);
  expect(bytesOf(join(folder, "releases/001"))).toEqual(first);
  // Neither the releases nor the review are taken for input.
  expect(await run("build", folder, "--format", "csv")).toMatchObject({ stdout: expect.stringContaining("No figures changed") });
  expect((await run("check", folder)).stderr).not.toMatch(/releases|changes\.csv/);
});

describe("approving", () => {
  test("records who, when and why, in the approver's own time", async () => {
    const folder = write(smallCounty());
    await build(folder, { formats: ["csv"], out: scratch(), public: true });
    await approve(folder, { by, note: "Line one\nline two", now: new Date("2021-07-01T02:30:00Z") });
    expect(await approval(folder)).toEqual({ release: { number: 1, by, date: "2021-06-30", note: "Line one\nline two" } });
    expect(readdirSync(join(folder, "releases"))).toEqual(["001"]);
  });

  test.each([
    ["a setting", (data: Data) => (data.settings += "confidence: 90\n"), "the setting confidence changed"],
    ["the year", (data: Data) => (data.settings += "year: 2019\n"), "the setting year changed"],
    ["a new year's data", (data: Data) => Object.assign(data, smallCounty([2019, 2020, 2021])), "births.csv changed"],
    ["the order of rows", (data: Data) => data.births.reverse(), "births.csv changed"],
  ])("is refused after a change to %s", async (_, edit, message) => {
    const folder = write(edited(edit), approvedCopy());
    await expect(approve(folder, { by: "Deputy" })).rejects.toThrow(message);
    expect(readdirSync(join(folder, "releases"))).toEqual(["001"]);
  });

  test("takes the year that was last built, and review finds that year's release", async () => {
    const folder = approvedCopy();
    await build(folder, { formats: ["csv"], year: 2019 });
    rmSync(join(folder, ".vitalbook"), { recursive: true });
    expect(await approve(folder, { by })).toMatchObject({ number: 2, year: 2019, errata: undefined });
    expect((await reviewed(folder)).against).toMatchObject({ release: { number: 1 }, result: { changed: false } });
    await expect(reviewed(folder, { release: 7 })).rejects.toThrow("There is no release 7. The project has 1 and 2.");
  });

  test("twice stores one release, unless someone else signs", async () => {
    const folder = approvedCopy();
    expect(await approve(folder, { by })).toMatchObject({ number: 1, stored: false });
    expect(await approve(folder, { by: "Deputy" })).toMatchObject({ number: 2, stored: true, errata: undefined });
    await expect(approve(folder, { by: " " })).rejects.toThrow("--by is empty");
  });

  test("leaves a department's own folders under releases alone", async () => {
    const folder = approvedCopy();
    mkdirSync(join(folder, "releases/2019"));
    expect((await release(folder, edited(late))).number).toBe(2);
  });
});

describe("a report's approval", () => {
  test("goes by its figures, not by its files", async () => {
    const same = edited((data) => data.deaths.reverse());
    expect((await approval(write(same, approvedCopy()))).release!.number).toBe(1);
    expect(
      await approval(
        write(
          edited((data) => late(data, 1)),
          approvedCopy(),
        ),
      ),
    ).toEqual({});
  });

  test("has errata that keep earlier corrections, each with the last figure printed before it", async () => {
    const folder = approvedCopy();
    await release(folder, edited(late));
    await release(
      folder,
      edited((data) => (late(data), add(data.births, { area: "Birch" }, 30))),
    );
    const { release: own, errata } = await approval(folder);
    expect([own!.number, errata!.since]).toEqual([3, 1]);
    const entry = (measure: string) =>
      errata!.entries.find(
        ({ key }) => key.measure === measure && Object.values(key).filter((value) => value !== "all").length === 2,
      );
    expect(entry("deaths")).toMatchObject({ old: "300", new: "312", reason: "events" });
    expect(entry("births")).toMatchObject({ old: "606", new: "636" });
    expect(entry("natural-increase")).toMatchObject({ old: "294", new: "324" });
  });

  test("has no errata in a new year", async () => {
    const folder = approvedCopy();
    await release(folder, edited(late, smallCounty([2019, 2020, 2021])));
    expect(await approval(folder)).toMatchObject({ release: { number: 2 }, errata: undefined });
  });
});

test("review warns when the difference between releases is itself a small count", async () => {
  const warningsAfter = async (amount: number, settings = "") => {
    const folder = write(
      edited((data) => (late(data, amount), (data.settings += settings))),
      approvedCopy(),
    );
    const { findings } = (await reviewed(folder)).against!.result;
    return [
      findings.map(({ message }) => message),
      readCsv(join(folder, "review/changes.csv")).some(({ note }) => note!.includes("small count")),
    ];
  };
  expect(await warningsAfter(3)).toEqual([[expect.stringContaining("reveals a small count")], true]);
  expect(await warningsAfter(12)).toEqual([[], false]);
  expect(await warningsAfter(12, "disclosure: 20\n")).toEqual([[expect.stringContaining("less than 20")], true]);
});

describe("a stored release", () => {
  const FILES = [
    "release.json",
    "manifest.json",
    "results.csv",
    "layout.json",
    "workings.csv",
    "worksheets.json",
    "input-counts.json",
    "sentences.json",
  ];
  const alter = (folder: string, file: string, edit: (text: string) => string) => {
    const path = join(folder, "releases/001", file);
    writeFileSync(path, edit(readFileSync(path, "utf8")));
    return folder;
  };

  test("survives git's line ends on Windows", async () => {
    const folder = approvedCopy();
    for (const file of FILES) alter(folder, file, (text) => text.replaceAll("\n", "\r\n"));
    expect((await approval(folder)).release!.number).toBe(1);
    const { changes, findings } = (await reviewed(write(edited(late), folder))).against!.result;
    expect([new Set(changes.map(({ reason }) => reason)), findings]).toEqual([new Set(["events"]), []]);
  });

  test.each(FILES)("with %s edited, cut short or missing is called damaged", async (file) => {
    const message = new RegExp(`releases/001/${file}: This release is damaged.*Restore`);
    await expect(reviewed(alter(approvedCopy(), file, (text) => text.replace("20", "21")))).rejects.toThrow(message);
    const folder = alter(approvedCopy(), file, (text) => text.slice(0, text.length / 2));
    await expect(reviewed(folder)).rejects.toThrow(message);
    rmSync(join(folder, "releases/001", file));
    await expect(reviewed(folder)).rejects.toThrow(message);
  });

  test.each(["release.json", "manifest.json"])("with a newer %s asks for a newer vitalbook", async (file) => {
    const folder = alter(approvedCopy(), file, (text) => text.replace('"format_version": 1', '"format_version": 3'));
    for (const command of [["review"], ["build", "--format", "csv"], ["approve", "--by", "Deputy"]]) {
      expect(await run(...command, folder)).toMatchObject({
        status: 2,
        stderr: expect.stringMatching(/format 3.*Upgrade vitalbook/),
      });
    }
  });

  test("can be compared with an output folder, and is never written to", async () => {
    const folder = write(edited(late), approvedCopy());
    const [stored, { out }] = [join(folder, "releases/001"), await build(folder, { formats: ["csv"] })];
    expect((await diff(stored, out)).changes.length).toBe((await reviewed(folder)).against!.result.changes.length);
    await expect(diff(stored, out, { out: stored })).rejects.toThrow("never changed");
    expect(existsSync(join(stored, "review.html"))).toBe(false);
  });
});
