import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { capitalize, listOf } from "../../../base/words.js";
import type { State } from "../../state.js";
import { ActionButton, Check, Failure, Progress, SavedInput, SavedSelect } from "../controls.js";
import { Editor } from "../editor.js";
import { useAction } from "../hooks.js";
import { post, settle } from "../server.js";
import { useTextFile } from "../text-file.js";

const METHODS = [
  { id: "", title: "Florida's (the default)" },
  { id: "nchs", title: "NCHS's, for rates as in CDC WONDER" },
];

export function About({ state: { settings, report } }: { state: State }): JSX.Element {
  const field = (key: string, label: string, placeholder?: string | number): JSX.Element => (
    <SavedInput
      label={label}
      placeholder={settings[key] === undefined ? placeholder?.toString() : undefined}
      isNumber={key === "year"}
      value={settings[key]}
      save={(value, was) => settle({ path: [key], value, was })}
    />
  );
  return (
    <section class="card" aria-labelledby="about">
      <h2 id="about">About the report</h2>
      {field("title", "Title", report?.title)}
      {field("jurisdiction", "State, county or other place", report?.place)}
      {field("agency", "Agency")}
      {field("year", "Report year", "The latest whole year")}
      <SavedSelect
        label="Methods"
        value={/nchs/i.test(String(settings.method)) ? "nchs" : ""}
        options={METHODS}
        save={(method) => settle({ path: ["method"], value: method || undefined, was: settings.method })}
      />
    </section>
  );
}

/** Has the files looked through once they have been read. Only the screens that show the outcome ask, since it is slow. */
export function useSurvey({ readings, reading }: State): void {
  useEffect(() => void (reading || post("survey").catch(() => undefined)), [readings, reading === undefined]);
}

export function Topics({ state }: { state: State }): JSX.Element {
  const { settings, offers } = state;
  const action = useAction();
  const on = [settings.topics ?? []].flat().map((name) =>
    String(name)
      .toLowerCase()
      .replace(/[\s_]+/g, "-"),
  );
  const isAll = on.includes("all");
  const set = (value: unknown): Promise<boolean> => action.run(() => settle({ path: ["topics"], value, was: settings.topics }));
  const toggle = (id: string, isOn: boolean): Promise<boolean> => {
    const others = [settings.topics ?? []].flat().filter((_, at) => on[at] !== id);
    return set(isOn ? [...others, id] : others.length > 0 ? others : undefined);
  };
  useSurvey(state);
  const columns = offers?.columns.filter(({ id }) => !Object.hasOwn(Object(settings.dimensions), id)) ?? [];
  return (
    <section class="card" aria-labelledby="topics">
      <h2 id="topics">Topics</h2>
      <p class="hint">Each adds ready-made tables, from columns that your files may have.</p>
      <Check checked={isAll} onChange={(all) => set(all ? "all" : undefined)}>
        <strong>Every topic that the files can feed</strong>
      </Check>
      {state.topics.map(({ id, about }) => (
        <Check key={id} checked={isAll || on.includes(id)} disabled={isAll} onChange={(isOn) => toggle(id, isOn)}>
          {capitalize(id.replaceAll("-", " "))}{" "}
          {offers?.topics.includes(id) && !isAll && !on.includes(id) && <span class="badge good">in your files</span>}
          <small>{about}</small>
        </Check>
      ))}
      <Failure findings={action.findings} />
      {!offers && <Progress step="Looking for what else the files could give" />}
      {columns.length > 0 && <h3>Other columns that could be tables</h3>}
      {columns.map(({ id, column, of, examples, declaration }) => (
        <div key={id} class="offer">
          <span>
            {column}
            <small>
              In {listOf(of)}
              {examples.length > 0 && `, such as ${listOf(examples)}`}
            </small>
          </span>
          <ActionButton work={() => settle({ path: ["dimensions", id], value: declaration })}>
            Add<span class="unseen"> {column}</span>
          </ActionButton>
        </div>
      ))}
    </section>
  );
}

function SettingsEditor({ state }: { state: State }): JSX.Element {
  const text = useTextFile(state.settingsFile, state.readings);
  return (
    <>
      <Editor isCode text={text} label={state.settingsFile} findings={state.findings} />
      <button type="button" class="primary" onClick={() => text.save()}>
        Save the settings
      </button>
    </>
  );
}

export function AllSettings({ state }: { state: State }): JSX.Element {
  const [isOpen, setOpen] = useState(false);
  const isBroken = state.readings > 0 && !state.files;
  useEffect(() => void (isBroken && setOpen(true)), [isBroken]);
  return (
    <details class="card" open={isOpen} onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>All settings</summary>
      <p class="hint">
        Every choice on these screens is written here. The manual's Configuration page has the rest: regions, a logo, comparisons
        and more.
      </p>
      {isOpen && <SettingsEditor state={state} />}
    </details>
  );
}
