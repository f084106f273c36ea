import type { ComponentChildren, JSX } from "preact";
import { useEffect, useId, useRef, useState } from "preact/hooks";
import { type Finding, isError } from "../../base/finding.js";
import type { Option } from "../../commands/preview/table-choices.js";
import type { Step } from "../state.js";
import { useAction } from "./hooks.js";

interface FindingsProps {
  readonly findings: readonly Finding[];
  /** The file that they are shown beside, which need not be named. */
  readonly beside?: string;
  /** The controls that would settle one. */
  readonly remedy?: (finding: Finding) => ComponentChildren;
}

export function Findings({ findings, beside, remedy }: FindingsProps): JSX.Element | null {
  if (findings.length === 0) return null;
  const placeOf = ({ file, line, column }: Finding): string =>
    [file !== beside && file, line && `line ${line}`, column && `column ${column.replace(/^column /, "")}`]
      .filter(Boolean)
      .join(", ");
  return (
    <ul class="findings">
      {findings
        .toSorted((a, b) => Number(isError(b)) - Number(isError(a)))
        .map((finding) => (
          <li key={JSON.stringify(finding)} class={finding.severity}>
            <strong>
              {isError(finding) ? "Error" : "Warning"}
              {placeOf(finding) && ` in ${placeOf(finding)}`}.
            </strong>{" "}
            {finding.message}
            {remedy?.(finding)}
          </li>
        ))}
    </ul>
  );
}

/** Why what the user just did failed. A screen reader says it at once. */
export function Failure(props: FindingsProps): JSX.Element {
  return (
    <div role="alert">
      <Findings {...props} />
    </div>
  );
}

export function Progress({ step, done, total, onCancel }: Partial<Step> & { onCancel?: () => unknown }): JSX.Element {
  return (
    <span class="progress">
      <progress aria-label={step ?? "Starting"} {...(done && total ? { value: done, max: total } : {})} key={Boolean(done)} />
      <span>{step ?? "Starting"}…</span>
      {onCancel && (
        <button type="button" class="plain" onClick={onCancel}>
          Cancel
        </button>
      )}
    </span>
  );
}

export function Empty({ title, children }: { title: string; children: ComponentChildren }): JSX.Element {
  return (
    <div class="empty">
      <h2>{title}</h2>
      {children}
    </div>
  );
}

interface SelectProps {
  readonly label: string;
  /** The label is for screen readers alone, since what stands beside the list says as much. */
  readonly isBare?: boolean;
  /** When it first appears, unless something else has the focus. */
  readonly takesFocus?: boolean;
  readonly value: string;
  readonly options: readonly (Option & { readonly group?: string })[];
  readonly onChange: (value: string) => void;
}

export function Select({ label, isBare, takesFocus, value, options, onChange }: SelectProps): JSX.Element {
  const id = useId();
  useEffect(() => void (takesFocus && document.activeElement === document.body && document.getElementById(id)!.focus()), []);
  const listed = (group: string | undefined): JSX.Element[] =>
    options
      .filter((option) => option.group === group)
      .map((option) => (
        <option key={option.id} value={option.id}>
          {option.title}
        </option>
      ));
  return (
    <div class="field">
      <label for={id} class={isBare ? "unseen" : undefined}>
        {label}
      </label>
      <select id={id} value={value} onChange={(event) => onChange(event.currentTarget.value)}>
        {listed(undefined)}
        {[...new Set(options.flatMap(({ group }) => group ?? []))].map((group) => (
          <optgroup key={group} label={group}>
            {listed(group)}
          </optgroup>
        ))}
      </select>
    </div>
  );
}

/** The arrow keys pass through a list's options on the way to the one that is meant. */
const CHOOSING_MS = 500;

/** A list whose choice is saved by itself. */
export function SavedSelect({
  save,
  ...props
}: Omit<SelectProps, "onChange"> & { save: (value: string) => Promise<unknown> }): JSX.Element {
  const [chosen, setChosen] = useState<string | undefined>(undefined);
  const action = useAction();
  const timer = useRef<number | undefined>(undefined);
  useEffect(() => setChosen(undefined), [props.value]);
  const choose = (value: string): void => {
    setChosen(value);
    clearTimeout(timer.current);
    timer.current = window.setTimeout(async () => (await action.run(() => save(value))) || setChosen(undefined), CHOOSING_MS);
  };
  return (
    <div>
      <Select {...props} value={chosen ?? props.value} onChange={choose} />
      <Failure findings={action.findings} />
    </div>
  );
}

interface InputProps {
  readonly label: string;
  readonly value: string;
  readonly placeholder?: string;
  readonly onInput: (value: string) => void;
  readonly onChange?: () => void;
}

export function Input({ label, value, placeholder, onInput, onChange }: InputProps): JSX.Element {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <input id={id} type="text" {...{ value, placeholder, onChange }} onInput={(event) => onInput(event.currentTarget.value)} />
    </div>
  );
}

type SavedInputProps = Pick<InputProps, "label" | "placeholder"> & {
  readonly value: unknown;
  /** An empty field gives no value. `was` is the value when the typing began. */
  readonly save: (value: string | number | undefined, was: unknown) => Promise<unknown>;
  readonly isNumber?: boolean;
};

/** A field that is saved when it is left, or on Enter. */
export function SavedInput({ value, save, isNumber, ...props }: SavedInputProps): JSX.Element {
  const [typed, setTyped] = useState<{ text: string; was: unknown } | undefined>(undefined);
  const action = useAction();
  const finish = async (): Promise<void> => {
    if (!typed) return;
    const text = typed.text.trim();
    const isSaved = await action.run(() => save(isNumber && /^\d+$/.test(text) ? Number(text) : text || undefined, typed.was));
    setTyped(isSaved ? undefined : { text, was: value });
  };
  return (
    <div>
      <Input
        {...props}
        value={typed?.text ?? String(value ?? "")}
        onInput={(text) => setTyped({ was: value, ...typed, text })}
        onChange={finish}
      />
      <Failure findings={action.findings} />
    </div>
  );
}

interface CheckProps {
  readonly checked: boolean;
  readonly disabled?: boolean;
  readonly onChange: (checked: boolean) => unknown;
  readonly children: ComponentChildren;
}

export function Check({ checked, disabled, onChange, children }: CheckProps): JSX.Element {
  return (
    <label class="check">
      <input type="checkbox" {...{ checked, disabled }} onChange={(event) => onChange(event.currentTarget.checked)} />
      <span>{children}</span>
    </label>
  );
}

/** A button that does one thing on the server, with any error below it. */
export function ActionButton({
  work,
  kind,
  children,
}: {
  work: () => Promise<unknown>;
  kind?: string;
  children: ComponentChildren;
}): JSX.Element {
  const { run, isBusy, findings } = useAction();
  return (
    <div class="action">
      <button type="button" class={kind} aria-disabled={isBusy} onClick={() => isBusy || run(work)}>
        {children}
      </button>
      <Failure findings={findings} />
    </div>
  );
}

/** Text whose spaces line things up. It can be scrolled by the keyboard. */
export function Listing({ label, text }: { label: string; text: string }): JSX.Element {
  return (
    <pre tabIndex={0} role="group" aria-label={label}>
      {text}
    </pre>
  );
}
