import type { JSX } from "preact";

/** The audit's summary.txt: parts between blank lines, each a paragraph, or a heading over indented lines. */
export function AuditSummary({ text }: { text: string }): JSX.Element {
  const [, ...parts] = text.trim().split(/\r?\n\r?\n/);
  return (
    <div class="audit">
      <p class="hint">Confidential: this names counts that the public edition hides.</p>
      {parts.map((part, at) => {
        const [heading, ...items] = part.split(/\r?\n {2}/);
        return items.length === 0 ? (
          <p key={heading}>{part}</p>
        ) : (
          <details key={heading} open={at === 1}>
            <summary>{heading}</summary>
            <ul>
              {items.map((item) => (
                <li key={item}>{item}</li>
              ))}
            </ul>
          </details>
        );
      })}
    </div>
  );
}
