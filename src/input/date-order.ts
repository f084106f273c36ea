import { isDeepStrictEqual } from "node:util";
import { VitalbookError } from "../base/finding.js";
import { IN_SOURCES } from "../config/config.js";
import { valuesOf } from "../model/cube.js";
import { quoted } from "../model/labels.js";
import type { ColumnMapping } from "./columns/mapping.js";
import type { CountedFile } from "./job.js";
import { StageLog, type StageResult } from "./stage.js";
import { type DateOrder, decideOrder, orderOfFormat } from "./values/date.js";

type Tallying = (order: DateOrder) => Promise<StageResult<CountedFile>>;

/**
 * Tallies a file with its dates read in the right order. The first rows suggest whether days or months come first, and the
 * whole file decides. If the two differ, it is tallied again.
 */
export async function withDateOrder(mapping: ColumnMapping, tally: Tallying): Promise<StageResult<CountedFile>> {
  const { job, labels, headers, sample } = mapping;
  if (job.source.date_format) return tally(orderOfFormat(job.source.date_format));
  const columns = [labels.get("date"), labels.get("birth_date")];
  const guess = decideOrder(sample.flatMap(({ cells }) => columns.flatMap((column) => cells[column ?? -1] ?? []))).order;
  const first = await tally(guess);
  const { dates } = first.value;
  if (dates.length === 0) return first;
  const { order, ambiguous } = decideOrder(dates);
  const result = order === guess ? first : await tally(order);

  // Where a two-digit year comes first, taking the day for the year scatters the events over decades.
  const years = ({ value }: typeof result): number => valuesOf(value.tallied.cubes[0]!, "year").length;
  const short = dates.some((text) => text.length <= 8 && /^\d\d([-/.]?)\d\d\1\d\d$/.test(text));
  if (short && years(result) > 5 && years(await tally("ymd")) * 2 < years(result)) {
    const remedy = `If so, say "date_format: YY-MM-DD" ${IN_SOURCES}; if not, "date_format: DD-MM-YY" or "date_format: MM-DD-YY".`;
    const location = { line: sample[0]?.line, column: headers[columns[0] ?? -1] };
    throw new VitalbookError(`The dates have two-digit years, which seem to come first. ${remedy}`, location);
  }

  const log = new StageLog();
  log.infer({
    about: "date-order",
    conclusion: `where a date could be read both ways, the ${order === "dmy" ? "day" : "month"} comes first`,
    evidence: ambiguous === undefined ? "all of the file's dates" : "nothing in the file",
    setting: "date_format",
  });
  if (ambiguous !== undefined) {
    const [ours, other] = [result.value.tallied, (await tally("dmy")).value.tallied];
    const matters = !isDeepStrictEqual(other.cubes, ours.cubes);
    if (matters || !isDeepStrictEqual(other.lastMonth, ours.lastMonth)) {
      const remedy = `Say which ${IN_SOURCES}, with "date_format: MM/DD/YYYY" or "date_format: DD/MM/YYYY".`;
      const effect = matters ? ", and the ages depend on it" : ". They are read with the month first";
      const message = `Nothing shows whether the month or the day comes first in dates such as ${quoted(ambiguous)}${effect}. ${remedy}`;
      const example = sample.find(({ cells }) => cells.some((cell) => cell.startsWith(ambiguous)));
      const column = headers[example?.cells.findIndex((cell) => cell.startsWith(ambiguous)) ?? -1];
      log.problem("order", matters ? "error" : "warning", column, () => message).seen(example?.line ?? mapping.line);
    }
  }
  const { value, findings, inferences } = log.result(result.value);
  return { value, findings: [...result.findings, ...findings], inferences: [...result.inferences, ...inferences] };
}
