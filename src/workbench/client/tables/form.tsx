import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { Option, TableChoices } from "../../../commands/preview/table-choices.js";
import { Check, Input, Select } from "../controls.js";
import { axesOf, dimensionsFor, type Draft, SETS } from "./draft.js";

interface FormProps {
  readonly draft: Draft;
  readonly choices: TableChoices;
  readonly set: (change: Partial<Draft>) => void;
}

function Remove({ what, onClick }: { what: string; onClick: () => void }): JSX.Element {
  return (
    <button type="button" class="plain" onClick={onClick}>
      Remove<span class="unseen"> {what}</span>
    </button>
  );
}

function Measures({ draft: { measures }, choices, set }: FormProps): JSX.Element {
  // A further measure has a list of its own, so that going through it with the arrow keys does not add every one.
  const [isAdding, setAdding] = useState(false);
  const places = isAdding || measures.length === 0 ? [...measures, ""] : measures;
  return (
    <>
      {places.map((value, at) => (
        <div key={at} class="row">
          <Select
            label={at === 0 ? "Measure" : `Measure ${at + 1}`}
            value={value}
            options={[
              ...(value ? [] : [{ id: "", title: "Choose…" }]),
              ...choices.measures.filter(({ id }) => id === value || !measures.includes(id)),
            ]}
            onChange={(id) => (set({ measures: measures.toSpliced(at, 1, id) }), value || setAdding(false))}
          />
          {at > 0 && (
            <Remove
              what={`measure ${at + 1}`}
              onClick={() => (value ? set({ measures: measures.toSpliced(at, 1) }) : setAdding(false))}
            />
          )}
        </div>
      ))}
      {measures.length > 0 && (
        <button type="button" class="plain" onClick={() => setAdding(true)}>
          Add a measure
        </button>
      )}
    </>
  );
}

function Filters({ draft, choices, set }: FormProps): JSX.Element {
  const filters = Object.entries(draft.where);
  const free = dimensionsFor(draft, choices).filter(({ id }) => !axesOf(draft).includes(id) && !(id in draft.where));
  const first = (id: string): [string, string] => [id, choices.dimensions.find((one) => one.id === id)!.categories[0]!.id];
  const put = (at: number, ...filter: [string, string][]): void =>
    set({ where: Object.fromEntries(filters.toSpliced(at, 1, ...filter)) });
  return (
    <>
      {filters.map(([id, category], at) => {
        const own = choices.dimensions.find((one) => one.id === id) ?? { id, title: id, categories: [] };
        return (
          <div key={at} class="row">
            <Select
              label="Only where"
              value={id}
              options={[own, ...free].sort((a, b) => choices.dimensions.indexOf(a) - choices.dimensions.indexOf(b))}
              onChange={(other) => put(at, first(other))}
            />
            <Select
              label={`${own.title} is`}
              value={category}
              options={own.categories}
              onChange={(other) => put(at, [id, other])}
            />
            <Remove what={`the filter on ${own.title}`} onClick={() => put(at)} />
          </div>
        );
      })}
      {free.length > 0 && (
        <button type="button" class="plain" onClick={() => put(filters.length, first(free[0]!.id))}>
          Add a filter
        </button>
      )}
    </>
  );
}

function Years({ draft, choices: { years, pooled }, set }: FormProps): JSX.Element {
  const isByYear = axesOf(draft).includes("year");
  const each = years.map((year) => ({ id: String(year), title: String(year) }));
  const options = [
    { id: "", title: isByYear ? "Every year" : "The report year" },
    ...(pooled && (!isByYear || draft.period === "pooled") ? [{ id: "pooled", title: `${pooled} together` }] : []),
    { id: "span", title: isByYear ? "Some years" : "Other years together" },
  ];
  return (
    <div class="row">
      <Select
        label="Years"
        value={draft.period}
        options={options}
        onChange={(period) => set({ period, from: draft.from || each[0]!.id, to: draft.to || each.at(-1)!.id })}
      />
      {draft.period === "span" && <Select label="From" value={draft.from} options={each} onChange={(from) => set({ from })} />}
      {draft.period === "span" && <Select label="To" value={draft.to} options={each} onChange={(to) => set({ to })} />}
    </div>
  );
}

export function TableForm(props: FormProps): JSX.Element {
  const { draft, choices, set } = props;
  const axes = axesOf(draft);
  const allowed = dimensionsFor(draft, choices).map(({ id }) => id);
  const axis = (key: "rows" | "columns" | "headings", label: string): JSX.Element => {
    const isFree = ({ id }: Option): boolean =>
      id === draft[key] || (!axes.includes(id) && !(id in draft.where) && (id === "year" || allowed.includes(id)));
    const options = [
      ...(key === "rows" ? [] : [{ id: "", title: "None" }]),
      ...[{ id: "year", title: "Year" }, ...choices.dimensions].filter(isFree),
    ];
    return <Select label={label} value={draft[key]} options={options} onChange={(id) => set({ [key]: id })} />;
  };
  return (
    <>
      <Measures {...props} />
      <div class="row">
        {axis("rows", "Rows")}
        {axis("columns", "Columns")}
      </div>
      {axis("headings", "Group the rows under")}
      {axes
        .filter((id) => id in SETS)
        .map((id) => (
          <Select
            key={id}
            label={id === "age" ? "Ages" : "Causes"}
            value={draft.sets[id] ?? ""}
            options={SETS[id]!}
            onChange={(name) => set({ sets: { ...draft.sets, [id]: name } })}
          />
        ))}
      <Years {...props} />
      <Filters {...props} />
      <Check checked={draft.intervals} onChange={(intervals) => set({ intervals })}>
        Confidence limits
      </Check>
      <Check checked={draft.chart && axes.length === 1} disabled={axes.length > 1} onChange={(chart) => set({ chart })}>
        Chart {axes.length > 1 && <small>Only a table with no columns or groups has one.</small>}
      </Check>
      <Input label="Title" placeholder="Automatic" value={draft.title} onInput={(title) => set({ title })} />
    </>
  );
}
