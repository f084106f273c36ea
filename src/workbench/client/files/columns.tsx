import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { capitalize } from "../../../base/words.js";
import type { FileChoices, ProjectFile, RoleChoice } from "../../../commands/preview/files.js";
import type { State } from "../../state.js";
import { ActionButton, Failure, Input, SavedSelect, Select } from "../controls.js";
import { useAction } from "../hooks.js";
import { settle } from "../server.js";
import { changeOf, entryOf, ignoredIn } from "./source.js";

export interface FileProps {
  readonly state: State;
  readonly file: ProjectFile;
  readonly choices: FileChoices;
}

/** No role has these names. */
const [AUTOMATIC, IGNORED, OTHER] = ["", "-", "?"];

function roleOf({ roles }: FileChoices, name: string): RoleChoice {
  return roles.find((role) => role.name === name) ?? { name, title: name.replaceAll("_", " ") };
}

function ColumnRow({ state, file, choices, header }: FileProps & { header: string }): JSX.Element {
  const entry = entryOf(state, file);
  const namesOf = (columns: object = {}): string[] =>
    Object.entries(columns).flatMap(([name, theirs]) => (String(theirs) === header ? name : []));
  const [named, ignored] = [namesOf(entry.columns), ignoredIn(entry)];
  const value = named[0] ?? (ignored.includes(header) ? IGNORED : AUTOMATIC);
  const { summary } = file;
  const read = namesOf(summary?.columns).map((name) => roleOf(choices, name).title);
  const found = !summary ? "" : summary.ignored.includes(header) ? "not read" : read.join(", ") || "read with others";
  const options = [
    { id: AUTOMATIC, title: value === AUTOMATIC && found ? capitalize(found) : "Automatic", group: "As vitalbook finds it" },
    { id: IGNORED, title: "Do not read it", group: "Your choice" },
    ...choices.roles.map(({ name, title }) => ({ id: name, title: capitalize(title), group: "Your choice" })),
  ];
  const save = (chosen: string): Promise<unknown> => {
    const others = [...ignored.filter((other) => other !== header), ...(chosen === IGNORED ? [header] : [])];
    return settle(
      ...named.filter((name) => name !== chosen).map((name) => changeOf(state, file, ["columns", name], undefined)),
      ...(others.length === ignored.length ? [] : [changeOf(state, file, ["ignore"], others.length > 0 ? others : undefined)]),
      ...(chosen === AUTOMATIC || chosen === IGNORED ? [] : [changeOf(state, file, ["columns", chosen], header)]),
    );
  };
  return (
    <tr>
      <th scope="row">{header}</th>
      <td>
        <SavedSelect isBare label={`What ${header} is read as, in ${file.file}`} {...{ value, options, save }} />
      </td>
    </tr>
  );
}

export function Columns(props: FileProps): JSX.Element {
  const { choices, file } = props;
  const elsewhere = Object.entries(file.summary?.columns ?? {}).filter(([, theirs]) => theirs.startsWith("("));
  return (
    <>
      <table class="listing" aria-label={`The columns of ${file.file}`}>
        <thead>
          <tr>
            <th scope="col">Column</th>
            <th scope="col">Read as</th>
          </tr>
        </thead>
        <tbody>
          {[...new Set(choices.headers)].map((header) => (
            <ColumnRow key={header} {...props} header={header} />
          ))}
        </tbody>
      </table>
      {elsewhere.map(([name, how]) => (
        <p key={name} class="hint">
          {capitalize(roleOf(choices, name).title)} {how}
        </p>
      ))}
    </>
  );
}

const SPECIAL = [
  { id: "unknown", title: "Unknown" },
  { id: "total", title: "A total of other rows" },
  { id: "skip", title: "Leave its rows out" },
];

const OF_COUNTS = [
  { id: "0", title: "Zero" },
  { id: "suppressed", title: "Suppressed" },
];

/** Asks what some codes of one column mean, and saves the answers together. */
export function CodeForm({
  state,
  file,
  choices,
  name,
  codes,
}: FileProps & { name: string; codes: readonly string[] }): JSX.Element {
  const [chosen, setChosen] = useState<Record<string, string>>({});
  const [typed, setTyped] = useState<Record<string, string>>({});
  const action = useAction();
  const { categories, title, example } = roleOf(choices, name);
  // The report's own areas or races are what a code most likely stands for.
  const dimension = state.report?.choices.dimensions.find(({ id }) => id === name.replace("_recorded", "") && id !== "cause");
  const known = dimension?.categories.filter(({ id }) => !codes.includes(id)) ?? [];
  const options = [
    { id: "", title: "Choose…" },
    ...(categories?.map((id) => ({ id, title: capitalize(id) })) ?? [...known, { id: OTHER, title: "A value that I will type" }]),
    ...(/^(count|population)$/.test(name)
      ? OF_COUNTS
      : SPECIAL.filter(({ id }) => id !== "total" || file.summary?.form !== "records")),
  ];
  const meanings = codes.map((code) => [code, chosen[code] === OTHER ? typed[code]?.trim() : chosen[code]] as const);
  const changes = meanings.flatMap(([code, meaning]) => (meaning ? changeOf(state, file, ["values", name, code], meaning) : []));
  return (
    <form class="codes" onSubmit={(event) => (event.preventDefault(), action.run(() => settle(...changes)))}>
      {codes.map((code) => (
        <div key={code} class="row">
          <Select
            label={`“${code}” means`}
            value={chosen[code] ?? ""}
            options={options}
            onChange={(id) => setChosen({ ...chosen, [code]: id })}
          />
          {chosen[code] === OTHER && (
            <Input
              label={`The ${title} for “${code}”`}
              placeholder={example}
              value={typed[code] ?? ""}
              onInput={(text) => setTyped({ ...typed, [code]: text })}
            />
          )}
        </div>
      ))}
      <button type="submit" disabled={changes.length === 0}>
        Save {codes.length > 1 ? "these meanings" : "this meaning"}
      </button>
      <Failure findings={action.findings} />
    </form>
  );
}

/** The codes that have been given meanings, and a way to give any other one. */
export function Codes(props: FileProps): JSX.Element {
  const { state, file, choices } = props;
  const [asked, setAsked] = useState({ name: "", code: "" });
  const given = Object.entries(entryOf(state, file).values ?? {}).flatMap(([name, codes]) =>
    Object.entries(codes ?? {}).map(([code, meaning]) => ({ name, code, meaning })),
  );
  const roles = choices.roles.filter(({ name }) => !file.summary || name in file.summary.columns);
  return (
    <>
      {given.map(({ name, code, meaning }) => (
        <div key={`${name} ${code}`} class="buttons">
          <span>
            {capitalize(roleOf(choices, name).title)}: “{code}” means {String(meaning)}
          </span>
          <ActionButton kind="plain" work={() => settle(changeOf(state, file, ["values", name, code], undefined))}>
            Remove<span class="unseen"> the meaning of {code}</span>
          </ActionButton>
        </div>
      ))}
      <div class="row">
        <Select
          label="Explain a code of"
          value={asked.name}
          options={[{ id: "", title: "Choose…" }, ...roles.map(({ name, title }) => ({ id: name, title: capitalize(title) }))]}
          onChange={(name) => setAsked({ ...asked, name })}
        />
        {asked.name && (
          <Input label="The code, as the file has it" value={asked.code} onInput={(code) => setAsked({ ...asked, code })} />
        )}
      </div>
      {asked.name && asked.code.trim() && <CodeForm {...props} name={asked.name} codes={[asked.code.trim()]} />}
    </>
  );
}
