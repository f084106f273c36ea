import { gzipSync } from "node:zlib";
import Papa from "papaparse";
import { workbook } from "./support.js";

const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");
const parts = (date) => date.split("-").map(Number);
const plain = (value) => value;
const byDate = (write) => (date) => write(...parts(date), date);

const DATES = [
  plain,
  (date) => `${date} 23:59:00`,
  (date) => date.replaceAll("-", ""),
  byDate((y, m, d) => `${m}/${d}/${y}`),
  byDate((y, m, d) => `${d}/${m}/${y} 0:00`),
  byDate((y, m, d, date) => `${date.slice(8)}${MONTHS[m - 1].toUpperCase()}${y}`),
  byDate((y, m, d) => `${MONTHS[m - 1]} ${d}, ${y}`),
  byDate((y, m, d) => Date.UTC(y, m - 1, d) / 86_400_000 + 25_569),
];
const grouped = (sign) => (count) => count.toLocaleString("en-US").replaceAll(",", sign);
const NUMBERS = [plain, grouped(","), grouped("\u00a0"), (count) => `${count}.0`];
const AGES = [
  plain,
  (age) => age.replace(" to ", "-").replace(/^0$/, "<1"),
  (age) => (age === "0" ? "Under 1 year" : age.endsWith("+") ? `${age.slice(0, -1)} years and over` : `${age} years`),
  (age) => ({ "1 to 4": "4-Jan", "5 to 14": "14-May" })[age] ?? age,
];
const LOOSE_AREAS = [
  plain,
  (area) => area.toUpperCase(),
  (area) => `${area} County`,
  (area) => area.normalize("NFD").replace(/\p{M}/gu, ""),
];

/** For each column, the headers and the ways of writing its values that mean the same. */
const FORMS = (kind) => ({
  year: [["year", "Year", "YEAR "], [plain]],
  date: [["date", kind === "births" ? "Date of Birth" : "Date of Death", "EVENT_DATE"], DATES],
  birth_date: [["birth_date", "Date of Birth", "DOB"], DATES],
  area: [
    ["area", "County", kind === "marriages" ? "County of Marriage" : "County of Residence"],
    kind === "population" ? [plain] : LOOSE_AREAS,
  ],
  area_recorded: [["area_recorded", "County of Occurrence"], LOOSE_AREAS],
  sex: [
    ["sex", "Gender"],
    [plain, (sex) => sex[0].toUpperCase(), (sex) => sex.toUpperCase()],
  ],
  age: [["age", "Age Group"], AGES],
  cause: [
    ["cause", "ICD-10", "Underlying Cause"],
    [plain, (code) => code.replace(".", ""), (code) => code.toLowerCase()],
  ],
  mother_age: [
    ["mother_age", "Mother's Age"],
    [plain, (age) => (age === "" ? 99 : age)],
  ],
  birth_weight: [
    ["birth_weight", "Birth Weight (grams)"],
    [plain, (grams) => (grams === "" ? 9999 : grouped(",")(grams))],
  ],
  count: [["count", "Marriages", "Number of marriages"], NUMBERS],
  population: [["population", "Population"], NUMBERS],
});

/** A count table with one column's labels across the top, and a column of totals. */
function widened(header, rows, place) {
  const across = [...new Set(rows.map((row) => row[place]))];
  const stub = (row) => row.slice(0, -1).toSpliced(place, 1);
  const groups = new Map();
  for (const row of rows) groups.set(stub(row).join(), [...(groups.get(stub(row).join()) ?? []), row]);
  const body = [...groups.values()].map((group) => [
    ...stub(group[0]),
    ...group.map((row) => row.at(-1)),
    group.reduce((sum, row) => sum + row.at(-1), 0),
  ]);
  return { names: stub(header), across, body };
}

/** A clean table, saved in a random mix of forms. `pick` chooses one item of a list. */
export async function resave(kind, [header, ...rows], pick) {
  const forms = FORMS(kind);
  const maybe = () => pick([false, true]);
  const counts = ["count", "population"].includes(header.at(-1));
  // A file writes all its dates one way.
  const dates = pick(DATES);
  const writers = Object.fromEntries(header.map((name) => [name, name.endsWith("date") ? dates : pick(forms[name][1])]));
  const turned = counts ? pick([undefined, ...header.filter((name) => ["year", "sex", "age"].includes(name))]) : undefined;
  const { names, across, body } = turned ? widened(header, rows, header.indexOf(turned)) : { names: header, body: rows };
  const top = [...names.map((name) => pick(forms[name][0])), ...(turned ? [...across.map(writers[turned]), "Total"] : [])];
  let table = body.map((row) => row.map((value, i) => writers[names[i] ?? header.at(-1)](value)));
  const labels = turned ? names.length : names.length - 1;
  if (counts && maybe()) {
    const sameStart = (row, above, i) => above && i < labels - 1 && row.slice(0, i + 1).join() === above.slice(0, i + 1).join();
    table = table.map((row, at, all) => row.map((value, i) => (sameStart(row, all[at - 1], i) ? "" : value)));
  }
  if (counts && maybe())
    table.push(top.map((_, i) => (i === 0 ? "Total" : i < labels ? "" : body.reduce((sum, row) => sum + row[i], 0))));
  if (maybe()) table.splice(3, 0, []);
  table = [
    ...(maybe() ? [[`Table 1. ${kind}, all counties`], []] : []),
    top,
    ...table,
    ...(maybe() ? [[], ["Source: Office of Vital Records, 2021"]] : []),
  ];
  if (maybe()) table = table.map((row) => Array.from({ length: top.length + 2 }, (_, i) => row[i] ?? ""));

  const container = pick(["csv", "csv", "csv.gz", "txt", "xlsx", "xls"]);
  const name = `${pick([kind, kind.toUpperCase(), `${kind}/final`])}.${container}`;
  if (container === "xlsx") return [name, await workbook({ Sheet1: table })];
  const delimiter = pick([",", ";", "\t", "|"]);
  const text =
    container === "xls"
      ? `<table>${table.map((row) => `<tr>${row.map((cell) => `<td>${cell}</td>`).join("")}</tr>`).join("\n")}</table>`
      : (maybe() ? `sep=${delimiter}\n` : "") +
        Papa.unparse(table, { delimiter, newline: pick(["\n", "\r\n", "\r"]), quotes: maybe() });
  const bytes = pick([
    Buffer.from(text),
    Buffer.from(`\uFEFF${text}`),
    Buffer.from(`\uFEFF${text}`, "utf16le"),
    Buffer.from(text, "latin1"),
  ]);
  return [name, container === "csv.gz" ? gzipSync(bytes) : bytes];
}
