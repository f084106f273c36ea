import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { dateInWords } from "../../../base/words.js";
import type { Changes } from "../../../commands/preview/changes.js";
import { tickOf, WHOLE_REPORT } from "../../../store/note-status.js";
import { Failure, Findings, Input, Progress, Select } from "../controls.js";
import { Frame, ReportFrame } from "../frame.js";
import { type Answer, useAnswer, useRemembered } from "../hooks.js";
import { OutOfDate, type ScreenProps } from "../no-report.js";
import { get } from "../server.js";
import { WorkingPanel } from "../working.js";
import { Comments, TableItem } from "./notes.js";

/** `hash` is that of the report that was compared. */
export type Compared = Omit<Changes, "html" | "csv"> & { readonly hash: string };

/** `release` is empty for the one that `vitalbook review` would take. */
export function useChanges({ state, report }: ScreenProps, release: string = ""): Answer<Compared> {
  const { hash } = report;
  return useAnswer(`${hash} ${release} ${state.releases.length}`, async () =>
    state.releases.length > 0 ? { ...(await get<Compared>(`changes?release=${release}`)), hash } : undefined,
  );
}

/** With a new report year every table is new, though none of its figures need have been revised. */
export function hasChanged(compared: Compared | undefined, id: string): boolean {
  if (!compared) return false;
  return compared.years.old !== compared.years.new || compared.tables.some((table) => table.id === id && table.changes > 0);
}

export function ReviewScreen({ state, report }: ScreenProps): JSX.Element {
  const { notes, releases } = state;
  const [by, setBy] = useRemembered("name", "");
  const [release, setRelease] = useState("");
  const [asked, setShown] = useRemembered("listed", "changed");
  const [target, setTarget] = useState<{ id: string } | undefined>(undefined);
  const [figure, setFigure] = useState<string | undefined>(undefined);
  const { value: compared, isWaiting, findings } = useChanges({ state, report }, release);
  const changes = new Map(compared?.tables.map((table) => [table.id, table.changes]));
  const tests = {
    changed: (id: string, hash: string): boolean =>
      hasChanged(compared, id) || tickOf(notes[id], hash) === "lapsed" || tests.commented(id),
    all: (): boolean => true,
    unchecked: (id: string, hash: string): boolean => tickOf(notes[id], hash) !== "ticked",
    commented: (id: string): boolean => notes[id]?.comments.some(({ resolved }) => !resolved) ?? false,
  };
  const shown = (asked === "changed" && !compared?.changed ? "all" : asked) as keyof typeof tests;
  const listed = report.tables.filter(({ id, hash }) => tests[shown](id, hash));
  const counted = shown === "changed" ? listed : report.tables;
  const ticked = counted.filter(({ id, hash }) => !tests.unchecked(id, hash)).length;
  const gone = Object.keys(notes).filter(
    (id) => id !== WHOLE_REPORT && tests.commented(id) && !report.tables.some((table) => table.id === id),
  );
  const lists = [
    ...(compared?.changed ? [{ id: "changed", title: "Changed tables" }] : []),
    { id: "all", title: "All tables" },
    { id: "unchecked", title: "Not checked yet" },
    { id: "commented", title: "Open comments" },
  ];
  const query = `?release=${release}`;
  return (
    <div class="split">
      <div class="side wide right">
        {figure && <WorkingPanel name={figure} version={report.hash} onClose={() => setFigure(undefined)} />}
        <button type="button" class="skip" onClick={() => document.querySelector("iframe")?.focus()}>
          Skip the list of tables
        </button>
        <h2>Check the tables</h2>
        <div class="row">
          <Input label="Your name" value={by} onInput={setBy} />
          <Select label="List" value={shown} options={lists} onChange={setShown} />
        </div>
        <p class="progress" role="status">
          <progress aria-label="Tables checked" value={ticked} max={Math.max(1, counted.length)} />
          {ticked} of {counted.length} checked
        </p>
        <Findings findings={state.damaged} />
        <h3>The whole report</h3>
        <Comments table={WHOLE_REPORT} subject="the whole report" notes={notes[WHOLE_REPORT]} by={by} />
        {gone.map((id) => (
          <div key={id}>
            <h3>{id}, which is no longer in the report</h3>
            <Comments table={id} subject={id} notes={notes[id]} by={by} />
          </div>
        ))}
        {listed.length === 0 && <p class="hint">No table is on this list.</p>}
        {[...new Set(listed.map(({ chapter }) => chapter))].map((chapter) => (
          <div key={chapter}>
            <h3>{chapter}</h3>
            <ul class="tables">
              {listed
                .filter((table) => table.chapter === chapter)
                .map((table) => (
                  <TableItem
                    key={table.id}
                    table={table}
                    notes={notes[table.id]}
                    changes={changes.get(table.id)}
                    by={by}
                    onShow={() => setTarget({ id: table.id })}
                  />
                ))}
            </ul>
          </div>
        ))}
      </div>
      <div class="view">
        <OutOfDate state={state} />
        <div class="toolbar">
          <div class="buttons">
            {releases.length === 0 && (
              <p>
                <strong>Nothing has been approved yet</strong>, so this is the whole report. After a{" "}
                <a href="#release">release</a>, you will see here what moved and why.
              </p>
            )}
            {releases.length > 0 && (
              <Select
                label="Compare with"
                value={release || String(compared?.release ?? releases[0]!.number)}
                options={releases.map((one) => ({
                  id: String(one.number),
                  title: `Release ${one.number} (${one.year}), ${dateInWords(one.when, "medium")}`,
                }))}
                onChange={setRelease}
              />
            )}
            {releases.length > 0 && isWaiting && <Progress step="Comparing every figure" />}
            {compared && !isWaiting && (
              <>
                <a class="button" download href={`download/review/review.html${query}`}>
                  Download this page
                </a>
                <a class="button" download href={`download/review/changes.csv${query}`}>
                  Download the changes (CSV)
                </a>
              </>
            )}
          </div>
          <Failure findings={findings} />
        </div>
        {releases.length === 0 && <ReportFrame report={report} target={target} chosen={figure} onFigure={setFigure} />}
        {compared && (
          <Frame
            title="What moved, and why"
            name="review"
            address={`frame/review/${release || 0}/${compared.release}-${compared.hash}`}
            target={target}
          />
        )}
      </div>
    </div>
  );
}
