import { existsSync, readdirSync, statSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, sep } from "node:path";
import { type Finding, warning } from "../base/finding.js";
import { byName, didYouMean, listOf } from "../base/words.js";
import { canonicalPath, isWithin, slashed } from "../io/files.js";
import { AUDIT_FOLDER, type Config, PUBLISHED_FOLDER, SETTINGS_NAME, STATE_FOLDER } from "./config.js";
import { localPath } from "./load.js";
import type { OutsideFile } from "./outside-files.js";
import type { Source } from "./source.js";
import { isParagraphs, unusedTextFiles } from "./text-files.js";

export interface InputFile {
  readonly path: string;
  /** Its name in messages and outputs. */
  readonly file: string;
  readonly source: Source;
  /** Its entry's place under `sources`. */
  readonly listed?: number;
}

type FoundFile = Omit<InputFile, "file">;

/** NCHS's deaths have no usual ending: VS19MORT.DUSMCPUB_r20210304. */
export const READABLE = /\.(csv|tsv|tab|psv|txt|dat|xlsx|xlsm|xls|parquet|dusmcpub(_r\d+)?)(\.gz)?$|^[^.]+\.gz$/i;
export const OTHER_DATA = /\.(zip|7z|ods|xlsb|numbers|dbf|sas7bdat|xpt|sav|dta|rds|rdata|accdb|mdb)$/i;
const PROSE = /^(read.?me|licen[cs]e|notes?|changelog|report\.ya?ml)\b.*\.txt$/i;
export const HIDDEN = /^(\.|~\$|__MACOSX$|node_modules$)/;
export const OWN_FOLDERS = new RegExp(`^(output|public|releases|templates|${AUDIT_FOLDER}|${PUBLISHED_FOLDER})$`, "i");

type KindNames = readonly [Source["kind"], RegExp][];

const KIND_NAMES: KindNames = [
  ["fetal-deaths", /^(fo?etal ?deaths?|still ?births?)(?![a-z])/],
  ["population", /^(populations?|pop|(census )?[cns]c est)(?![a-z])/],
  ["births", /^((live ?)?births?|natality)(?![a-z])/],
  ["deaths", /^(deaths?|mortality|underlying cause of death)(?![a-z])/],
  ["marriages", /^marriages?(?![a-z])/],
  ["divorces", /^divorces?(?![a-z])/],
  ["deliveries", /^deliveries(?![a-z])/],
];

/** The names that the Census Bureau, SEER and NCHS ship files under. NCHS's files of the territories are not among them. */
const SHIPPED_NAMES: KindNames = [
  ["population", /^(census )?(co|n?st|us) est ?\d(?!.* (comp|(cum|pop)?chg))/],
  ["population", /^[a-z]{2}\.\d{4} \d{4}\.(\d\d|single)ages\b/],
  ["births", /^natl?\d{4}( ?(public ?)?us(?![a-z])|\.)/],
  ["deaths", /^(vs\d+mort\.dus|mort(\d\d|\d{4})( ?us(?![a-z])|\.))/],
];

/** The kind that a name starts with. A year may come first. */
function kindOfName(name: string, known: KindNames): Source["kind"] | undefined {
  const words = name
    .replace(/([a-z])([A-Z])/g, "$1 $2")
    .toLowerCase()
    .replace(/[-_\s]+/g, " ")
    .replace(/^[\d ]+/, "");
  return known.find(([, pattern]) => pattern.test(words))?.[0];
}

/** The project's input files, in an order that is the same on every machine, and the names of the data files that are `unused`. */
export function findFiles(config: Config): { files: InputFile[]; unused: string[]; findings: Finding[] } {
  const findings: Finding[] = [];
  const { logo, foreword, map } = config.appearance;
  const spokenFor = [localPath(config.folder, config.methods.standard), logo, map && map.file];
  if (foreword && "file" in foreword) spokenFor.push(foreword.file);
  const others = new Set(spokenFor.map((path) => path && canonicalPath(path)));
  const outside = [...config.comparisons, ...config.history].map((entry) => outsidePath(config, entry));
  const elsewhere = [...outside, ...outside.flatMap((path) => projectOf(path, config.folder) ?? [])];
  const isOurs = (path: string): boolean => !elsewhere.some((other) => isWithin(path, other));
  const present = filesUnder(config.folder, config.folder).filter(
    (path) => !others.has(canonicalPath(path)) && isOurs(path) && !isParagraphs(config.appearance, path),
  );
  // A file that is listed by its own name is meant, wherever it lies. One that only fits a pattern or a folder is not.
  const isMeant = ({ path, source }: FoundFile): boolean => isOurs(path) || path === localPath(config.folder, source.file);
  const listed = listedFiles(config, findings).filter(isMeant);
  const found = config.findsByName ? withNamedFiles(listed, config, present) : listed;
  const unused: string[] = [];
  const used = new Set(found.map(({ path }) => canonicalPath(path)));
  for (const path of present) {
    const file = slashed(relative(config.folder, path));
    const name = file.split("/").at(-1)!;
    if (used.has(canonicalPath(path)) || PROSE.test(name) || !(READABLE.test(name) || OTHER_DATA.test(name))) continue;
    const isNamed = config.findsByName && READABLE.test(name) && namedFiles(config, [path]).length > 0;
    const seen = `This file is not used.${isNamed ? " It may be the original of another file of its kind." : ""}`;
    const remedy = !READABLE.test(name)
      ? "Files of this type cannot be read: save it as CSV or .xlsx."
      : !config.findsByName || isNamed
        ? 'To use it, list it under "sources" in report.yaml.'
        : `To use it, start its name with ${listOf(config.schema.datasets, Infinity, "or")}, or list it under "sources" in report.yaml. ` +
          'A further kind of event goes under "datasets".';
    findings.push({ ...warning(`${seen} ${remedy}`, { file }), ...(READABLE.test(name) && { seen }) });
    unused.push(file);
  }
  if (config.findsByName) findings.push(...unsearchedFiles(config));
  findings.push(
    ...unusedTextFiles(
      config.appearance,
      new Set([...used, ...others, ...present.filter((path) => READABLE.test(path)).map(canonicalPath)]),
    ),
  );
  const paths = found.map(({ path }) => path);
  const files = found.map((input) => ({ ...input, file: displayName(config.folder, input.path, paths) }));
  return { files, unused, findings };
}

/** A listed file keeps its place among those found by name, so that giving it a setting changes nothing else. */
function withNamedFiles(listed: readonly FoundFile[], config: Config, present: readonly string[]): FoundFile[] {
  const taken = new Set(listed.map(({ path }) => canonicalPath(path)));
  const named = namedFiles(config, present).filter(({ path }) => !taken.has(canonicalPath(path)));
  return listed.length === 0 ? named : [...listed, ...named].sort((a, b) => present.indexOf(a.path) - present.indexOf(b.path));
}

/** The file of a comparison or a history. An output folder stands for its results. */
export function outsidePath({ folder }: Config, { file }: OutsideFile): string {
  const path = localPath(folder, file);
  return kindOfEntry(path) === "folder" ? join(path, "results.csv") : path;
}

/** The folder of another project inside ours, if this file is in its output. Its births and deaths are not ours. */
function projectOf(path: string, folder: string): string | undefined {
  const parent = dirname(path);
  if (parent === path || !isWithin(parent, folder) || isWithin(folder, parent)) return undefined;
  return entriesOf(parent).some((name) => SETTINGS_NAME.test(name) || name === STATE_FOLDER) ? parent : projectOf(parent, folder);
}

/** A project may keep counts that others published in a folder of that name, and must not lose them in silence. */
function unsearchedFiles(config: Config): Finding[] {
  const project = config.folder;
  const folders = entriesOf(project).filter((name) => name.toLowerCase() === PUBLISHED_FOLDER && !isOutput(join(project, name)));
  const remedy = 'To use it, move it, or list it under "sources" in report.yaml.';
  return folders
    .flatMap((name) => namedFiles(config, filesUnder(join(project, name), project)))
    .map(({ path }) =>
      warning(`This file is not used, because "${PUBLISHED_FOLDER}" is not searched. ${remedy}`, {
        file: slashed(relative(project, path)),
      }),
    );
}

/** The files whose names give their kind. An original that is kept beside the file made from it must not be counted too. */
function namedFiles({ folder, schema }: Config, paths: readonly string[]): FoundFile[] {
  // The longest name comes first, so that "births-abroad" is not taken for "births".
  const declared = schema.declared.datasets.map(({ id }) => id).sort((a, b) => b.length - a.length);
  const kinds: KindNames = [
    ...declared.map((id): KindNames[number] => [id, new RegExp(`^${id.replace(/s$/, "").replaceAll("-", " ?")}s?(?![a-z])`)]),
    ...KIND_NAMES,
  ];
  const readable = paths.filter((path) => READABLE.test(basename(path)) && !PROSE.test(basename(path)));
  const stem = (path: string): string => path.replace(/\.\w+(\.gz)?$/, "");
  const isCopy = (path: string): boolean =>
    /\.parquet$/i.test(path) && readable.some((one) => one !== path && stem(one) === stem(path));
  const files = readable
    .filter((path) => !isCopy(path))
    .map((path) => {
      const names = relative(folder, path).split(sep).toReversed();
      return {
        path,
        named: names.map((name) => kindOfName(name, kinds)).find(Boolean),
        shipped: kindOfName(names[0]!, SHIPPED_NAMES),
      };
    });
  const isCensus = (path: string): boolean => /^(census.)?[cns]c.est/i.test(basename(path));
  return files.flatMap(({ path, named, shipped }) => {
    // A state's intercensal file of the 2000s is the only one that goes with cc-est. The others cover every state.
    const rivals = /est00int.alldata.\d/i.test(basename(path)) ? files.filter((other) => !isCensus(other.path)) : files;
    const kind = named ?? (rivals.some((other) => other.named === shipped && !other.shipped) ? undefined : shipped);
    return kind ? [{ path, source: { kind, file: "" } }] : [];
  });
}

function listedFiles(config: Config, findings: Finding[]): FoundFile[] {
  return (config.sources ?? []).flatMap((source, listed) => {
    const full = localPath(config.folder, source.file);
    const paths = matches(full, config.folder);
    if (paths.length === 0) {
      const guess = didYouMean(full.split(sep).at(-1)!, entriesOf(dirname(full)));
      const message = `No file matches "${source.file}".${guess} Give its path from the folder that holds report.yaml.`;
      findings.push({ severity: "error", file: "report.yaml", line: config.lineOf("sources", listed, "file"), message });
    }
    return paths.map((path) => ({ path, source, listed }));
  });
}

/** A file, the data files in a folder, or the files that fit a pattern with `*`, `?` and `**`. */
function matches(full: string, project: string): string[] {
  const kind = kindOfEntry(full);
  if (kind) return kind === "file" ? [full] : filesUnder(full, project).filter((path) => READABLE.test(path));
  // The project folder's own name is never a pattern.
  const wildcard = full.slice(full.startsWith(project) ? project.length : 0).search(/[*?]/);
  if (wildcard < 0) return [];
  const base = full.slice(0, full.lastIndexOf(sep, wildcard + (full.startsWith(project) ? project.length : 0)) + 1);
  const pattern = slashed(full.slice(base.length));
  const wildcards: Record<string, string> = { "**/": "(.*/)?", "**": ".*", "*": "[^/]*", "?": "[^/]" };
  const fits = new RegExp(`^${pattern.replace(/\*\*\/?|[^\w/]/g, (sign) => wildcards[sign] ?? `\\${sign}`)}$`, "i");
  const depth = pattern.includes("**") ? Infinity : pattern.split("/").length;
  return filesUnder(base, project, depth).filter((path) => fits.test(slashed(relative(base, path))));
}

function filesUnder(folder: string, project: string, depth: number = Infinity, seen: Set<string> = new Set()): string[] {
  // A link may lead back to a folder above it.
  if (depth === 0 || kindOfEntry(folder) !== "folder" || seen.has(canonicalPath(folder))) return [];
  seen.add(canonicalPath(folder));
  return entriesOf(folder).flatMap((name) => {
    const path = join(folder, name);
    const kind = HIDDEN.test(name) ? undefined : kindOfEntry(path);
    if (kind !== "folder") return kind ? [path] : [];
    return (relative(project, folder) === "" && OWN_FOLDERS.test(name)) || isOutput(path)
      ? []
      : filesUnder(path, project, depth - 1, seen);
  });
}

export function isOutput(folder: string): boolean {
  const has = (name: string): boolean => existsSync(join(folder, name));
  return (
    (has("manifest.json") && (has("results.csv") || has("report.html") || has("tables"))) ||
    (has("changes.csv") && has("review.html"))
  );
}

function entriesOf(folder: string): string[] {
  try {
    return readdirSync(folder).toSorted(byName);
  } catch {
    return [];
  }
}

function kindOfEntry(path: string): "file" | "folder" | undefined {
  try {
    const stats = statSync(path);
    return stats.isFile() ? "file" : stats.isDirectory() ? "folder" : undefined;
  } catch {
    return undefined;
  }
}

/** A file outside the project goes by its own name, with only as many folders as tell it from the others. */
function displayName(folder: string, path: string, all: readonly string[]): string {
  const inside = relative(folder, path);
  if (!inside.startsWith(`..${sep}`) && !isAbsolute(inside)) return slashed(inside).normalize("NFC");
  const parts = path.split(sep);
  let kept = /^\d{4}$/.test(parts.at(-2) ?? "") ? 2 : 1;
  while (kept < parts.length - 1 && all.some((other) => other !== path && other.endsWith(sep + parts.slice(-kept).join(sep))))
    kept++;
  return parts.slice(-kept).join("/").normalize("NFC");
}
