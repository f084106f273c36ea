// What sentences and charts may say of a rate's course over the years. It all comes from printed figures and their marks.
import { AVERAGE_CHANGE } from "../../measures/catalog/trends.js";
import type { Cell, Flag } from "../../measures/cell.js";
import { segmentsOf } from "../../measures/segments.js";
import type { Report } from "../../report/model.js";
import { isQuotable, onlyShown, type Shown, yearsOfTrend } from "./lookup.js";
import { inWords } from "./wording.js";
import { linked } from "./working-links.js";

/** A whole trend, or one segment of it. */
export interface Stretch {
  readonly from: string;
  readonly to: string;
  /** The annual percent change, without its sign. */
  readonly percent: string;
  /** The same with its sign: "+5.8". */
  readonly change: string;
  /** It prints as zero. */
  readonly slight: boolean;
  readonly rose: boolean;
  readonly fell: boolean;
  /** No one slope fits its years. */
  readonly nonlinear: boolean;
}

function stretchOf(report: Report, cell: Cell): Stretch {
  const [from, to] = cell.key.period.split(" to ") as [string, string];
  const display = cell.display.replace(/^[-−]/, "");
  const slight = cell.step === undefined && Number(display) === 0;
  const has = (flag: Flag): boolean => cell.flags.includes(flag);
  const quoted = (figure: string): string => linked(report, cell, inWords({ ...cell, display: figure }));
  return {
    from,
    to,
    percent: quoted(display),
    change: quoted(Number(display) === 0 ? display : `${cell.value! < 0 ? "−" : "+"}${display}`),
    slight,
    rose: has("rose"),
    fell: has("fell"),
    nonlinear: has("nonlinear"),
  };
}

/** A joinpoint trend's segments, or itself if it has no joinpoint. Undefined for any other trend, or if a segment is hidden. */
export function fittedParts(report: Report, trend: Shown): Shown[] | undefined {
  const segments = segmentsOf(trend, report.cells);
  const parts = onlyShown(segments);
  if (trend.key.measure !== AVERAGE_CHANGE.id || parts.length < segments.length) return undefined;
  return parts.length > 0 ? parts : [trend];
}

/** The stretch, unless withheld or unknown events could account for what would be said of it. */
function sayable(report: Report, cell: Shown | undefined): Stretch | undefined {
  if (!cell || cell.lower === undefined || !isQuotable(report, cell)) return undefined;
  const stretch = stretchOf(report, cell);
  const byUnknowns = yearsOfTrend(report, cell)
    .slice(1)
    .some((year) => year?.inconclusive?.yearBefore?.unknown);
  return stretch.nonlinear && byUnknowns ? undefined : stretch;
}

interface Course {
  readonly whole?: Stretch;
  /** Empty without a joinpoint. */
  readonly segments: readonly Stretch[];
  /** Some segment rose or fell. Otherwise they say less than the whole does. */
  readonly bySegments: boolean;
}

export function courseOf(report: Report, trend: Shown | undefined): Course {
  const parts = (trend && fittedParts(report, trend)) ?? [];
  const segments = parts.length > 1 ? parts.flatMap((part) => sayable(report, part) ?? []) : [];
  return { whole: sayable(report, trend), segments, bySegments: segments.some(({ rose, fell }) => rose || fell) };
}
