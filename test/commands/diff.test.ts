import { cpSync, existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import Papa from "papaparse";
import { beforeAll, describe, expect, test } from "vitest";
import { build } from "../../src/commands/build.js";
import { diff } from "../../src/commands/diff.js";
import { rounds } from "../support/rounds.js";
import { add, built, county, edited, HEART, readCsv, run, scratch, write } from "../support/testland.js";

const updated = edited((data) => {
  add(data.deaths, { area: "Alder", age: "85+", cause: HEART }, 20);
  add(data.population, { area: "Alder" }, 100);
});
let before: string;
let after: string;
beforeAll(async () => {
  [before, after] = [await built(county()), await built(updated)];
});

function copyOf(folder: string): string {
  const copy = scratch();
  cpSync(folder, copy, { recursive: true });
  return copy;
}

const keyOf = (row: Record<string, string>, firstOther: string) =>
  Object.values(row).slice(0, Object.keys(row).indexOf(firstOther)).join("|");

/** Key -> what a reader sees of it, straight from results.csv. */
function printed(out: string): Map<string, string> {
  return new Map(
    readCsv(join(out, "results.csv")).map((row) => {
      const decimals = row.display!.split(".")[1]?.length ?? 0;
      const limits = [row.lower, row.upper].map(
        (limit) => limit && Math.round(Number((Number(limit) * 10 ** decimals).toPrecision(12))) + 0,
      );
      return [keyOf(row, "numerator"), [row.display, row.status, ...limits].join()];
    }),
  );
}

test("whatever is changed in the inputs, the figures listed are exactly those that differ, and only for what was changed", async () => {
  const edit = fc.record({
    kind: fc.constantFrom("deaths", "deaths", "births", "population"),
    row: fc.nat(),
    amount: fc.integer({ min: -30, max: 60 }),
    cause: fc.option(fc.constantFrom("X42", "E11.9", "V89.2"), { nil: undefined }),
  });
  const setting = fc.constantFrom(
    "",
    "",
    "",
    "confidence: 99",
    "standard: segi",
    "method: nchs",
    "pool: 2",
    "years: 2",
    "profiles: false",
  );
  const old = printed(before);
  await fc.assert(
    fc.asyncProperty(fc.array(edit, { maxLength: 6, size: "max" }), setting, async (edits, line) => {
      const out = await built(
        edited((data) => {
          for (const { kind, row: at, amount, cause } of edits) {
            const [row, column] = [data[kind].at(-1 - (at % data[kind].length))!, kind === "population" ? kind : "count"];
            if (kind === "deaths" && cause) data.deaths.push({ ...row, cause, count: Math.abs(amount) });
            else row[column] = Math.max(0, Number(row[column]) + amount);
          }
          data.settings += line;
        }),
      );
      const next = printed(out);
      const expected = [...new Set([...old.keys(), ...next.keys()])].filter((key) => old.get(key) !== next.get(key));
      const folder = scratch();
      await diff(before, out, { out: folder });
      const listed = readCsv(join(folder, "changes.csv"));
      expect(listed.map((row) => keyOf(row, "old")).sort()).toEqual(expected.sort());
      const allowed = [...edits.map(({ kind }) => (kind === "population" ? kind : "events")), line && "method"];
      for (const row of listed) {
        const key = keyOf(row, "old");
        if (old.has(key) && next.has(key)) expect(allowed).toEqual(expect.arrayContaining(row.reason!.split("+")));
        else expect(row.reason).toBe(old.has(key) ? "removed" : "added");
      }
      // The line that a build prints comes by a shorter road, and must agree.
      const again = await build(join(out, ".."), { formats: ["csv"], out: copyOf(before) });
      expect(again.changed).toBe(expected.length);
    }),
    { seed: 1854, numRuns: rounds(6, 20) },
  );
});

describe("the command", () => {
  test("exits 0 for no changes, and 1 for some with a summary and both files", async () => {
    const out = scratch();
    expect(await run("diff", before, copyOf(before), "--out", out)).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/^No changes/),
    });
    expect(readCsv(join(out, "changes.csv"))).toEqual([]);
    const { status, stdout } = await run("diff", before, after, "--out", out);
    expect(status).toBe(1);
    expect(stdout).toContain("300 -> 320 (events)");
    expect(stdout).toContain("population.csv changed");
    const rows = readCsv(join(out, "changes.csv"));
    const keys = Object.keys(readCsv(join(before, "results.csv"))[0]!).slice(0, -8);
    expect(Object.keys(rows[0]!).slice(0, keys.length + 4)).toEqual([...keys, "old", "new", "change", "reason"]);
    expect(rows.find((row) => row.measure === "crude-death-rate" && row.area === "Alder" && row.period === "2020")).toMatchObject(
      {
        old: "5.6",
        new: "6.1",
        change: "0.5",
        reason: "events+population",
        from_events: "1.0606",
        from_population: "-0.5556",
      },
    );
    expect(existsSync(join(out, "review.html"))).toBe(true);
  });

  test("points from a project folder to its output, and names a folder that is not there", async () => {
    expect(await run("diff", join(before, ".."), after)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(`Did you mean "${before}"?`),
    });
    expect(await run("diff", before, "nowhere")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('no folder "nowhere"'),
    });
  });
});

describe("files that a spreadsheet has saved", () => {
  /** Numbers lose their trailing zeros and all but ten digits, rows are sorted, and the text is in the Windows code page. */
  function resave(folder: string, file: string, delimiter: string): void {
    const [header, ...rows] = Papa.parse<string[]>(readFileSync(join(folder, file), "utf8"), { skipEmptyLines: true }).data;
    const number = (field: string) => (/^-?[\d.]+$/.test(field) ? String(Number(Number(field).toPrecision(10))) : field);
    const local = (field: string) => (delimiter === ";" && /^-?\d+\.\d+$/.test(field) ? field.replace(".", ",") : field);
    const saved = rows.map((row) => row.map(number).map(local)).sort();
    writeFileSync(join(folder, file), Buffer.from(Papa.unparse([header!, ...saved], { delimiter }), "latin1"));
  }
  const renamed = (data: ReturnType<typeof county>) => {
    for (const row of [...data.deaths, ...data.births, ...data.population])
      row.area = { Birch: "Doña Ana", Cedar: "01001" }[row.area!] ?? row.area!;
  };

  test.each([",", ";"])("give the same changes and reasons, with a warning (%s)", async (delimiter) => {
    const [old, next] = [await built(edited(renamed)), await built(edited(renamed, updated))];
    const saved = copyOf(old);
    for (const file of ["results.csv", "workings.csv"]) resave(saved, file, delimiter);
    const brief = ({ changes }: Awaited<ReturnType<typeof diff>>) => changes.map((change) => ({ ...change, shares: undefined }));
    const result = await diff(saved, next);
    expect(brief(result)).toEqual(brief(await diff(old, next)));
    expect(result.findings[0]!.message).toContain("saved by another program");
    expect((await build(join(old, ".."), { formats: ["csv"], out: saved })).changed).toBe(0);
  });

  test.each([
    [
      "a number",
      (text: string) => text.replace(/,54000,/, ",lots,"),
      /results\.csv, line \d+: .*"lots" in the column numerator is not a number/,
    ],
    ["a column", (text: string) => text.replace("display", "shown"), /line 1: .*no column "display"/],
    ["the end", (text: string) => text.slice(0, text.lastIndexOf(",") - 9), /line \d+: .*the row has \d+ fields/],
  ])("are refused when %s is lost", async (_, spoil, message) => {
    const copy = copyOf(before);
    writeFileSync(join(copy, "results.csv"), spoil(readFileSync(join(copy, "results.csv"), "utf8")));
    await expect(diff(copy, after)).rejects.toThrow(message);
  });

  test("are said to have lost rows, when they have", async () => {
    const copy = copyOf(before);
    writeFileSync(
      join(copy, "results.csv"),
      readFileSync(join(copy, "results.csv"), "utf8").split("\n").slice(0, 200).join("\n"),
    );
    expect((await diff(copy, before)).findings[0]!.message).toMatch(/has 199 figures, and was built with [\d,]+/);
  });

  test("do not stop the next build", async () => {
    const copy = copyOf(before);
    rmSync(join(copy, "results.csv"));
    expect((await build(write(county()), { formats: ["csv"], out: copy })).changed).toBeUndefined();
  });
});

describe("public editions", () => {
  let [old, next] = ["", ""];
  beforeAll(async () => {
    [old, next] = [await built(county(), { public: true }), await built(updated, { public: true })];
  });

  test("have no workings, and no hash or row count by which to test a guess", () => {
    expect(["workings.csv", "worksheets.json"].filter((file) => existsSync(join(old, file)))).toEqual([]);
    const inputsOf = (out: string) => JSON.parse(readFileSync(join(out, "manifest.json"), "utf8")).inputs;
    expect(inputsOf(old).flatMap(Object.keys)).not.toEqual(expect.arrayContaining([expect.stringMatching(/hash|rows|counted/)]));
    expect(inputsOf(before)).toContainEqual(
      expect.objectContaining({ name: "births.csv", rows: 9, hash: expect.stringMatching(/^[0-9a-f]{64}$/) }),
    );
  });

  test("are compared by their totals, and say so", async () => {
    const { changes, findings } = await diff(old, next);
    const reason = (measure: string) =>
      changes.find(({ key }) => key.measure === measure && key.area === "Alder" && key.period === "2020")!.reason;
    expect(["deaths", "crude-birth-rate", "crude-death-rate"].map(reason)).toEqual(["events", "population", "events+population"]);
    expect(reason("age-adjusted-death-rate")).toBe("events+population");
    expect(findings[0]!.message).toContain("no workings");
  });

  test("put a derived population, and the rates on it, down to the births that moved it", async () => {
    const { changes } = await diff(
      old,
      await built(
        edited((data) => add(data.births, { area: "Alder" }, 40)),
        { public: true },
      ),
    );
    expect(changes.map(({ key }) => key.measure)).toContain("age-adjusted-death-rate");
    // Each edition chooses for itself which rankings to leave out.
    const moved = changes.filter(({ reason }) => reason !== "added" && reason !== "removed");
    expect(new Set(moved.map(({ reason }) => reason))).toEqual(new Set(["events"]));
  });

  test("never receive a review", async () => {
    await expect(diff(before, after, { out: join(old, "review") })).rejects.toThrow("inside a public edition");
  });
});
