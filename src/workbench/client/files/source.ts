// A file's entry under `sources`, as the page sees it and changes it.
import type { ProjectFile } from "../../../commands/preview/files.js";
import type { Source } from "../../../config/source.js";
import type { State } from "../../state.js";
import type { Change } from "../server.js";

/** As it is written, so a list may be a bare value. */
export type Entry = Partial<Omit<Source, "ignore">> & { readonly ignore?: unknown };

export function entryOf({ settings }: State, { listed, kind, path }: ProjectFile): Entry {
  const entries = [settings.sources ?? []].flat().map((entry) => Object(entry) as Entry);
  // A file that has just been given an entry is not known to be listed until the project has been read again.
  return (listed === undefined ? entries.find(({ file }) => file === path) : entries[listed]) ?? { kind };
}

/** Sets a value inside a file's entry, from what the page shows there. */
export function changeOf(state: State, file: ProjectFile, path: string[], value: unknown): Change {
  const was = path.reduce<unknown>(
    (inside, key) => (inside ? Reflect.get(Object(inside), key) : undefined),
    entryOf(state, file),
  );
  return { file: file.file, listed: file.listed, path, value, was };
}

export function ignoredIn(entry: Entry): string[] {
  return [entry.ignore ?? []].flat().map(String);
}

/** The settings that follow from how a registry writes its files, and so hold for its other years too. */
const OF_LAYOUT = [
  "columns",
  "ignore",
  "values",
  "where",
  "positions",
  "header_row",
  "date_format",
  "decimal",
  "fill_down",
  "encoding",
] as const;

export function layoutOf(state: State, file: ProjectFile): string {
  return JSON.stringify(OF_LAYOUT.map((key) => entryOf(state, file)[key])).replace(/^\[(null,?)+\]$/, "");
}

export function changesToReadLike(state: State, model: ProjectFile, file: ProjectFile): Change[] {
  const [wanted, own] = [entryOf(state, model), entryOf(state, file)];
  return OF_LAYOUT.filter((key) => (wanted[key] ?? own[key]) !== undefined).map((key) =>
    changeOf(state, file, [key], wanted[key]),
  );
}
