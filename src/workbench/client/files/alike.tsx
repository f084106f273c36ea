// A corrected file, or next year's, is most likely laid out as one that the project has.
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { listOf } from "../../../base/words.js";
import type { ProjectFile } from "../../../commands/preview/files.js";
import type { State } from "../../state.js";
import { ActionButton, Select } from "../controls.js";
import { type Change, post, settle } from "../server.js";
import { changeOf, changesToReadLike, entryOf, layoutOf } from "./source.js";

export interface SetAside {
  readonly file: string;
  readonly kept: string;
  /** Its entry under `sources`, if that went with it. */
  readonly entry?: unknown;
}

export interface AlikeProps {
  readonly state: State;
  readonly file: ProjectFile;
  readonly onSetAside: (done: SetAside) => void;
}

/** `first` are changes to other entries, whose places move once this one has gone. */
export async function setAside(state: State, file: ProjectFile, first: readonly Change[] = []): Promise<SetAside> {
  const isAlone = file.listed !== undefined && state.files!.filter(({ listed }) => listed === file.listed).length === 1;
  const entry = isAlone ? entryOf(state, file) : undefined;
  const changes = [...first, ...(entry ? [{ path: ["sources", file.listed], was: entry }] : [])];
  return { file: file.path!, entry, ...(await post<{ kept: string }>("set-aside", { file: file.path, changes })) };
}

function headersOf({ summary }: ProjectFile): string[] {
  return summary ? [...Object.values(summary.columns), ...summary.ignored] : [];
}

/** The latest file of its kind that has been settled, if this one has not, and has that one's columns. */
function modelFor(state: State, file: ProjectFile): ProjectFile | undefined {
  const fits = (other: ProjectFile): boolean =>
    !file.summary || headersOf(other).every((header) => header.startsWith("(") || headersOf(file).includes(header));
  if (!file.kind || layoutOf(state, file)) return undefined;
  return state.files!.findLast((other) => other.kind === file.kind && layoutOf(state, other) && fits(other));
}

/** What a file's records most likely have if the population, or another file of its kind, does. Each goes by several names. */
const USUAL: readonly (readonly [title: string, kinds: RegExp, names: RegExp])[] = [
  ["area", /./, /^(area|area_code|state|state_code)$/],
  ["sex", /^deaths$/, /^sex$/],
  ["age", /^(births|deaths)$/, /^(mother_age|age|age_\w+|birth_date|birth_year)$/],
  ["cause", /^deaths$/, /^cause$/],
];

/** What may be waiting for a choice, though it is no fault in the file. A build says nothing of it. */
export function doubtAbout(state: State, file: ProjectFile): string | undefined {
  const { kind = "", summary } = file;
  const model = modelFor(state, file);
  if (model) return `${model.file} has choices of its own, and this file has none.`;
  if (summary?.form !== "records" || summary.ignored.length === 0) return undefined;
  const has = (one: ProjectFile, names: RegExp): boolean =>
    Object.keys(one.summary?.columns ?? {}).some((name) => names.test(name));
  const others = state.files!.filter((other) => other.kind === kind || other.kind === "population");
  const lacking = USUAL.filter(
    ([, kinds, names]) => kinds.test(kind) && !has(file, names) && others.some((other) => has(other, names)),
  );
  const titles = listOf(
    lacking.map(([title]) => title),
    Infinity,
    "or",
  );
  return titles ? `No column is read as the ${titles}, and these are not read: ${listOf(summary.ignored, 8)}.` : undefined;
}

export function ReadAlike({ state, file }: Omit<AlikeProps, "onSetAside">): JSX.Element | null {
  const [own, model] = [layoutOf(state, file), modelFor(state, file)];
  if (model) {
    return (
      <ActionButton kind="primary" work={() => settle(...changesToReadLike(state, model, file))}>
        Read it like {model.file}
      </ActionButton>
    );
  }
  const others = state.files!.filter((other) => other.kind === file.kind && layoutOf(state, other) !== own);
  // One entry may stand for several files.
  const entries = others.filter(
    (other, at) => other.listed === undefined || others.findIndex(({ listed }) => listed === other.listed) === at,
  );
  return !own || others.length === 0 ? null : (
    <ActionButton work={() => settle(...entries.flatMap((other) => changesToReadLike(state, file, other)))}>
      Read {others.length === 1 ? others[0]!.file : `the other ${others.length} files of ${file.kind}`} in this way too
    </ActionButton>
  );
}

/** Beside the file that it corrects, every event would count twice. */
export function InPlaceOf({ state, file, onSetAside }: AlikeProps): JSX.Element | null {
  const [chosen, setChosen] = useState("");
  const others = state.files!.filter(
    (other) => other.path && other.kind && other.file !== file.file && other.kind === (file.kind ?? other.kind),
  );
  const old = others.find((other) => other.file === chosen);
  const replace = async (): Promise<void> => {
    const [{ file: _file, sheet, ...settings }, own] = [entryOf(state, old!), entryOf(state, file)];
    const inherited = Object.entries({ ...settings, ...(sheet && /\.xls\w?$/i.test(file.file) && { sheet }) });
    // Its kind comes first, since a file that is not used has no entry until it has one.
    const changes = inherited
      .filter(([key]) => Reflect.get(own, key) === undefined)
      .sort(([a], [b]) => Number(b === "kind") - Number(a === "kind"));
    onSetAside(
      await setAside(
        state,
        old!,
        changes.map(([key, value]) => changeOf(state, file, [key], value)),
      ),
    );
  };
  if (others.length === 0 || !file.readable) return null;
  return (
    <>
      <Select
        label="It is a correction of"
        value={old?.file ?? ""}
        options={[
          { id: "", title: "No other file" },
          ...[...new Set(others.map((other) => other.file))].map((id) => ({ id, title: id })),
        ]}
        onChange={setChosen}
      />
      {old && (
        <ActionButton kind="primary" work={replace}>
          Use it in place of that file
        </ActionButton>
      )}
    </>
  );
}
