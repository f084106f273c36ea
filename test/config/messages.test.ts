import { expect, test } from "vitest";
import { loadConfig } from "../../src/config/load.js";
import { project } from "../support/project.js";

const SOURCE = "sources:\n  - kind: deaths\n    file: deaths.csv\n";

test.each([
  ["year: twenty", '"year" cannot be "twenty"'],
  ["year: “2023”", "curly quotes"],
  ["confidence: 5", '"confidence" cannot be "5"'],
  ["title: a\ntitle: b", '"title" is set twice'],
  [`${SOURCE}    columns: { DOD: date }`, '"date: DOD"'],
  [`${SOURCE}where: { sex: M }`, 'belongs to a file under "sources"'],
])("a slip in report.yaml is named as it was written: %j", (text, message) => {
  expect(() => loadConfig(project({ "report.yaml": text }))).toThrow(message);
});
