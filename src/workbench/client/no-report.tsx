import type { JSX } from "preact";
import { isError } from "../../base/finding.js";
import type { ReportView } from "../../commands/preview/index.js";
import type { State } from "../state.js";
import { Empty, Findings, Progress } from "./controls.js";

export interface ScreenProps {
  readonly state: State;
  readonly report: ReportView;
}

export function NoReport({ state: { reading, files, findings } }: { state: State }): JSX.Element {
  return (
    <Empty title={reading ? "The report is on its way" : "There is no report yet"}>
      {reading ? (
        <Progress {...reading} />
      ) : files?.length === 0 ? (
        <p>It appears once the project has a population, and births or deaths.</p>
      ) : (
        <Findings findings={findings.filter(isError)} />
      )}
      <p>
        <a class="button" href="#files">
          Go to Files
        </a>
      </p>
    </Empty>
  );
}

/** Says that what is in view is older than the files. The errors in the file `except` are shown beside it. */
export function OutOfDate({ state, except }: { state: State; except?: string }): JSX.Element {
  const errors = state.findings.filter(isError);
  return (
    <div role="status" class="out-of-date">
      {errors.length > 0 && (
        <div tabIndex={0} role="group" aria-label="Errors">
          <p>
            <strong>This is from the last good report.</strong> It will follow again once this is mended
            {errors.every(({ file }) => except !== undefined && file === except) ? (
              " in your text."
            ) : (
              <>
                {" "}
                under <a href="#files">Files</a>.
              </>
            )}
          </p>
          <Findings findings={errors.filter(({ file }) => except === undefined || file !== except)} />
        </div>
      )}
    </div>
  );
}
