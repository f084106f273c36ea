import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Finding } from "../../../base/finding.js";
import { plural } from "../../../base/words.js";
import type { BuiltEdition, EditionName } from "../../../commands/editions.js";
import type { JobName, State } from "../../state.js";
import { ActionButton, Check, Failure, Findings, Progress } from "../controls.js";
import { post } from "../server.js";
import { AuditSummary } from "./audit.js";

const FORMATS = { pdf: "PDF", html: "Web page", docx: "Word", xlsx: "Excel", csv: "CSV tables" };

const FILE_TITLES: readonly [RegExp, string][] = [
  [/\.pdf$/, "PDF"],
  [/\.html$/, "Web page"],
  [/\.docx$/, "Word"],
  [/\.xlsx$/, "Excel workbook"],
  [/\.zip$/, "Each table as CSV"],
  [/^results/, "Every figure as CSV"],
  [/^errata/, "Errata as CSV"],
];

/** The files in the order that readers want them, each with its title. */
export function titled<T extends { readonly name: string }>(files: readonly T[]): (T & { title: string })[] {
  const part = (name: string): string => /^report-(\d+)/.exec(name)?.[1]?.replace(/^/, ", part ") ?? "";
  return FILE_TITLES.flatMap(([pattern, title]) =>
    files.filter(({ name }) => pattern.test(name)).map((file) => ({ ...file, title: title + part(file.name) })),
  );
}

interface JobProps {
  readonly state: State;
  readonly name: JobName;
  readonly label: string;
  readonly kind?: string;
  readonly start: () => Promise<unknown>;
}

export function JobButton({ state: { job }, name, label, kind, start }: JobProps): JSX.Element {
  const own = job?.name === name ? job : undefined;
  return (
    <>
      <div class="buttons">
        <ActionButton kind={kind} work={start}>
          {label}
        </ActionButton>
        {own?.status === "running" && <Progress {...own} onCancel={() => post("cancel", { what: "job" })} />}
        {own?.status === "cancelled" && <span>Cancelled.</span>}
      </div>
      <Failure findings={own?.findings ?? []} />
    </>
  );
}

function Downloads({ edition, built }: { edition: EditionName; built: BuiltEdition }): JSX.Element {
  const { year, release, isKnown, isCurrent, when, folder } = built;
  const time = new Date(when).toLocaleString("en-US", { dateStyle: "medium", timeStyle: "short" });
  const files = titled(built.files);
  return (
    <>
      <p role="status">
        <strong>
          {year}
          {isKnown && (release ? `, release ${release}` : ", draft")}.
        </strong>{" "}
        Built {time}, in the folder “{folder}”.{" "}
        {isCurrent ? (
          <span class="badge good">Up to date</span>
        ) : (
          <span class="badge warning">{isKnown ? "Out of date" : "May be out of date"}: build it again</span>
        )}
      </p>
      {edition === "public" && isKnown && !release && (
        <p>Do not publish a draft. Approve the report and build again, so that later editions take account of this one.</p>
      )}
      <ul class="downloads">
        {files.map(({ name, title, bytes }) => (
          <li key={name}>
            <a download href={`download/${edition}/${name}`}>
              {title}
              <span class="unseen">, {edition} edition</span>
            </a>
            <small>{bytes < 1e6 ? `${Math.ceil(bytes / 1e3)} kB` : `${(bytes / 1e6).toFixed(1)} MB`}</small>
          </li>
        ))}
      </ul>
    </>
  );
}

/** The warnings of a build that the project does not have without it. */
export function ownFindings(state: State, { findings }: BuiltEdition): Finding[] {
  return findings.filter(({ message }) => !state.findings.some((other) => other.message === message));
}

export function Edition({ state, edition }: { state: State; edition: EditionName }): JSX.Element {
  const [formats, setFormats] = useState(Object.keys(FORMATS));
  const [built, small] = [state.editions[edition], state.report?.small];
  const isPublic = edition === "public";
  const resting =
    small && small.figures > 0
      ? ` ${plural(small.figures, "figure rests", "figures rest")} on counts under ${small.threshold}.`
      : "";
  return (
    <section class={`card edition ${edition}`} aria-labelledby={edition}>
      <h3 id={edition}>{isPublic ? "Public edition" : "Internal edition: do not publish"}</h3>
      <p>
        {isPublic
          ? "Small counts are hidden, and so is whatever would give them away."
          : `It shows every count, and may identify people.${resting}`}
      </p>
      <fieldset class="buttons">
        <legend class="unseen">Formats of the {edition} edition</legend>
        {Object.entries(FORMATS).map(([id, title]) => (
          <Check
            key={id}
            checked={formats.includes(id)}
            disabled={formats.join() === id}
            onChange={(isOn) => setFormats(isOn ? [...formats, id] : formats.filter((other) => other !== id))}
          >
            {title}
          </Check>
        ))}
      </fieldset>
      {state.report && !state.report.release && (
        <p class="question">
          The report is not approved, so this builds a draft.
          {built?.release && ` The files of release ${built.release} stay under Past releases.`}
        </p>
      )}
      <JobButton
        state={state}
        name={edition}
        kind="primary"
        label={`Build the ${edition} edition`}
        start={() => post("build", { edition, formats })}
      />
      {built ? <Downloads edition={edition} built={built} /> : <p class="hint">It has not been built yet.</p>}
      {built?.isCurrent && <Findings findings={ownFindings(state, built)} />}
      {built?.isCurrent && built.audit && (
        <details>
          <summary>Its audit</summary>
          <AuditSummary text={built.audit} />
        </details>
      )}
    </section>
  );
}
