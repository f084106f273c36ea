import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { plural } from "../../../base/words.js";
import type { State } from "../../state.js";
import { ActionButton, Empty, Failure, Findings, Progress } from "../controls.js";
import { post } from "../server.js";
import { doubtAbout, type SetAside } from "./alike.js";
import { FileItem, kindTitle } from "./file.js";
import { About, AllSettings, Topics } from "./settings.js";

function SampleButton({ state: { job }, update }: { state: State; update: boolean }): JSX.Element {
  const own = job?.name === "sample" ? job : undefined;
  if (own?.status === "running") return <Progress {...own} />;
  return (
    <>
      <ActionButton work={() => post("sample", { update })}>
        {update ? "Receive the sample's update" : "Start from the sample"}
      </ActionButton>
      <Failure findings={own?.findings ?? []} />
    </>
  );
}

function Start({ state, arrivals }: { state: State; arrivals: JSX.Element }): JSX.Element {
  return (
    <Empty title="Start with your files">
      <p>
        A report needs a population, and births or deaths. They can be records or counts, from your registry, CDC WONDER or the
        Census Bureau, just as you got them.
      </p>
      {arrivals}
      <h3>No data at hand?</h3>
      <p>The sample is ten years of records for a fictional state. It fills this folder, so use another for your own report.</p>
      <SampleButton state={state} update={false} />
    </Empty>
  );
}

export function FilesScreen({ state, arrivals }: { state: State; arrivals: JSX.Element }): JSX.Element {
  const { files = [], findings, kinds = [], readings, reading, report } = state;
  const [aside, setAside] = useState<SetAside | undefined>(undefined);
  if (readings === 0) return <Empty title="Opening the project">{reading && <Progress {...reading} />}</Empty>;
  const toRead = findings.length + files.filter((file) => doubtAbout(state, file)).length;
  const general = findings.filter((finding) => !files.some(({ file }) => file === finding.file));
  if (state.files?.length === 0 && !general.some(({ file }) => file) && !aside)
    return <Start state={state} arrivals={arrivals} />;
  return (
    <div class="page with-aside">
      <div>
        {arrivals}
        <div role="status">
          {aside && (
            <div class="question buttons">
              <span>
                {aside.file} is no longer read. It is kept as {aside.kept}.
              </span>
              <ActionButton work={() => post("put-back", aside).then(() => setAside(undefined))}>Put it back</ActionButton>
            </div>
          )}
        </div>
        {report && findings.every(({ severity }) => severity !== "error") && (
          <p class={toRead > 0 ? "question" : "next"}>
            The files make a report for {report.year}, with {report.tables.length} tables.{" "}
            {toRead > 0 && <strong>Look at the {plural(toRead, "point")} marked below before you trust its figures. </strong>}
            <a href="#report">See the report</a>
          </p>
        )}
        <Findings findings={[...general, ...state.damaged]} />
        {files.length > 0 && <h2 class="unseen">The project's files</h2>}
        {[undefined, ...kinds].map((kind) => {
          const own = files.filter((file) => file.kind === kind);
          return (
            own.length > 0 && (
              <div key={kind ?? ""} class="kind">
                <h3>{kind ? kindTitle(kind) : "Not used yet"}</h3>
                {own.map((file, at) => (
                  <FileItem
                    key={`${file.file} ${own.slice(0, at).filter((other) => other.file === file.file).length}`}
                    {...{ state, file }}
                    onSetAside={setAside}
                  />
                ))}
              </div>
            )
          );
        })}
        <AllSettings state={state} />
      </div>
      {state.files && (
        <div>
          {state.isSample && (
            <section class="card" aria-labelledby="sample">
              <h2 id="sample">Try a data update</h2>
              <p>
                Approve the sample under Release. Then receive late deaths, recoded causes and a revised population, and look
                under Review.
              </p>
              <SampleButton state={state} update />
            </section>
          )}
          <About state={state} />
          <Topics state={state} />
        </div>
      )}
    </div>
  );
}
