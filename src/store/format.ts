import { createHash } from "node:crypto";

/** One version covers all the stored files. docs/formats.md says what may change without raising it. */
export const FORMAT_VERSION = 1;

export const RESULTS = "results.csv";
export const MANIFEST = "manifest.json";
export const LAYOUT = "layout.json";
export const WORKINGS = "workings.csv";
export const WORKSHEETS = "worksheets.json";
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
