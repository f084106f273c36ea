// What shows, without reading them, that a project's files are as they were.
import { join } from "node:path";
import type { Config } from "../config/config.js";
import { findFiles, outsidePath } from "../config/find-files.js";
import { localPath, settingsFile } from "../config/load.js";
import { stampOf } from "../input/cache/cache.js";
import { filesUnder, isFile } from "../io/files.js";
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

export function stampsOf(config: Config): Stamps {
  const { folder, appearance, methods, comparisons, history } = config;
  const { map, logo, foreword, text, templates } = appearance;
  const found = findFiles(config);
  const stamped = (paths: readonly string[]): string[] => paths.map((path) => `${path} ${isFile(path) && stampOf(path).stamp}`);
  const paths = [
    settingsFile(folder).path,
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
  const figures = textHash(JSON.stringify([stamped(paths), found.findings]));
  return { figures, report: textHash(JSON.stringify([figures, stamped(words).sort()])), paths };
}
