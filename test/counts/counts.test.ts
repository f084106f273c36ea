import { describe, expect, test } from "vitest";
import { bandsFrom, INFANT } from "../../src/model/band.js";
import { Schema } from "../../src/model/schema.js";
import { SCHEMA } from "../support/schema.js";
import { counted, tally } from "./support.js";

const declared = (id, more = {}) => ({
  id,
  kind: "categories",
  datasets: ["births", "deaths", "population"],
  title: `${id} title`,
  ...more,
});
const FLAGS = Array.from({ length: 40 }, (_, i) => `flag${i}`);
const schema = new Schema([
  ...SCHEMA.dimensions,
  ...FLAGS.map((id) => declared(id, { categories: ["yes", "no"] })),
  declared("shift", { categories: ["Day", "Evening", "Night"] }),
  declared("payer"),
  declared("visits", { kind: "bands", bands: bandsFrom([0, 5, 10]) }),
]);
const table = (kind, header, ...rows) => tally(kind, header, rows, { schema });
const project = (...tallies) => counted(tallies, schema);

test("a count is the same one however its filter is ordered, and a band by whichever object", () => {
  const { counts } = project(
    table("births", "year,shift,visits,count", "2019,Day,0 to 4,7", "2019,Day,5+,11", "2019,Night,5+,13"),
  );
  const period = { from: 2019, to: 2019 };
  const first = counts.count("births", { period, visits: { from: 5, to: Infinity }, shift: "Day" });
  expect(first.value).toBe(11);
  expect(counts.count("births", { shift: "Day", sex: undefined, visits: { from: 5, to: Infinity }, period })).toBe(first);
  expect(first.filter).toEqual({ period, shift: "Day", visits: { from: 5, to: Infinity } });
});

describe("a dimension that declares little more than its id", () => {
  test.each([
    ["shift", "Day", "Night", "Night"],
    ["payer", "Private", "Medicaid", "Medicaid"],
    ["visits", "0 to 4", "5+", { from: 5, to: Infinity }],
  ])("%s is counted", (id, first, second, wanted) => {
    const { count } = project(table("births", id, `${first},70`, `${second},30`, "unknown,2"));
    expect([undefined, wanted, "unknown"].map((value) => count("births", { [id]: value }).value)).toEqual([102, 30, 2]);
  });

  test.each([
    ["shift", "Day"],
    ["payer", "Private"],
    ["visits", { from: 0, to: 5 }],
    ["shift", "unknown"],
  ])("%s %j never gets the total of files that lack it", (id, wanted) => {
    const { count } = project(table("births", "", 100), table("population", "age", "0 to 4,500", "5+,9000"));
    const asked = [count("births", { [id]: wanted }), count("population", { [id]: wanted, age: { from: 0, to: 5 } })];
    expect(asked.map(({ value, reason }) => value ?? reason)).toEqual(["no-column", "no-column"]);
  });

  test("a table that lacks one of its categories is not taken to fall short by its unknowns", () => {
    const short = (...rows) => project(table("births", "", 100), table("births", "shift", ...rows)).count;
    expect(short("Day,50", "Night,20")("births", { shift: "unknown" }).reason).toBe("unknowns-not-listed");
    expect(short("Day,50", "Evening,0", "Night,20")("births", { shift: "unknown" }).value).toBe(30);
  });

  test("its unknowns get a warning under its title", () => {
    expect(project(table("births", "shift", "Day,50", "unknown,50")).warnings()).toMatch(/Unknown shift title: 50 of the 100/);
  });

  test("the under-1 population is shared out over it", () => {
    const people = table("population", "payer,age", "A,0 to 4,100", "A,5+,900", "B,0 to 4,300", "B,5+,900");
    const { count } = project(people, table("births", "", 82), table("deaths", "age", "0,2", "1+,20"));
    expect(count("population", { payer: "A", age: INFANT }).value).toBe((82 - 2) / 4);
  });
});

test("each of 40 fields in one table has its own count", () => {
  const rows = FLAGS.map((_, row) => `${FLAGS.map((_, f) => (f <= row ? "no" : "yes")).join()},1`);
  const { count } = project(table("births", FLAGS.join(), rows));
  expect(FLAGS.map((id) => count("births", { [id]: "no" }).value)).toEqual(FLAGS.map((_, f) => 40 - f));
});

test("a filter on something that is no dimension is refused, even after the total has been asked for", () => {
  const { count } = project(table("births", "", 100));
  expect(count("births").value).toBe(100);
  expect(() => count("births", { education: "College" })).toThrow('"education" is not a dimension');
});
