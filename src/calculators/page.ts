import { existsSync, readFileSync, statSync } from "node:fs";
import Handlebars from "handlebars";
import { VitalbookError } from "../base/finding.js";
import { packagePath, VERSION } from "../base/package.js";
import { DEFAULT_COLOR } from "../config/config.js";
import { writeAtomically, writeFailure } from "../io/files.js";
import { STANDARD_NAMES } from "../model/reference.js";
import { baseStyle } from "../render/html/style.js";
import { standardGroupings } from "./standards.js";

const SIGNATURE = '<meta name="generator" content="vitalbook calculators';

/** The four calculators as one HTML file, with its fonts, styles and code inside it. */
function calculatorsPage(): string {
  const read = (path: string): string => readFileSync(packagePath(path), "utf8");
  const standards = Object.fromEntries(STANDARD_NAMES.map((name) => [name, standardGroupings(name)]));
  const template = read("templates/calculators.html");
  return Handlebars.compile(template, { strict: true })({
    version: VERSION,
    style: baseStyle(DEFAULT_COLOR, template) + read("templates/calculators.css"),
    script: read("dist/calculators/browser.bundle.js"),
    standards: STANDARD_NAMES.map((name) => ({ name, title: standards[name]![0]!.name })),
    standardsJson: JSON.stringify(standards),
  });
}

/** Writes the page atomically. The only file that it will overwrite is an earlier calculators page. */
export function writePage(path: string): void {
  const page = calculatorsPage();
  try {
    const found = existsSync(path) ? statSync(path) : undefined;
    if (/(^|[\\/])$/.test(path) || (found && !found.isFile())) {
      throw new VitalbookError(`"${path}" is not the name of a file. Give --out one, such as calculators.html.`);
    }
    if (found?.size && !readFileSync(path).includes(SIGNATURE)) {
      throw new VitalbookError(`"${path}" exists, and is not a calculators page. Remove it, or give --out another name.`);
    }
    writeAtomically(path, page);
  } catch (error) {
    throw writeFailure(error, path);
  }
}
