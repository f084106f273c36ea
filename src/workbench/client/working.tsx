import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import type { Working } from "../../commands/preview/index.js";
import { Failure, Listing, Progress } from "./controls.js";
import { useAnswer } from "./hooks.js";
import { post } from "./server.js";

interface WorkingProps {
  readonly name: string;
  /** Of the page that the figure is on. */
  readonly version: string;
  readonly inTrial?: boolean;
  readonly onQuote?: (quote: string) => void;
  readonly onClose: () => void;
}

/** What `vitalbook explain` prints of a figure. */
export function WorkingPanel({ name, version, inTrial = false, onQuote, onClose }: WorkingProps): JSX.Element {
  const { value, isWaiting, findings } = useAnswer(name + version, () => post<Working>("working", { name, inTrial }));
  const panel = useRef<HTMLElement>(null);
  useEffect(() => panel.current?.focus(), [name]);
  const close = (): void => {
    document.querySelector("iframe")?.focus();
    onClose();
  };
  const [result, ...sections] = value?.sections ?? [];
  return (
    <section
      class="working"
      aria-label="The figure's working"
      aria-busy={isWaiting}
      ref={panel}
      tabIndex={-1}
      onKeyDown={({ key }) => key === "Escape" && close()}
    >
      <button type="button" class="plain close" onClick={close}>
        Close
      </button>
      <div role="status">
        {result && (
          <>
            <h2>{result.heading}</h2>
            <p class="result">{result.lines[0]}</p>
          </>
        )}
      </div>
      {isWaiting && !value && <Progress step="Tracing the figure" />}
      <Failure findings={findings} />
      {result?.lines.slice(1).map((line) => (
        <p key={line}>{line}</p>
      ))}
      {onQuote && value?.quote && (
        <button type="button" onClick={() => onQuote(value.quote!)}>
          Quote it in your text
        </button>
      )}
      {sections.map(({ heading, lines }) => (
        <div key={heading}>
          <h3>{heading}</h3>
          {heading === "Worksheet" ? (
            <Listing label={heading} text={lines.join("\n")} />
          ) : (
            lines.filter(Boolean).map((line, at) => <p key={at}>{line}</p>)
          )}
        </div>
      ))}
    </section>
  );
}
