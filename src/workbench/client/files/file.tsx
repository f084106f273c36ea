import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { type Finding, isError } from "../../../base/finding.js";
import { capitalize, plural, withCommas } from "../../../base/words.js";
import type { FileChoices, ProjectFile } from "../../../commands/preview/files.js";
import type { FileSummary } from "../../../input/tally.js";
import type { State } from "../../state.js";
import { ActionButton, Check, Failure, Findings, Progress, SavedInput, SavedSelect } from "../controls.js";
import { useAction, useAnswer } from "../hooks.js";
import { post, settle } from "../server.js";
import { CodeForm, Codes, Columns, type FileProps } from "./columns.js";
import { changeOf, changesToReadLike, entryOf, layoutOf } from "./source.js";

interface Props {
  readonly state: State;
  readonly file: ProjectFile;
  /** Told where a file went that was set aside. */
  readonly onSetAside: (message: string) => void;
}

/** A file that is given a kind moves to another list. It stays open there, and keeps the keyboard's focus. */
const opened = new Set<string>();
let moving: string | undefined;

export function kindTitle(kind: string): string {
  return capitalize(kind.replaceAll("-", " "));
}

function Rows({ summary: { ledger, format, layout, form } }: { summary: FileSummary }): JSX.Element {
  const lines = [
    ["Read", ledger.read],
    ["Counted", ledger.counted],
    ...ledger.leftOut.map(({ reason, rows }) => [`Left out: ${reason}`, rows] as const),
  ] as const;
  return (
    <>
      <p>
        {format}
        {layout && ` (${layout})`}. {form === "records" ? "Each row is one event." : "Each row holds a count."}
      </p>
      <dl class="ledger">
        {lines.map(([what, rows]) => (
          <div key={what}>
            <dt>{what}</dt>
            <dd>{withCommas(rows)}</dd>
          </div>
        ))}
      </dl>
    </>
  );
}

/** Setting -> its label, and its values with their titles. */
const LISTS: Readonly<Record<string, readonly [string, Record<string, string>]>> = {
  date_format: ["Dates", { "MM/DD/YYYY": "Month first", "DD/MM/YYYY": "Day first", "YY-MM-DD": "Year first" }],
  decimal: ["Decimal sign", { ".": "Point (1,234.5)", ",": "Comma (1.234,5)" }],
  role: ["Beside others of its kind", { part: "It adds to them", view: "It shows the same events" }],
};

function MoreSettings({ state, file, choices }: FileProps): JSX.Element {
  const entry: Readonly<Record<string, unknown>> = entryOf(state, file);
  const limits = useAction();
  const set = (key: string, value: unknown): Promise<unknown> => settle(changeOf(state, file, [key], value));
  const sheets =
    choices.sheets.length > 1
      ? { sheet: ["Sheet", Object.fromEntries(choices.sheets.map((name) => [name, name]))] as const }
      : {};
  return (
    <div class="grid">
      {Object.entries({ ...sheets, ...LISTS }).map(([key, [label, titles]]) => {
        const value = String(entry[key] ?? "");
        const options = Object.entries<string>({ ...(!(value in titles) && { [value]: value }), ...titles }).flatMap(
          ([id, title]) => (id ? { id, title } : []),
        );
        return (
          <SavedSelect
            key={key}
            {...{ label, value }}
            options={[{ id: "", title: "Automatic" }, ...options]}
            save={(id) => set(key, id || undefined)}
          />
        );
      })}
      <SavedInput isNumber label="Year, if the file has none" value={entry.year} save={(value) => set("year", value)} />
      <SavedInput
        isNumber
        label="Line of the header"
        placeholder="Automatic"
        value={entry.header_row}
        save={(value) => set("header_row", value)}
      />
      {(entry.accept_limits !== undefined ||
        state.findings.some((one) => one.file === file.file && one.message.includes("accept_limits"))) && (
        <Check checked={entry.accept_limits === true} onChange={(on) => limits.run(() => set("accept_limits", on || undefined))}>
          The query's limits are the report's too
        </Check>
      )}
      <Failure findings={limits.findings} />
    </div>
  );
}

/** Next year's file is most likely laid out as this year's. */
function ReadAlike({ state, file }: Pick<Props, "state" | "file">): JSX.Element | null {
  const own = layoutOf(state, file);
  const others = state.files!.filter((other) => other.kind === file.kind && layoutOf(state, other) !== own);
  const model = others.findLast((other) => layoutOf(state, other));
  if (!own)
    return model ? (
      <ActionButton work={() => settle(...changesToReadLike(state, model, file))}>Read it like {model.file}</ActionButton>
    ) : null;
  // One entry may stand for several files.
  const entries = others.filter(
    (other, at) => other.listed === undefined || others.findIndex(({ listed }) => listed === other.listed) === at,
  );
  return others.length === 0 ? null : (
    <ActionButton work={() => settle(...entries.flatMap((other) => changesToReadLike(state, file, other)))}>
      Read {others.length === 1 ? others[0]!.file : `the other ${others.length} files of ${file.kind}`} in this way too
    </ActionButton>
  );
}

/** The lists below such a finding take the place of the remedy that it spells out for report.yaml. */
function withoutYaml(finding: Finding): Finding {
  const remedy = " Say what is meant here or, if it is the wrong column, choose another below.";
  return finding.codes?.values.length
    ? { ...finding, message: finding.message.replace(/ (Correct the file, or say|Say) what is meant.*/s, remedy) }
    : finding;
}

function Details({ state, file, findings, onSetAside }: Props & { findings: readonly Finding[] }): JSX.Element {
  const entry = entryOf(state, file);
  const key = JSON.stringify([
    file.kind,
    file.listed,
    file.summary?.hash ?? state.readings,
    entry.sheet,
    entry.header_row,
    state.settings.topics,
  ]);
  const asked = useAnswer(key, async () => (file.kind ? post<FileChoices>("file-choices", file) : undefined));
  const choices = asked.value;
  const sharing = state.files!.filter(({ listed }) => listed !== undefined && listed === file.listed).length;
  const kinds = [
    ...(file.kind ? [] : [{ id: "", title: "Choose…" }]),
    ...state.kinds!.map((id) => ({ id, title: kindTitle(id) })),
  ];
  const saveKind = async (kind: string): Promise<unknown> => {
    moving = file.file;
    return kind && settle(changeOf(state, file, ["kind"], kind));
  };
  useEffect(() => void (moving = undefined), []);
  const setAside = async (): Promise<void> => {
    const changes = sharing === 1 ? [{ path: ["sources", file.listed], was: entry }] : [];
    const { kept } = await post<{ kept: string }>("set-aside", { file: file.path, changes });
    onSetAside(`${file.file} is no longer read. It is kept as ${kept}.`);
  };
  const remedy = ({ codes }: Finding): JSX.Element | undefined =>
    choices && codes?.values.length ? (
      <CodeForm {...{ state, file, choices }} name={codes.name} codes={codes.values} />
    ) : undefined;
  return (
    <div class="file-details">
      <Findings findings={choices ? findings.map(withoutYaml) : findings} beside={file.file} remedy={remedy} />
      {sharing > 1 && (
        <p class="hint">
          A choice here holds for all {sharing} files of “{entry.file}”.
        </p>
      )}
      <div class="row">
        {file.readable && (
          <SavedSelect
            label="This file holds"
            value={state.kinds!.find((kind) => kind === entry.kind) ?? file.kind ?? ""}
            takesFocus={moving === file.file}
            options={kinds}
            save={saveKind}
          />
        )}
        {file.kind && <ReadAlike state={state} file={file} />}
      </div>
      <div class="halves">
        {file.kind && file.kind !== "deliveries" && (
          <div>
            <h4>Its columns</h4>
            {choices ? <Columns {...{ state, file, choices }} /> : asked.isWaiting && <Progress step="Reading its header" />}
            {findings.length === 0 && <Failure findings={asked.findings} beside={file.file} />}
          </div>
        )}
        <div>
          {file.summary && <h4>Where its rows went</h4>}
          {file.summary && <Rows summary={file.summary} />}
          {file.inferences.map((inference) => (
            <p key={inference} class="hint">
              {capitalize(inference)}.
            </p>
          ))}
          {choices && choices.roles.length > 0 && (
            <>
              <h4>Codes</h4>
              <Codes {...{ state, file, choices }} />
              <h4>How it is written</h4>
              <MoreSettings {...{ state, file, choices }} />
            </>
          )}
        </div>
      </div>
      {file.path && (
        <ActionButton kind="plain" work={setAside}>
          Take this file out of the project
        </ActionButton>
      )}
    </div>
  );
}

export function FileItem(props: Props): JSX.Element {
  const { state, file } = props;
  const findings = state.findings.filter((finding) => finding.file === file.file);
  const errors = findings.filter(isError).length;
  const [isOpen, setOpen] = useState(opened.has(file.file));
  const firstAtFault = state.files!.find(
    (one) => !one.kind || state.findings.some((finding) => finding.file === one.file && isError(finding)),
  );
  useEffect(() => void (firstAtFault === file && setOpen(true)), [firstAtFault?.file]);
  useEffect(() => void (isOpen ? opened.add(file.file) : opened.delete(file.file)), [isOpen]);
  const { ledger } = file.summary ?? {};
  const leftOut = ledger ? ledger.read - ledger.counted : 0;
  return (
    <details class="file" open={isOpen} onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>
        <span class="name">{file.file}</span>
        {errors > 0 && <span class="badge error">{plural(errors, "error")}</span>}
        {findings.length > errors && <span class="badge warning">{plural(findings.length - errors, "warning")}</span>}
        <span class="rows">
          {ledger ? `${plural(ledger.counted, "row")} counted${leftOut ? `, ${withCommas(leftOut)} left out` : ""}` : "Not read"}
        </span>
      </summary>
      {isOpen && <Details {...props} findings={findings} />}
    </details>
  );
}
