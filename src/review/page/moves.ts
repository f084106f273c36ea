import { plural } from "../../base/words.js";
import { datasetInWords } from "../../model/dataset.js";
import { withMinus } from "../../render/document/table.js";
import { formatNumber } from "../../stats/rounding.js";
import { type FileMoves, movesText, revisionText } from "../moves/file-moves.js";
import { signed } from "../wording.js";

/** A list that is longer starts folded, and is cut off at the second. */
const OPEN_CELLS = 15;
const MOST_CELLS = 1000;

/** One file's years and areas. */
export function movesView(file: FileMoves): object {
  const { kind, fromTotals, cells } = file;
  const basis = `These are the report's totals of ${datasetInWords(kind)}, because one build kept no counts by file. More may have moved.`;
  const rest = `${plural(cells.length - MOST_CELLS, "more is", "more are")} not listed.`;
  return {
    summary: movesText(file),
    caption: `Years and areas that moved in ${file.names.join(", ")}, as ${datasetInWords(kind)}`,
    remarks: cells.some(revisionText),
    open: cells.length <= OPEN_CELLS,
    about: [fromTotals && basis, cells.length > MOST_CELLS && rest].filter(Boolean).join(" "),
    rows: cells.slice(0, MOST_CELLS).map((cell) => {
      const decimals = [cell.old, cell.new].every(Number.isInteger) ? 0 : 2;
      const [old, next] = [cell.old, cell.new].map((count) => (count === undefined ? "" : formatNumber(count, decimals)));
      const more = cell.new === cell.old ? "" : withMinus(signed(cell.new! - cell.old!, decimals));
      return { year: cell.year, area: cell.area, old, new: next, more, shows: revisionText(cell) };
    }),
  };
}
