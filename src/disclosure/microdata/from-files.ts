import { pause } from "../../base/pause.js";
import type { Counts } from "../../counts/counts.js";
import { ROW_STATE, rowsByYear } from "../../counts/sources/marginal.js";
import type { Part } from "../../counts/sources/part.js";
import { isEarlyLoss, type View } from "../../counts/sources/view.js";
import { Counter } from "../../model/counter.js";
import type { Cube } from "../../model/cube.js";
import { datasetOf, RECORDED, type Subject } from "../../model/dataset.js";
import { NON_RESIDENT, UNKNOWN } from "../../model/dimension.js";
import { AREA, EVERYTHING, PERIOD } from "../constraints/extent.js";
import { type Microdata, RESIDENCE } from "./microdata.js";
import type { Stratum } from "./strata.js";

/** In place of a value's number: rows that have it are not counted. */
const LEFT_OUT = -1;

/** How a row counts, given whether it is a resident's and whether its place of record is in the jurisdiction. */
type ResidenceRule = (resident: boolean, recordedHere: boolean) => string | undefined;

/** A year's events, from the view that has the most detail. What that view does not say is left vague. */
export async function eventsInFiles(microdata: Microdata, counts: Counts, year: number): Promise<Stratum[]> {
  const { dataset } = microdata;
  const residents = mostDetailed(counts, dataset, year);
  const subject = RECORDED.find(
    (each) => datasetOf(each) === dataset && microdata.nodes.some((node) => node.subject !== dataset),
  );
  const recorded = subject === undefined ? undefined : mostDetailed(counts, subject, year);
  const [placed, together] = [recorded?.traits.areaField !== undefined, recorded?.parts === residents?.parts];
  // Files that name no place of record list what was recorded in the jurisdiction, the residents' events included.
  const ofResidents: ResidenceRule = (resident, recordedHere) => {
    const here = recorded !== undefined && (placed ? together && recordedHere : resident || together);
    return resident ? (here ? RESIDENCE.both : RESIDENCE.resident) : here ? RESIDENCE.recorded : undefined;
  };
  const ofRecorded: ResidenceRule = (resident, recordedHere) =>
    (placed ? recordedHere : !resident) ? RESIDENCE.recorded : undefined;
  return [
    ...(residents ? await strataOf(microdata, residents, year, ofResidents) : []),
    ...(recorded && !together ? await strataOf(microdata, recorded, year, ofRecorded) : []),
  ];
}

function fullest({ cubes }: Part): Cube {
  return cubes.reduce((a, b) => (b.counts.length > a.counts.length ? b : a));
}

function mostDetailed(counts: Counts, subject: Subject, year: number): View | undefined {
  const views = counts.register(subject).views.filter((view) => view.years.has(year));
  const rows = ({ parts }: View): number =>
    parts.reduce((sum, part) => sum + (rowsByYear(fullest(part)).get(year)?.length ?? 0), 0);
  const isSelection = ({ traits }: View): number => Number(traits.selected.length > 0);
  const isRecords = ({ traits }: View): number => Number(traits.records);
  return views.sort((a, b) => isSelection(a) - isSelection(b) || isRecords(b) - isRecords(a) || rows(b) - rows(a))[0];
}

async function strataOf(microdata: Microdata, view: View, year: number, rule: ResidenceRule): Promise<Stratum[]> {
  const { variables, residence, recordedIn } = microdata;
  const counter = new Counter(variables.length);
  const [key, event] = [new Int32Array(variables.length), new Int32Array(variables.length)];
  const examples: number[][] = [];
  const residences = [false, true].flatMap((resident) =>
    [false, true].map((here) => {
      const text = rule(resident, here);
      return text === undefined ? LEFT_OUT : microdata.valueOf(residence, text);
    }),
  );
  for (const part of view.parts) {
    const cube = fullest(part);
    const rows = rowsByYear(cube).get(year);
    if (!rows) continue;
    await pause();
    const columns = variables.slice(0, residence).map((_, variable) => columnOf(microdata, view, part, variable, year));
    const [area, place] = [columns[AREA]!, columns[recordedIn]!];
    for (const row of rows) {
      // Groups of causes may nest, and a parent has its children's deaths too.
      if (part.states && part.states[row]! >= ROW_STATE.inner) continue;
      const isInside = ({ codes, elsewhere }: Column): number => Number(codes?.[row] !== elsewhere);
      key[residence] = event[residence] = residences[2 * isInside(area) + isInside(place)]!;
      for (let variable = 0; variable < residence; variable++) {
        const { codes, values, classes } = columns[variable]!;
        const code = codes ? codes[row]! : 0;
        event[variable] = values[code]!;
        key[variable] = classes[code]!;
      }
      if (cube.counts[row]! <= 0 || event.includes(LEFT_OUT)) continue;
      if (counter.add(key, cube.counts[row]!, 0) === examples.length) examples.push(Array.from(event));
    }
  }
  return examples.map((values, group) => ({ values, count: counter.counts[group]! }));
}

/** One variable in a file's cube. Without `codes`, every row has the first value. */
interface Column {
  readonly codes?: ArrayLike<number>;
  readonly values: readonly number[];
  readonly classes: readonly number[];
  /** The code for a place outside the jurisdiction, or -1. */
  readonly elsewhere: number;
}

function columnOf(microdata: Microdata, view: View, part: Part, variable: number, year: number): Column {
  const field = variable === PERIOD ? "year" : microdata.variables[variable]!.name;
  const cube = fullest(part);
  const at = cube.fields.indexOf(field);
  const inFile = ({ cubes }: Part): boolean => cubes.some(({ fields }) => fields.includes(field));
  // A column that only the view's other files have reads as unknown.
  const texts = cube.values[at] ?? [!inFile(part) && view.parts.some(inFile) ? UNKNOWN : EVERYTHING];
  const values = texts.map((text) => {
    if (typeof text === "number" || text === UNKNOWN) return microdata.valueOf(variable, text);
    if (isEarlyLoss(microdata.dataset, field, text)) return LEFT_OUT;
    return microdata.valueOf(variable, text === NON_RESIDENT ? UNKNOWN : text);
  });
  const classes = values.map((value) => (value === LEFT_OUT ? value : microdata.classOf(year, variable, value)));
  return { codes: cube.codes[at], values, classes, elsewhere: texts.findIndex((text) => text === NON_RESIDENT) };
}
