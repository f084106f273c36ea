import { createHash } from "node:crypto";
import type { Report } from "../report/model.js";
import { isTrend } from "../measures/catalog/index.js";
import { ALL } from "../model/dimension.js";

/** One version covers all the stored files. docs/formats.md says what may change without raising it. */
export const FORMAT_VERSION = 2;

/** A report that declares nothing stays in format 1, so that its files are as they always were. */
export function formatOf({ schema, cells }: Pick<Report, "schema" | "cells">): number {
  const { datasets, measures } = schema.declared;
  if (datasets.length + measures.length > 0 || schema.dimensions.some(({ declared }) => declared)) return 2;
  for (const { key } of cells.values()) if (key.of !== ALL && !isTrend(key)) return 2;
  return 1;
}

export const RESULTS = "results.csv";
export const MANIFEST = "manifest.json";
export const LAYOUT = "layout.json";
export const WORKINGS = "workings.csv";
export const WORKSHEETS = "worksheets.json";
export const INPUT_COUNTS = "input-counts.json";
export const SENTENCES = "sentences.json";
export const RELEASE = "release.json";
export const ERRATA = "errata.csv";

/** SHA-256 of a text with Unix line ends, so that it is the same after git has converted them on Windows. */
export function textHash(text: string): string {
  return createHash("sha256")
    .update(text.includes("\r") ? text.replace(/\r+\n/g, "\n") : text)
    .digest("hex");
}

/** JSON with a line for each property, and for each item of a property that is a list: small, and still fit for a text editor. */
export function jsonLines(data: Readonly<Record<string, unknown>>): string {
  const properties = Object.entries(data).map(([name, value]) => {
    const text = Array.isArray(value) ? `[\n${value.map((item) => JSON.stringify(item)).join(",\n")}\n]` : JSON.stringify(value);
    return `"${name}": ${text}`;
  });
  return `{\n${properties.join(",\n")}\n}\n`;
}
