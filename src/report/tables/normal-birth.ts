import { type Finding, isError, VitalbookError, warning } from "../../base/finding.js";
import { listOf } from "../../base/words.js";
import { DELIVERY_COLUMNS, type DeliveryYear, readDeliveries } from "../../input/deliveries.js";
import { deliveryFigures } from "../../input/values/delivery-figures.js";
import { readTable } from "../../input/plain-table.js";
import { headersOf, TableReader } from "../../input/table-reader.js";
import type { Inputs } from "../../input/tally.js";
import { NORMAL_BIRTH } from "../../measures/catalog/natality.js";
import { type Cell, cellId, cellOf, keyOf } from "../../measures/cell.js";
import { BOUNDED, doubtAbout } from "../../measures/normal-birth.js";
import { formatNumber, isReliable, type NormalBirthModel, normalBirthModel, type NormalBirthYear } from "../../stats/index.js";
import { recordedShare } from "../../stats/normal-birth.js";
import { intervalName } from "../../stats/rounding.js";
import type { Report, Table } from "../model.js";

interface NormalBirths {
  readonly table: Omit<Table, "number">;
  readonly cells: Cell[];
  readonly technicalNote: Report["technicalNotes"][number];
  /** Warnings. Errors are thrown. */
  readonly findings: Finding[];
}

type ReportFacts = Pick<Report, "place" | "year" | "years" | "methods" | "schema">;
type FiledYear = DeliveryYear & { readonly file: string };

/** The years of all the files, earliest first. */
async function readYears(files: Inputs["deliveries"], findings: Finding[]): Promise<FiledYear[]> {
  const years: FiledYear[] = [];
  for (const { file, path } of files) {
    const own: Finding[] = [];
    try {
      const table = await readTable(path, { file, columns: headersOf(DELIVERY_COLUMNS) });
      const sheet = new TableReader(table, DELIVERY_COLUMNS, deliveryFigures(table), own);
      for (const year of readDeliveries(sheet).years) {
        const twin = years.find((other) => other.year === year.year);
        const unlike = years.find((other) => (other.deliveries === undefined) !== (year.deliveries === undefined));
        if (twin)
          sheet.error(`${year.label} is in ${twin.file} too, on line ${twin.row.line}. Give each year once.`, year.row, "year");
        else if (!unlike) years.push({ ...year, file });
        else
          throw new VitalbookError(
            `One of this file and ${unlike.file} has counts, and the other has shares. Give both in one form.`,
            { file },
          );
      }
      findings.push(...own);
    } catch (error) {
      if (!(error instanceof VitalbookError)) throw error;
      findings.push(...error.findings);
    }
  }
  if (findings.some(isError)) throw new VitalbookError(findings);
  return years.toSorted((a, b) => a.year - b.year);
}

function normalBirthCell(year: DeliveryYear, share: NormalBirthYear | undefined, { methods, schema }: ReportFacts): Cell {
  const { confidence, reliability } = methods;
  const key = keyOf({ measure: NORMAL_BIRTH.id, period: String(year.year) }, schema);
  // Only settings go in the method, so that a review puts every other change down to the deliveries.
  const working = { formula: "model", per: 100, method: { confidence: String(confidence), reliability }, lines: [] } as const;
  const base = { id: cellId(key), key, decimals: 1, working };
  if (!share) return cellOf({ ...base, flags: [] }, {}, "not-available");
  const [value, lower, upper, se] = [share.value, share.lower, share.upper, share.se].map((part) => part && 100 * part);
  const { deliveries: denominator, spontaneousOnsetAndDelivery: recorded } = year;
  // Twelve digits drop the float's last bits, so that a modeled count which is whole reads as whole.
  const numerator = denominator && (recorded ?? Number((share.value * denominator).toPrecision(12)));
  const unreliable = numerator !== undefined && !isReliable(numerator, share, reliability);
  const flags = [...(unreliable ? ["unreliable" as const] : []), ...(share.estimated ? ["estimated" as const] : [])];
  return cellOf({ ...base, flags }, { numerator, denominator, value, lower, upper, se });
}

function modelNotes(years: readonly DeliveryYear[], model: NormalBirthModel | undefined, confidence: number): string[] {
  const recorded = years.filter((year) => year.spontaneousOnsetAndDelivery !== undefined).map(({ label }) => label);
  if (!model) return ["The years that did not record normal births could not be estimated from those that did."];
  const fit = model.method === "binomial" ? "maximum likelihood" : "least squares";
  const error = model.se === undefined ? "" : ` (standard error ${formatNumber(model.se, 3)})`;
  return [
    "Years that recorded the onset of labor and the method of delivery only separately are estimated with BirthChoiceUK's model. " +
      "It takes the chance of a spontaneous delivery after induction to be a constant multiple, p, of the chance after a spontaneous onset, so that " +
      "normal births = spontaneous onsets × spontaneous deliveries / (spontaneous onsets + p × inductions).",
    `Fitted by ${fit} to ${listOf(recorded)}, p is ${formatNumber(model.value, 3)}${error}. ` +
      `The limits of an estimate allow for the error in p and for the year's own variation. ${doubtAbout(model, confidence) ?? ""}`.trimEnd(),
  ];
}

function tableOf(years: readonly DeliveryYear[], cells: readonly Cell[], { place, methods }: ReportFacts): Omit<Table, "number"> {
  const limits = cells.some((cell) => cell.lower !== undefined);
  const span = [...new Set([years[0]!.label, years.at(-1)!.label])].join("–");
  const interval = { label: intervalName(methods.confidence), shows: "limits" } as const;
  return {
    id: "normal-births",
    title: `Normal births: ${place}, ${span}`,
    units: "Percent of all deliveries",
    stub: "Year",
    axis: "year",
    columns: [{ label: "Percent normal", shows: "value" }, ...(limits ? [interval] : [])],
    rows: cells.map(({ id }, at) => ({ label: years[at]!.label, role: "data", indent: 0, cells: limits ? [id, id] : [id] })),
    notes: ["In a normal birth, labor starts spontaneously and the delivery is spontaneous too."],
  };
}

/** The births chapter's table of normal births, up to the report year. Every recorded year helps to fit the model. */
export async function normalBirths(files: Inputs["deliveries"], context: ReportFacts): Promise<NormalBirths | undefined> {
  const findings: Finding[] = [];
  const years = await readYears(files, findings);
  const shown = years.filter(({ year }) => year <= context.year);
  if (shown.length === 0) return undefined;
  const { confidence } = context.methods;
  const model = normalBirthModel(years, { confidence });
  const cells = shown.map((year, at) => {
    const { spontaneousOnsetAndDelivery } = year;
    const share =
      spontaneousOnsetAndDelivery === undefined
        ? model?.years[at]
        : recordedShare({ ...year, spontaneousOnsetAndDelivery }, confidence);
    if (share?.bounded) findings.push(warning(BOUNDED, { file: year.file, line: year.row.line }));
    return normalBirthCell(year, share, context);
  });
  const missing = shown.find((year) => year.spontaneousOnsetAndDelivery === undefined);
  const unfitted =
    'Normal births cannot be estimated. That takes at least one year with inductions and with "spontaneous_onset_and_delivery" filled in.';
  const doubt = model ? doubtAbout(model, confidence) : unfitted;
  if (missing && doubt) findings.push(warning(doubt, { file: missing.file }));
  const definition = "A normal birth is a delivery in which labor starts spontaneously and the delivery is spontaneous too.";
  const paragraphs = [definition, ...(missing ? modelNotes(years, model, confidence) : [])];
  const technicalNote = { heading: "Normal births", paragraphs };
  return { table: tableOf(shown, cells, context), cells, technicalNote, findings };
}
