import { readdirSync } from "node:fs";
import { isFolder } from "../io/files.js";

/** The templates, stylesheets and scripts under a folder. An approval must cover the very files that the report is printed with. */
export function templateNames(folder: string): string[] {
  if (!isFolder(folder)) return [];
  return readdirSync(folder, { recursive: true, encoding: "utf8" })
    .map((name) => name.replaceAll("\\", "/"))
    .filter((name) => /\.(hbs|css|js)$/i.test(name) && !/(^|\/)[.~]/.test(name))
    .sort();
}
