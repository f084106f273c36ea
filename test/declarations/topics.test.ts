import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { topicIds } from "../../src/config/topics.js";
import { compiled, times } from "../support/project.js";

const POPULATION = ["year,population", "2019,10000"];
const PAID = ["year,payer,Method of delivery", times(30, "2019,Medicaid,Cesarean"), times(70, "2019,Private insurance,Vaginal")];
const files = (yaml, births = PAID, more = {}) => ({
  "population.csv": POPULATION,
  "births.csv": births,
  "report.yaml": yaml,
  ...more,
});
const declaredKeys = ({ report }) => report.schema.keyColumns.slice(report.schema.keyColumns.indexOf("of") + 1);

test("the eight topics ship, and two that share a dimension declare it alike", () => {
  expect(topicIds()).toEqual([
    "prenatal-care",
    "delivery",
    "parents",
    "months",
    "circumstances",
    "drugs",
    "linked-infant",
    "spouses",
  ]);
  const topics = topicIds().map((id) => parse(readFileSync(new URL(`../../data/topics/${id}.yaml`, import.meta.url), "utf8")));
  const dimensions = topics.flatMap((topic) => Object.entries(topic.dimensions ?? {}));
  for (const [id, declaration] of dimensions) expect(declaration, id).toEqual(dimensions.find(([other]) => other === id)[1]);
  expect(topics.filter(({ tables }) => !tables.some(({ chart }) => chart))).toEqual([]);
});

test("no column reaches the report unasked", async () => {
  expect(declaredKeys(await compiled(files("")))).toEqual([]);
});

test("all is whatever the files can feed, and the closing note has what a fed topic lacks", async () => {
  const result = await compiled(files("topics: all"));
  expect(declaredKeys(result)).toEqual(["delivery_method", "payer"]);
  expect(["percent-medicaid", "percent-cesarean"].map((id) => result.cell(id).value)).toEqual([30, 30]);
  const needs = result.report.omitted.map((each) => each.needs).join();
  expect(needs).toContain("an attendant column in the births");
  expect(needs).not.toContain("prenatal");
  expect(result.findings).toEqual([]);
});

test("with nothing to feed, all changes no figure", async () => {
  const births = ["year,mother_age,birth_weight", times(30, "2019,20-24,3000"), times(30, "2019,25-29,2000")];
  const [plain, all] = [await compiled(files("", births)), await compiled(files("topics: all", births))];
  expect([...all.report.cells.keys()]).toEqual([...plain.report.cells.keys()]);
  expect(declaredKeys(all)).toEqual([]);
});

test("a topic that is named and cannot be fed gets a warning", async () => {
  const { findings } = await compiled(files("topics:\n  - delivery\n  - prenatal-care"));
  expect(findings).toMatchObject([
    { line: 3, message: expect.stringContaining("no column is read as prenatal_care in the births") },
  ]);
});

test("NCHS's codes hold under its own header, and a registry's numbers are not guessed at", async () => {
  const under = (header) => compiled(files("topics: delivery", [`year,${header}`, times(30, "2019,1"), times(70, "2019,2")]));
  expect((await under("PAY")).cell("percent-medicaid").value).toBe(30);
  const { cell, warnings } = await under("payer");
  expect(cell("percent-medicaid")).toBeUndefined();
  expect(warnings).toContain("payer: { codes: { payer: { NAME: [1, 2] } } }");
});

test("codes that meant something else in earlier years are not read for those", async () => {
  const deaths = ["year,placdth", times(30, "2002,4"), times(30, "2003,4")];
  const population = ["year,population", "2002,10000", "2003,10000"];
  const { cell, warnings } = await compiled({
    "population.csv": population,
    "deaths.csv": deaths,
    "report.yaml": "topics: circumstances",
  });
  expect(["2002", "2003"].map((period) => cell("percent-died-at-home", { period })?.value)).toEqual([undefined, 100]);
  expect(warnings).toContain("had other codes before 2003");
});

test("report.yaml replaces a topic's measure and table by their ids", async () => {
  const yaml = `topics: delivery
measures: { percent-medicaid: { numerator: { of: births, where: { payer: Medicaid } }, denominator: births, per: 1000 } }
tables: [{ id: births-by-payer, title: Who paid, measures: births, rows: payer }]`;
  const { cell, table } = await compiled(files(yaml));
  expect(cell("percent-medicaid").value).toBe(300);
  expect(table("births-by-payer").title).toMatch(/^Who paid/);
});

test("an infant's birth weight and mother's age are judged among infants, and go over the births' own", async () => {
  const births = ["year,Age of mother,birth_weight", times(200, "2019,18,1200"), times(800, "2019,31,3200")];
  const deaths = [
    "year,age,birth_weight,mother_age",
    times(20, "2019,0,1200,18"),
    times(4, "2019,0,3200,31"),
    times(500, "2019,80,,"),
  ];
  const { cell, findings } = await compiled(files("topics: linked-infant", births, { "deaths.csv": deaths }));
  expect(cell("infant-mortality-rate", { birth_weight: "1000 to 1499" })).toMatchObject({ value: 100, status: "ok" });
  expect(cell("infant-mortality-rate", { maternal_age: "30 to 34" }).value).toBe(5);
  expect(findings.filter(({ message }) => message.startsWith("Unknown"))).toEqual([]);
});

test("age groups do not feed a mean age, and the report says so", async () => {
  const grouped = ["year,mother_age,births", "2019,15-24,40", "2019,25-34,50", "2019,35-44,10"];
  const { findings } = await compiled(files("topics: parents", grouped));
  expect(findings.map(({ message }) => message).join()).toMatch(/"parents" has no table.*ungrouped age.* in the births/);
  const smoking = ["year,mother_age,smoking,births", "2019,15-24,Smoked,40", "2019,25-34,Did not smoke,60"];
  const { report } = await compiled(files("topics: parents", smoking));
  expect(report.omitted).toContainEqual({ what: "Mean age of mother", needs: "the mother's age, not in groups" });
});
