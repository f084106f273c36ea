import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { unzipSync } from "fflate";
import { extractText } from "unpdf";
import { beforeAll, expect, test } from "vitest";
import { build } from "../../src/commands/build.js";
import { ELEVEN_AGES, project, times } from "../support/project.js";

const PEOPLE = { Ash: 811, Box: 9127, Elm: 23_000 };

/** Ash has a few of each kind of event, and Box, the next smallest, has the rest of a fixed total. */
function county(few) {
  const split = (total, line) => [times(few, line("Ash")), times(total - few, line("Box"))];
  const ages = ["0 to 4", ...ELEVEN_AGES.slice(2)];
  return project({
    "report.yaml": "chapters: [births, deaths, marriages]",
    "population.csv": [
      "year,area,age,population",
      ...Object.entries(PEOPLE).map(([area, people]) => ages.map((age) => `2019,${area},${age},${people}`)),
    ],
    "births.csv": ["year,area,birth_weight", split(1744, (area) => `2019,${area},3300`), times(2500, "2019,Elm,3300")],
    "deaths.csv": [
      "year,area,cause",
      split(1376, (area) => `2019,${area},I219`),
      times(2100, "2019,Elm,I219"),
      times(few, "2019,Elm,X700"),
      times(11 - few, "2019,Elm,J449"),
    ],
    "marriages.csv": ["year,area,count", `2019,Ash,${few}`, `2019,Box,${1593 - few}`, "2019,Elm,1900"],
  });
}

async function built(folder, options) {
  const { out } = await build(folder, { cache: false, ...options });
  const names = readdirSync(out, { recursive: true }).filter((name) => statSync(join(out, name)).isFile());
  return new Map(names.sort().map((name) => [name, readFileSync(join(out, name))]));
}

/** All that a reader could get out of a file, with downloads unpacked, and without fonts or the coordinates of drawings. */
async function textOf(name, bytes) {
  if (name.endsWith(".pdf")) return (await extractText(new Uint8Array(bytes), { mergePages: true })).text;
  if (name.endsWith(".xlsx"))
    return Object.values(unzipSync(bytes))
      .map((part) => Buffer.from(part).toString())
      .join("\n");
  return bytes
    .toString()
    .replace(/data:text\/csv([^,]*),([^"]*)/g, (_, how, data) =>
      how.includes("base64") ? Buffer.from(data, "base64").toString() : decodeURIComponent(data),
    )
    .replace(/base64,[\w+/=]+| (d|transform|[cr]?[xy][12]?|width|height)="[^"]*"/g, " ");
}

/** With 7 in Ash: Box's births, deaths and marriages, and Box's deaths per 100,000 from heart disease, 1,369 / 91,270. */
const HIDDEN = /(?<![\w.])(1,?737|1,?369|1,?586|1,?499\.9)(?![\w])/;

async function filesThatTell(files) {
  const texts = await Promise.all([...files].map(async ([name, bytes]) => [name, await textOf(name, bytes)]));
  return texts.flatMap(([name, text]) => (HIDDEN.test(text) ? [name] : []));
}

let edition;
beforeAll(async () => {
  edition = await built(county(7), { public: true });
});

test("no file of a public edition holds a hidden number, though the same search finds them in an internal build", async () => {
  expect(await filesThatTell(edition)).toEqual([]);
  const internal = await filesThatTell(await built(county(7)));
  expect(internal).toEqual(expect.arrayContaining(["report.html", "report.pdf", "results.csv", "tables.xlsx"]));
});

test("every public file is the same, byte for byte, when only the hidden counts differ", async () => {
  const other = await built(county(4), { public: true });
  expect([...other.keys()]).toEqual([...edition.keys()]);
  expect([...edition].filter(([name, bytes]) => !bytes.equals(other.get(name))).map(([name]) => name)).toEqual([]);
  expect([...edition.keys()]).toEqual(expect.arrayContaining(["report.html", "report.pdf", "tables.xlsx", "manifest.json"]));
});
