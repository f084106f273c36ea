import type { ComponentChildren, JSX } from "preact";
import { useState } from "preact/hooks";
import { isError, VitalbookError } from "../../../base/finding.js";
import { dateInWords, plural } from "../../../base/words.js";
import { openComments, tickOf } from "../../../store/note-status.js";
import { Check, Failure, Findings, Input, Progress } from "../controls.js";
import { useAction, useRemembered } from "../hooks.js";
import type { ScreenProps } from "../no-report.js";
import { doubtAbout } from "../files/alike.js";
import { useSurvey } from "../files/settings.js";
import { hasChanged, useChanges } from "../review/screen.js";
import { post } from "../server.js";
import { AuditSummary } from "./audit.js";
import { JobButton, ownFindings } from "./editions.js";

function Point({ isClear, title, children }: { isClear?: boolean; title: string; children?: ComponentChildren }): JSX.Element {
  return (
    <li class={isClear ? "clear" : isClear === false ? "open" : undefined}>
      <h3>{title}</h3>
      {children}
    </li>
  );
}

function Audit({ state, report }: ScreenProps): JSX.Element {
  const built = state.editions.public;
  const ofBuild = built?.isCurrent && built.audit ? { summary: built.audit, findings: ownFindings(state, built) } : undefined;
  const audit = state.audit?.hash === report.hash ? state.audit : ofBuild;
  return audit ? (
    <Point isClear={audit.findings.length === 0} title="The public edition's audit">
      <Findings findings={audit.findings} />
      <AuditSummary text={audit.summary} />
    </Point>
  ) : (
    <Point isClear={false} title="The public edition has not been audited yet">
      <p>The audit shows what will be hidden, and why that is enough. It runs again whenever the edition is built.</p>
      <JobButton state={state} name="audit" label="Run the audit" start={() => post("audit")} />
    </Point>
  );
}

function Points({ state, report }: ScreenProps): JSX.Element {
  const { findings, notes, releases } = state;
  const { value: compared, isWaiting, findings: failure } = useChanges({ state, report });
  const comments = openComments(notes);
  const doubts = state.files?.flatMap((file) => doubtAbout(state, file)?.replace(/^/, `${file.file}: `) ?? []) ?? [];
  const carried = compared?.years.old === report.year ? [] : report.texts.filter(({ isWritten }) => isWritten && compared);
  useSurvey(state);
  const changed = report.tables.filter(({ id }) => hasChanged(compared, id));
  const [tables, noun] = changed.length > 0 ? [changed, "changed table"] : [report.tables, "table"];
  const ticked = tables.filter(({ id, hash }) => tickOf(notes[id], hash) === "ticked").length;
  const nameOf = (id: string): string =>
    report.tables.find((table) => table.id === id)?.number.replace(/^/, "Table ") ?? id.replace("whole_", "The whole ");
  return (
    <ul class="points">
      {releases.length > 0 && (
        <Point title={compared && !isWaiting ? `Since release ${compared.release}` : "Since the last release"}>
          {isWaiting ? (
            <Progress step="Comparing every figure" />
          ) : (
            compared?.summary.filter((line) => !/^ .* -> |^ +\.\.\./.test(line)).map((line) => <p key={line}>{line}</p>)
          )}
          <Findings findings={[...failure, ...(isWaiting ? [] : (compared?.findings ?? []))]} />
        </Point>
      )}
      <Point
        isClear={findings.length === 0}
        title={
          findings.some(isError)
            ? "There are errors"
            : findings.length > 0
              ? plural(findings.length, "warning")
              : "No warnings about the files or settings"
        }
      >
        <Findings findings={findings} />
      </Point>
      {doubts.length > 0 && (
        <Point isClear={false} title={`${plural(doubts.length, "file")} may need a choice`}>
          {doubts.map((doubt) => (
            <p key={doubt}>{doubt}</p>
          ))}
          <a href="#files">Look under Files</a>
        </Point>
      )}
      {carried.length > 0 && (
        <Point title={`Your text carries over from ${compared!.years.old}`}>
          <p>
            Make sure that it holds for {report.year}: {carried.map(({ title }) => title).join("; ")}.
          </p>
        </Point>
      )}
      {report.typedCounts.length > 0 && (
        <Point isClear={false} title="Your own words may give a small count">
          <p>The public edition prints them as they are. It hides only a figure that is quoted.</p>
          {report.typedCounts.map((sentence) => (
            <p key={sentence} class="comment">
              {sentence}
            </p>
          ))}
        </Point>
      )}
      <Point
        isClear={comments.length === 0}
        title={comments.length > 0 ? plural(comments.length, "open comment") : "No open comments"}
      >
        {comments.map(({ table, number, by, when, text }) => (
          <div key={`${table} ${number}`} class="comment">
            <p>{text}</p>
            <small>
              {nameOf(table)}. {by}, {dateInWords(when, "medium")}
            </small>
          </div>
        ))}
      </Point>
      <Point isClear={ticked === tables.length} title={`${ticked} of ${plural(tables.length, noun)} checked`}>
        {ticked < tables.length && <a href="#review">Check them under Review</a>}
      </Point>
      <Audit state={state} report={report} />
    </ul>
  );
}

function Signature({ state, report }: ScreenProps): JSX.Element {
  const [by, setBy] = useRemembered("name", "");
  const [note, setNote] = useState("");
  // The report that the box was ticked for. If that changes, it must be ticked again.
  const [seen, setSeen] = useState("");
  const action = useAction();
  const job = state.job?.name === "approve" ? state.job : undefined;
  const next = (state.releases[0]?.number ?? 0) + 1;
  if (job?.status === "running") return <Progress {...job} />;
  if (state.findings.some(isError)) return <p>Nothing can be approved while there is an error.</p>;
  const isSeen = seen === report.hash;
  const approve = async (): Promise<unknown> => {
    if (!isSeen) throw new VitalbookError("Tick the box to say that you have read the report.");
    return post("approve", { by, note, hash: seen });
  };
  return (
    <form onSubmit={(event) => (event.preventDefault(), action.run(approve))}>
      <Input label="Approved by" value={by} onInput={setBy} />
      <Input label="What is new (printed in the report)" placeholder="Optional" value={note} onInput={setNote} />
      <Check checked={isSeen} onChange={(isTicked) => setSeen(isTicked ? report.hash : "")}>
        I have read the {report.year} report, with its {plural(report.figures, "figure")}, and the points on this page
      </Check>
      <button type="submit" class="primary">
        Approve as release {next}
      </button>
      <p class="hint">A release is kept for good. A later correction becomes the next release, with errata.</p>
      <Failure findings={[...action.findings, ...(job?.findings ?? [])]} />
    </form>
  );
}

export function Approval({ state, report }: ScreenProps): JSX.Element {
  const release = state.findings.some(isError) ? undefined : state.releases.find(({ number }) => number === report.release);
  return (
    <section aria-labelledby="approve">
      <h2 id="approve">Approve</h2>
      <div role="status">
        {release && (
          <p class="next">
            This report is <strong>release {release.number}</strong>, which {release.by} approved on{" "}
            {dateInWords(release.when, "medium")}. Build it below. A change to its figures or to your words makes it a draft
            again.
          </p>
        )}
      </div>
      {!release && (
        <div class="with-aside">
          <Points state={state} report={report} />
          <div class="card">
            <Signature state={state} report={report} />
          </div>
        </div>
      )}
    </section>
  );
}
