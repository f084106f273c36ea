import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { type Finding, isError } from "../../../base/finding.js";
import { capitalize, plural, withCommas } from "../../../base/words.js";
import type { FileChoices, ProjectFile } from "../../../commands/preview/files.js";
import type { FileSummary } from "../../../input/tally.js";
import { ActionButton, Check, Failure, Findings, Progress, SavedInput, SavedSelect } from "../controls.js";
import { useAction, useAnswer } from "../hooks.js";
import { post, settle } from "../server.js";
import { type AlikeProps, doubtAbout, InPlaceOf, ReadAlike, setAside } from "./alike.js";
import { CodeForm, Codes, Columns, type FileProps } from "./columns.js";
import { changeOf, entryOf } from "./source.js";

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

/** Where lists are at hand, they take the place of the remedy that a finding spells out for report.yaml. */
function forLists(finding: Finding, file: ProjectFile, choices: FileChoices | undefined): Finding {
  const { seen, codes, message } = finding;
  const hasForm = choices && codes?.values.length;
  if (seen && hasForm)
    return { ...finding, message: `${seen} Say what is meant here or, if it is the wrong column, choose another below.` };
  if (seen && !file.kind)
    return { ...finding, message: `${seen} To use it, say below what it holds, or which file it corrects.` };
  // Settings never change their names, so these hold however a message is worded.
  const namesSetting = /"columns: |"ignore: |date_format/.test(message);
  return namesSetting ? { ...finding, message: `${message} The lists below can write that for you.` } : finding;
}

function Details({ state, file, findings, onSetAside }: AlikeProps & { findings: readonly Finding[] }): JSX.Element {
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
  const doubt = doubtAbout(state, file);
  const takeOut = async (): Promise<unknown> =>
    confirm(
      `Take ${file.file} out of the project? If you have a corrected file, add that instead, and it keeps this one's choices.`,
    ) && onSetAside(await setAside(state, file));
  const remedy = ({ codes }: Finding): JSX.Element | undefined =>
    choices && codes?.values.length ? (
      <CodeForm {...{ state, file, choices }} name={codes.name} codes={codes.values} />
    ) : undefined;
  return (
    <div class="file-details">
      <Findings findings={findings.map((finding) => forLists(finding, file, choices))} beside={file.file} remedy={remedy} />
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
        <InPlaceOf {...{ state, file, onSetAside }} />
      </div>
      {doubt && <p class="question">{doubt}</p>}
      {file.kind && <ReadAlike state={state} file={file} />}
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
        <ActionButton kind="plain" work={takeOut}>
          Take this file out of the project
        </ActionButton>
      )}
    </div>
  );
}

export function FileItem(props: AlikeProps): JSX.Element {
  const { state, file } = props;
  const findings = state.findings.filter((finding) => finding.file === file.file);
  const errors = findings.filter(isError).length;
  const [isOpen, setOpen] = useState(opened.has(file.file));
  const needsHelp = (one: ProjectFile): boolean =>
    doubtAbout(state, one) !== undefined || state.findings.some((finding) => finding.file === one.file && isError(finding));
  const firstAtFault = state.files!.find(file.kind ? needsHelp : (one) => !one.kind);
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
        {doubtAbout(state, file) && <span class="badge warning">May need a choice</span>}
        <span class="rows">
          {ledger ? `${plural(ledger.counted, "row")} counted${leftOut ? `, ${withCommas(leftOut)} left out` : ""}` : "Not read"}
        </span>
      </summary>
      {isOpen && <Details {...props} findings={findings} />}
    </details>
  );
}
