import type { JSX } from "preact";
import { dateInWords } from "../../../base/words.js";
import type { State } from "../../state.js";
import { Findings } from "../controls.js";
import { NoReport } from "../no-report.js";
import { Approval } from "./approval.js";
import { Edition, titled } from "./editions.js";

function PastReleases({ state: { releases } }: { state: State }): JSX.Element {
  if (releases.length === 0) return <p class="hint">Nothing has been approved yet.</p>;
  return (
    <ul class="releases">
      {releases.map(({ number, year, by, when, note, files, folder, isPublished }) => (
        <li key={number}>
          <h3>
            Release {number} ({year}){" "}
            {isPublished && files.public.length === 0 && <span class="badge">A public edition was built</span>}
          </h3>
          <p>
            Approved by {by} on {dateInWords(when, "medium")}, and kept in “{folder}”. {note}
          </p>
          {(["public", "internal"] as const).map(
            (edition) =>
              files[edition].length > 0 && (
                <p key={edition} class="buttons">
                  <span class={edition === "public" ? "badge good" : "badge error"}>
                    {edition === "public" ? "Public" : "Internal"}
                  </span>
                  {titled(files[edition].map((name) => ({ name }))).map(({ name, title }) => (
                    <a key={name} download href={`download/release/${number}/${edition}/${name}`}>
                      {title}
                      <span class="unseen">
                        {" "}
                        of release {number}, {edition} edition
                      </span>
                    </a>
                  ))}
                </p>
              ),
          )}
        </li>
      ))}
    </ul>
  );
}

export function ReleaseScreen({ state }: { state: State }): JSX.Element {
  const { report, releases } = state;
  if (state.readings === 0 || (!report && releases.length === 0)) return <NoReport state={state} />;
  return (
    <div class="page">
      <Findings findings={state.damaged} />
      {report ? <Approval state={state} report={report} /> : <NoReport state={state} />}
      <section aria-labelledby="editions">
        <h2 id="editions">Build and download</h2>
        <div class="halves">
          <Edition state={state} edition="public" />
          <Edition state={state} edition="internal" />
        </div>
      </section>
      <section aria-labelledby="releases">
        <h2 id="releases">Past releases</h2>
        <PastReleases state={state} />
      </section>
    </div>
  );
}
