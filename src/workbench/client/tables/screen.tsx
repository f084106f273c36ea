import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Finding } from "../../../base/finding.js";
import { ActionButton, Empty, Failure, Findings, Progress } from "../controls.js";
import { Frame } from "../frame.js";
import { useAnswer, useRemembered } from "../hooks.js";
import { OutOfDate, type ScreenProps } from "../no-report.js";
import { post, settle } from "../server.js";
import { WorkingPanel } from "../working.js";
import { BLANK, declarationOf, idFor } from "./draft.js";
import { TableForm } from "./form.js";

interface Tried {
  readonly findings: readonly Finding[];
  readonly table?: { readonly number: number; readonly hasChart: boolean };
}

type Written = Readonly<Record<string, unknown>>;

function OwnTables({ written, report }: Pick<ScreenProps, "report"> & { written: readonly Written[] }): JSX.Element {
  return (
    <>
      {written.length > 0 && <h2>Your tables in the report</h2>}
      {written.map((table, at) => {
        const id = String(table.id ?? `own-table-${at + 1}`);
        const printed = report.tables.find((one) => one.id === id);
        return (
          <div key={id} class="offer">
            <span>{printed ? `${printed.number}. ${printed.title}` : String(table.title ?? id)}</span>
            <ActionButton
              kind="plain"
              work={async () =>
                confirm(`Take "${printed?.title ?? id}" out of the report?`) && settle({ path: ["tables", at], was: table })
              }
            >
              Remove<span class="unseen"> {printed?.number ?? id}</span>
            </ActionButton>
          </div>
        );
      })}
    </>
  );
}

export function TablesScreen({ state, report }: ScreenProps): JSX.Element {
  const [draft, setDraft] = useRemembered("table", BLANK);
  const [figure, setFigure] = useState<string | undefined>(undefined);
  const declaration = declarationOf(draft);
  const asked = JSON.stringify(declaration);
  const answer = useAnswer(asked + report.hash, async () =>
    draft.measures.length > 0 ? post<Tried>("table", declaration) : undefined,
  );
  const table = answer.value?.table;
  const written = [state.settings.tables ?? []].flat().map((one) => Object(one) as Written);
  const isAdded = written.some(({ id: _id, ...rest }) => JSON.stringify(rest) === asked);
  const add = (): Promise<unknown> => {
    const id = idFor(
      draft,
      [...report.tables, ...written].map((one) => one.id),
    );
    return settle({ path: ["tables"], append: true, value: { id, ...declaration } });
  };
  return (
    <div class="split">
      <div class="side">
        <h2>Make a table</h2>
        <TableForm
          draft={draft}
          choices={report.choices}
          set={(change) => (setDraft({ ...draft, ...change }), setFigure(undefined))}
        />
        <OwnTables written={written} report={report} />
      </div>
      <div class="view">
        <OutOfDate state={state} />
        {draft.measures.length > 0 && (
          <div class="toolbar">
            <div class="buttons" aria-busy={answer.isWaiting}>
              {answer.isWaiting && <Progress step="Working out the table" onCancel={() => post("cancel", { what: "reading" })} />}
              {table && !answer.isWaiting && (
                <>
                  <div role="status">
                    {isAdded ? (
                      <span class="badge good">It is in the report</span>
                    ) : (
                      <ActionButton kind="primary" work={add}>
                        Add to the report
                      </ActionButton>
                    )}
                  </div>
                  <a class="button" download href={`download/table/${table.number}/table.csv`}>
                    Download the table (CSV)
                  </a>
                  {table.hasChart && (
                    <a class="button" download href={`download/table/${table.number}/chart.svg`}>
                      Download the chart (SVG)
                    </a>
                  )}
                  <span class="hint">
                    It shows every count. To publish it, add it to the report and build the public edition.
                  </span>
                </>
              )}
            </div>
            <Failure findings={answer.findings} />
            <Findings findings={answer.value?.findings ?? []} />
          </div>
        )}
        {table && <Frame title="The table" address={`frame/table/${table.number}`} chosen={figure} onFigure={setFigure} />}
        {draft.measures.length === 0 && (
          <Empty title="Choose a measure to begin">
            <p>
              Any count or rate can go by year, by area, by age or by whatever else your files have. The table appears here as the
              report would print it.
            </p>
          </Empty>
        )}
      </div>
      {figure && table && (
        <div class="side wide">
          <WorkingPanel inTrial name={figure} version={String(table.number)} onClose={() => setFigure(undefined)} />
        </div>
      )}
    </div>
  );
}
