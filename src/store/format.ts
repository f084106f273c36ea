import { createHash } from "node:crypto";
import type { Report } from "../report/model.js";
import { isTrend } from "../measures/catalog/index.js";
import { ALL } from "../model/dimension.js";
import { asString, type FileText, TextBytes } from "./text-bytes.js";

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

/** The files of an output folder that are meant for people, but for those in tables/. */
export const FOR_READERS = /^(report(-\d+)?\.(pdf|html|docx)|tables\.xlsx|results\.csv|errata\.csv)$/;

/** SHA-256 of a text with Unix line ends, so that it is the same after git has converted them on Windows. */
export function textHash(text: FileText): string {
  const hash = createHash("sha256");
  const parts = typeof text === "string" ? [text] : text;
  if (parts.some((part) => part.includes("\r"))) hash.update(asString(text).replace(/\r+\n/g, "\n"));
  else for (const part of parts) hash.update(part);
  return hash.digest("hex");
}

/**
 * JSON with a line for each property, and for each item of a property that is a list: small, and still fit for a text editor.
 * A long list may be any iterable, so that its items need not all exist at once.
 */
export function jsonLines(data: Readonly<Record<string, unknown>>): FileText {
  const text = new TextBytes();
  let before = "{\n";
  for (const [name, value] of Object.entries(data)) {
    text.add(`${before}"${name}": `);
    before = ",\n";
    if (typeof value === "object" && value !== null && Symbol.iterator in value) {
      let comma = "";
      text.add("[\n");
      for (const item of value as Iterable<unknown>) {
        text.add(comma + JSON.stringify(item));
        comma = ",\n";
      }
      text.add("\n]");
    } else text.add(JSON.stringify(value));
  }
  text.add("\n}\n");
  return text.finish();
}

/** `items.map(change)`, an item at a time. */
export function* oneByOne<T, U>(items: Iterable<T>, change: (item: T, at: number) => U): Iterable<U> {
  let at = 0;
  for (const item of items) yield change(item, at++);
}
