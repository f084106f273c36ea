// What shows, without reading them, that a project's files are as they were.
import { join } from "node:path";
import type { Config } from "../config/config.js";
import { findFiles, outsidePath } from "../config/find-files.js";
import { loadConfig, localPath, settingsFile } from "../config/load.js";
import { stampOf } from "../input/cache/stamp.js";
import { canonicalPath, filesUnder, isFile, isFolder } from "../io/files.js";
import { textHash } from "../store/format.js";
import { RELEASES } from "../store/release-store.js";

export interface Stamps {
  /** Of all that the tables and charts are made from. */
  readonly figures: string;
  /** Of that, and of the text, the templates and the releases too. */
  readonly report: string;
  /** The files that the figures are made from, wherever they lie. */
  readonly paths: readonly string[];
}

function stamped(paths: readonly string[]): string[] {
  return paths.map((path) => `${canonicalPath(path)} ${isFile(path) && stampOf(path).stamp}`);
}

/** Each file is stamped before it is read, so that one which changes meanwhile is found out of date, and never the reverse. */
export function loadStamped(folder: string): { config: Config; stamps: Stamps } {
  const settings = isFolder(folder) ? stamped([settingsFile(folder).path]) : [];
  const config = loadConfig(folder);
  return { config, stamps: stampsOf(config, settings) };
}

function stampsOf(config: Config, settings: readonly string[]): Stamps {
  const { folder, appearance, methods, comparisons, history } = config;
  const { map, logo, foreword, text, templates } = appearance;
  const found = findFiles(config);
  const paths = [
    ...found.files.map(({ path }) => path),
    ...[...comparisons, ...history].map((entry) => outsidePath(config, entry)),
    localPath(folder, methods.standard),
    ...(map && map.file ? [map.file] : []),
  ];
  const folders = [text, templates, join(folder, RELEASES)].filter((one) => one !== undefined);
  const words = [
    ...folders.flatMap((one) => [...filesUnder(one)].map((name) => join(one, name))),
    ...(logo ? [logo] : []),
    ...(foreword && "file" in foreword ? [foreword.file] : []),
  ];
  const figures = textHash(JSON.stringify([settings, stamped(paths), found.findings]));
  return { figures, report: textHash(JSON.stringify([figures, stamped(words).sort()])), paths };
}
