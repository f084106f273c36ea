import { type JSX, render } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { isError } from "../../base/finding.js";
import { plural } from "../../base/words.js";
import type { State } from "../state.js";
import { Progress } from "./controls.js";
import { FilesScreen } from "./files/screen.js";
import { Arrivals, useArrivals } from "./files/arrivals.js";
import { NoReport } from "./no-report.js";
import { ReleaseScreen } from "./release/screen.js";
import { ReportScreen } from "./report/screen.js";
import { ReviewScreen } from "./review/screen.js";
import { post, STOPPED, useProject } from "./server.js";
import { TablesScreen } from "./tables/screen.js";

const SCREENS = { files: "Files", report: "Report", tables: "Tables", review: "Review", release: "Release" };
type Screen = keyof typeof SCREENS;

const NEEDING_REPORT = { report: ReportScreen, tables: TablesScreen, review: ReviewScreen };

function screenAsked(): Screen {
  const name = location.hash.slice(1);
  return Object.hasOwn(SCREENS, name) ? (name as Screen) : "files";
}

function Status({ state }: { state: State }): JSX.Element {
  const { reading, isPaused, findings, files, job } = state;
  const errors = findings.filter(isError).length;
  if (reading) return <Progress {...reading} onCancel={() => post("cancel", { what: "reading" })} />;
  if (job?.status === "running") {
    const isBrief = job.name === "approve" || job.name === "sample";
    return <Progress {...job} onCancel={isBrief ? undefined : () => post("cancel", { what: "job" })} />;
  }
  if (isPaused) {
    return (
      <span>
        Stopped, so this may be out of date.{" "}
        <button type="button" class="plain" onClick={() => post("refresh")}>
          Read the files again
        </button>
      </span>
    );
  }
  if (files?.length === 0) return <span>No files yet</span>;
  if (errors > 0)
    return (
      <a href="#files" class="badge error">
        {plural(errors, "error")}
      </a>
    );
  return (
    <span>
      Up to date{" "}
      {findings.length > 0 && (
        <a href="#files" class="badge warning">
          {plural(findings.length, "warning")}
        </a>
      )}
    </span>
  );
}

function Workbench({ state, isConnected }: { state: State; isConnected: boolean }): JSX.Element {
  const [screen, setScreen] = useState(screenAsked);
  const main = useRef<HTMLElement>(null);
  const arrivals = useArrivals();
  const { report, folder } = state;
  const title = report ? `${report.title}${report.title.includes(String(report.year)) ? "" : `, ${report.year}`}` : "New report";
  useEffect(() => addEventListener("hashchange", () => setScreen(screenAsked())), []);
  useEffect(() => void (document.title = `${SCREENS[screen]} · ${title} · vitalbook`), [screen, title]);
  useEffect(
    () => document.getElementById("colors")!.setAttribute("href", `colors.css?${report?.color.slice(1)}`),
    [report?.color],
  );
  const content = (): JSX.Element => {
    if (screen === "files") return <FilesScreen state={state} arrivals={<Arrivals {...arrivals} state={state} />} />;
    if (screen === "release") return <ReleaseScreen state={state} />;
    const Content = NEEDING_REPORT[screen];
    return report ? <Content state={state} report={report} /> : <NoReport state={state} />;
  };
  return (
    <>
      <header>
        <button type="button" class="skip" onClick={() => main.current!.focus()}>
          Skip to this screen
        </button>
        <div class="masthead">
          <p class="title">{title}</p>
          {report && <span class="stamp">{report.release ? `Release ${report.release}` : "Draft"}</span>}
          {report?.fictional && <span class="stamp">Fictional data</span>}
          <p class="folder">{folder}</p>
        </div>
        <div class="bar">
          <nav aria-label="Screens">
            {Object.entries(SCREENS).map(([id, name]) => (
              <a key={id} href={`#${id}`} aria-current={id === screen ? "page" : undefined}>
                {name}
              </a>
            ))}
          </nav>
          <div class="status" role="status">
            {isConnected && <Status state={state} />}
          </div>
        </div>
        <div role="alert">{!isConnected && <p class="banner">{STOPPED}</p>}</div>
      </header>
      <main ref={main} tabIndex={-1} key={screen}>
        <h1 class="unseen">{SCREENS[screen]}</h1>
        {content()}
      </main>
    </>
  );
}

function App(): JSX.Element {
  const { state, isConnected } = useProject();
  return state ? (
    <Workbench state={state} isConnected={isConnected} />
  ) : (
    <main class="empty">{isConnected ? "Opening the project…" : STOPPED}</main>
  );
}

render(<App />, document.getElementById("workbench")!);
