import { MULTIPLE_CAUSES } from "../../model/dimension.js";
import type { Manifest, ManifestInput } from "../../store/manifest.js";

type Input = Pick<ManifestInput, "name" | "kind" | "hash" | "rows">;
type StoredSettings = Manifest["settings"];

export interface InputChange {
  /** `unknown` when a public edition, which has no hashes, is one of the two. */
  readonly how: "changed" | "added" | "removed" | "renamed" | "same" | "unknown";
  readonly old?: Input;
  readonly new?: Input;
}

export interface SettingChange {
  readonly name: string;
  readonly old?: string;
  readonly new?: string;
}

/** Every file of two builds, those that differ first. */
export function compareInputs(old: readonly Input[], next: readonly Input[]): InputChange[] {
  const left = new Set(old);
  const take = (test: (input: Input) => boolean): Input | undefined => {
    const found = [...left].find(test);
    if (found) left.delete(found);
    return found;
  };
  const namesakes = next.map((input) => take(({ name, kind }) => name === input.name && kind === input.kind));
  const changes = next.map((input, at): InputChange => {
    const before = namesakes[at];
    if (before && (!before.hash || !input.hash)) return { how: "unknown", old: before, new: input };
    if (before) return { how: before.hash === input.hash ? "same" : "changed", old: before, new: input };
    const twin = take(({ hash, kind }) => hash !== undefined && hash === input.hash && kind === input.kind);
    return { how: twin ? "renamed" : "added", old: twin, new: input };
  });
  const all = [...changes, ...[...left].map((input): InputChange => ({ how: "removed", old: input }))];
  return all.sort((a, b) => Number(a.how === "same") - Number(b.how === "same"));
}

/** Nested settings as one list: `regions.North` -> "Alder, Birch". */
function flatten(value: unknown, path: string, into: Map<string, string>): Map<string, string> {
  if (value === undefined || value === null) return into;
  if (typeof value !== "object") return into.set(path, String(value));
  if (!Array.isArray(value))
    for (const [name, inner] of Object.entries(value)) flatten(inner, path ? `${path}.${name}` : name, into);
  else if (value.every((item) => typeof item !== "object")) return value.length > 0 ? into.set(path, value.join(", ")) : into;
  else {
    // Sources and tables go by name and not by place, so that adding one does not seem to change all those after it.
    for (const { id, kind, file, ...rest } of value as Record<string, unknown>[]) {
      const name = `${path}.${id ?? kind ?? "unnamed"}`;
      const details = [...flatten(rest, "", new Map())].map(([key, text]) => `${key}: ${text}`).join("; ");
      const entry = file === undefined ? details : `${file}${details && ` (${details})`}`;
      into.set(name, into.has(name) ? `${into.get(name)}, ${entry}` : entry);
    }
  }
  return into;
}

export function compareSettings(old: StoredSettings, next: StoredSettings): SettingChange[] {
  const [before, after] = [flatten(old, "", new Map()), flatten(next, "", new Map())];
  return [...new Set([...after.keys(), ...before.keys()])]
    .map((name) => ({ name, old: before.get(name), new: after.get(name) }))
    .filter((setting) => setting.old !== setting.new);
}

/** A build's settings, with its title, its place and the version of vitalbook. */
export function settingsOf({ title, place, settings, disclosure, tool_version }: Manifest): StoredSettings {
  return { title, jurisdiction: place, ...settings, disclosure, "vitalbook version": tool_version };
}

/** Which files and settings differ between two builds. A change is never put down to one that is the same in both. */
export interface SourceChanges {
  /** Whether the files that count a subject differ, or the way in which they are read. */
  readonly differ: (subject: string) => boolean;
  /** Whether report.yaml has a dataset's files read in another way, or a column of one is now taken for something else. */
  readonly readOtherwise: (kind: string) => boolean;
  /** Whether any of the settings at or below these names differs. */
  readonly setting: (...names: string[]) => boolean;
}

export function compareSources(old: Manifest, next: Manifest): SourceChanges {
  const settings = compareSettings(settingsOf(old), settingsOf(next));
  // Which column a declared dimension is read from is a setting of its own.
  const declared = new Set([old, next].flatMap(({ settings }) => [MULTIPLE_CAUSES, ...Object.keys(settings.dimensions ?? {})]));
  const read = (columns: ManifestInput["columns"]): unknown => Object.entries(columns).filter(([name]) => !declared.has(name));
  // An entry that only names its file says nothing that the list of files does not.
  const entries = ({ settings: { sources } }: Manifest, kind: string): object[] =>
    Array.isArray(sources)
      ? sources.filter((source: { kind?: string }) => source.kind === kind && Object.keys(source).length > 2)
      : [];
  const describe = (manifest: Manifest, kind: string): string =>
    JSON.stringify([
      manifest.inputs.filter((input) => input.kind === kind).map(({ name, hash, columns }) => [name, hash, read(columns)]),
      entries(manifest, kind),
    ]);
  const rules = (manifest: Manifest, kind: string): string =>
    [...new Set(entries(manifest, kind).map((entry) => JSON.stringify({ ...entry, file: undefined })))].sort().join();
  const hasOtherColumns = (input: ManifestInput): boolean => {
    const { columns = {} } = old.inputs.find(({ name, kind }) => name === input.name && kind === input.kind) ?? {};
    return Object.entries(columns).some(([ours, theirs]) => (input.columns[ours] ?? theirs) !== theirs);
  };
  const hashed = old.edition === "internal" && next.edition === "internal";
  const kinds = new Set([...old.inputs, ...next.inputs].map(({ kind }) => kind));
  const differing = new Set([...kinds].filter((kind) => !hashed || describe(old, kind) !== describe(next, kind)));
  const named = new Set(settings.flatMap(({ name }) => name.split(".").map((_, at, parts) => parts.slice(0, at + 1).join("."))));
  return {
    differ: (subject) => differing.has(subject.replace(/-recorded$/, "")),
    readOtherwise: (kind) =>
      rules(old, kind) !== rules(next, kind) || next.inputs.some((input) => input.kind === kind && hasOtherColumns(input)),
    setting: (...names) => names.some((name) => named.has(name)),
  };
}
