import { listOf } from "../../base/words.js";
import { type Band, bandLabel, contains, NEONATAL } from "../../model/band.js";
import { type Field, UNKNOWN } from "../../model/dimension.js";
import { parseCodes, sharesCodes, unionOf } from "../../model/icd10.js";
import {
  COMMON_AGES,
  LEAST_AGE_GAP,
  LEAST_DEATHS_FOR_SELECTION,
  LEAST_PEOPLE,
  PEOPLE_PER_YEAR_OF_AGE,
} from "../coverage/thresholds.js";
import { addUp, sameSum, sumIn } from "../query/match.js";
import { codesOf, holdsEveryCause } from "./causes.js";
import { View, type ViewTraits } from "./view.js";

type SelectionTraits = Pick<ViewTraits, "selected" | "apparent">;

const CIRCULATORY = parseCodes("I00-I99")!;

/** Marks the count tables whose rows show that they are about only some people or events, though they do not say so. */
export function withSelections(views: readonly View[]): View[] {
  const found = views.map((view) => selectionOf(view));
  const sameFile = (a: View, b: View): boolean => a.parts.some(({ file }) => b.parts.some((part) => part.file === file));
  // Another file's total can show that these few really are all. The table's own total row is only its sum.
  const confirmed = (view: View): boolean =>
    views.some((other, i) => !found[i] && other.traits.selected.length === 0 && !sameFile(view, other) && sameSums(view, other));
  const selections = views.map((view, i) => (found[i] && !confirmed(view) ? found[i] : undefined));
  return views.map((view, i) => {
    const summed = (other: View, j: number): boolean =>
      selections[j] !== undefined && view.traits.totals && !other.traits.totals && sameFile(view, other) && sameSums(view, other);
    const selection = selections[i] ?? selections[views.findIndex(summed)];
    return selection ? new View(view.parts, { ...view.traits, ...selection }, view.schema) : view;
  });
}

function selectionOf(view: View): SelectionTraits | undefined {
  const { records, selected: stated } = view.traits;
  const shown = records || stated.length > 0 ? undefined : view.isPopulation ? ofPeople(view) : ofEvents(view);
  const selected = shown?.selected ?? stated;
  const someCauses = view.causeGroups && !selected.includes("cause") && !holdsEveryCause(view.values("cause"));
  return someCauses ? { ...shown, selected: [...selected, "cause"] } : shown;
}

function sameSums(a: View, b: View): boolean {
  const shared = [...a.years].filter((year) => b.years.has(year));
  return shared.length > 0 && shared.every((year) => sameSum(sumIn(a, year), sumIn(b, year)));
}

/** How many, over all its years, have a known value of the field. */
export function knownIn(view: View, field: Field): number {
  const known = (year: number): number => sumIn(view, year) - addUp(view, year, undefined, [[field, UNKNOWN]]).count;
  return [...view.years].reduce((sum, year) => sum + known(year), 0);
}

function ofEvents(view: View): SelectionTraits | undefined {
  for (const { id: field, minority } of view.schema.dimensionsOf(view.traits.dataset)) {
    if (!minority) continue;
    const bands = view.bands(field);
    if (bands.length > 0 && bands.every((band) => contains(minority.band, band)) && knownIn(view, field) >= minority.least)
      return { selected: [field], apparent: { band: reachOf(bands) } };
  }
  const codes = view.causeGroups ? [] : view.values("cause").slice(1);
  const some = codes.length > 0 && !codes.some((code) => sharesCodes(CIRCULATORY, codesOf(code)));
  return some && knownIn(view, "cause") >= LEAST_DEATHS_FOR_SELECTION ? { selected: ["cause"], apparent: {} } : undefined;
}

/** From the first band to the last. Ages in days stand for the whole neonatal or postneonatal period that they are in. */
function reachOf(bands: readonly Band[]): Band {
  const [from, to] = [Math.min(...bands.map((band) => band.from)), Math.max(...bands.map((band) => band.to))];
  return {
    from: from >= NEONATAL.to && from < 1 ? NEONATAL.to : Math.floor(from),
    to: to <= NEONATAL.to ? NEONATAL.to : Math.ceil(to),
  };
}

function ofPeople(view: View): SelectionTraits | undefined {
  const oneSex = view.values("sex").length === 2;
  const ages = unionOf(view.bands("age"));
  const covered = ages.reduce((years, { from, to }) => years + Math.max(0, Math.min(to, COMMON_AGES) - from), 0);
  const gap = ages.length > 0 ? COMMON_AGES - covered : 0;
  if (!oneSex && gap < LEAST_AGE_GAP) return undefined;
  const people = Math.max(...[...view.years].map((year) => sumIn(view, year)));
  const selected: Field[] = [];
  if (oneSex && people >= LEAST_PEOPLE) selected.push("sex");
  if ((gap / PEOPLE_PER_YEAR_OF_AGE) * people >= LEAST_PEOPLE) selected.push("age");
  return selected.length > 0 ? { selected, apparent: {} } : undefined;
}

/** What an apparent selection holds: "female; 15 to 44". */
export function describeSelection(view: View): string {
  const held = (field: Field): readonly string[] =>
    view.schema.isBanded(field) ? unionOf(view.bands(field)).map(bandLabel) : view.values(field).slice(1);
  return view.traits.selected.map((field) => listOf(held(field), 4)).join("; ");
}
