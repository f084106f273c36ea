// A project that is kept in memory, so that a change of words costs no arithmetic, and a figure's working no reading.
import { type Finding, isError, VitalbookError } from "../../base/finding.js";
import { remembered } from "../../base/memo.js";
import type { Progress } from "../../base/progress.js";
import { type Config, DEFAULT_DISCLOSURE } from "../../config/config.js";
import { loadConfig } from "../../config/load.js";
import { smallCountFigures } from "../../disclosure/small-counts.js";
import type { Inputs } from "../../input/tally.js";
import { type Cell, splitsIn } from "../../measures/cell.js";
import * as screenCharts from "../../render/charts/for-screens.js";
import { textFindings } from "../../render/document/agency/text.js";
import { linkName } from "../../render/document/working-links.js";
import { renderDocument } from "../../render/html/index.js";
import type { Charts } from "../../render/html/prose.js";
import { renderTables } from "../../render/html/table-page.js";
import { withWorkingButtons } from "../../render/html/working-links.js";
import { mapFindings } from "../../render/maps/match.js";
import { tableCsv } from "../../render/spreadsheet/flat-table.js";
import type { Report } from "../../report/model.js";
import { withOutsideFigures } from "../../report/outside/tables.js";
import { approvalOf } from "../../review/approval.js";
import { withReleasesBetween } from "../../review/corrections.js";
import { textHash } from "../../store/format.js";
import { noteSeen } from "../../store/last-seen.js";
import { type Words, wordsOf } from "../../store/words.js";
import { type Compiled, examine } from "../compile.js";
import { Conflict } from "../editing/own-files.js";
import { type Section, workingOf } from "../explain.js";
import { type ListedTable, listedTables } from "../notes.js";
import { outsideFilesFor, outsideFindings, withOutside } from "../edition/outside.js";
import { loadStamped, type Stamps } from "../stamps.js";
import { type Changes, changesOf } from "./changes.js";
import { choicesFor, type FileChoices, type ProjectFile, projectFiles } from "./files.js";
import { type TextPlace, textPlaces, typedCounts } from "./outline.js";
import { type TableChoices, tableChoicesOf } from "./table-choices.js";
import { type Trial, tryTable } from "./trial.js";

/** The last report that could be made. */
export interface ReportView extends Pick<Report, "title" | "place" | "year" | "fictional"> {
  /** Of the page, and of the files and words behind it. Whoever approves says which they saw. */
  readonly hash: string;
  /** It stays the same while only words change. */
  readonly basis: string;
  readonly color: string;
  readonly figures: number;
  readonly small: { readonly threshold: number; readonly figures: number };
  /** Undefined for a draft. */
  readonly release?: number;
  readonly tables: readonly ListedTable[];
  readonly texts: readonly TextPlace[];
  readonly typedCounts: readonly string[];
  readonly choices: TableChoices;
}

export interface ProjectView {
  readonly findings: readonly Finding[];
  /** Both undefined if report.yaml cannot be read. */
  readonly files?: readonly ProjectFile[];
  readonly kinds?: readonly string[];
  readonly stamps?: Stamps;
  /** Undefined after an error. */
  readonly report?: { readonly view: ReportView; readonly html: string };
}

export interface Working {
  readonly sections: readonly Section[];
  /** How the agency's text can quote the figure. Undefined if the report does not have it. */
  readonly quote?: string;
}

export interface TriedTable {
  readonly findings: readonly Finding[];
  /** Undefined if the data cannot feed it. */
  readonly table?: { readonly title: string; readonly html: string; readonly csv: string; readonly svg?: string };
}

/** What stays the same while only words change. */
interface Figures extends Pick<ReportView, "small" | "tables" | "choices"> {
  readonly stamp: string;
  readonly compiled: Compiled;
  /** With its comparisons and history. */
  readonly printed: Report;
  readonly charts: Charts;
  readonly findings: readonly Finding[];
}

/** The last good report. */
interface Shown {
  /** Of all that it was made from. */
  readonly made: string;
  readonly page: NonNullable<ProjectView["report"]>;
  /** The settings as they were loaded. */
  readonly declared: Config;
  readonly compiled: Compiled;
  readonly words: Words;
}

function drawnOnce(report: Report): Charts {
  const [ofChapters, ofProfiles] = [new Map(), new Map()];
  return {
    chapterFigures: (_, chapter) => remembered(ofChapters, chapter, () => screenCharts.chapterFigures(report, chapter)),
    profileFigure: (_, profile) => remembered(ofProfiles, profile, () => screenCharts.profileFigure(report, profile)),
  };
}

async function figuresOf(compiled: Compiled, stamp: string): Promise<Figures> {
  const { report, findings } = withOutside(compiled.report, await outsideFilesFor(compiled));
  const printed = withOutsideFigures(report);
  const { threshold } = compiled.config.disclosure ?? DEFAULT_DISCLOSURE;
  return {
    stamp,
    compiled,
    printed,
    charts: drawnOnce(printed),
    findings: [...compiled.findings, ...findings, ...mapFindings(printed)],
    small: { threshold, figures: smallCountFigures(compiled.report, threshold) },
    tables: listedTables(compiled.report),
    choices: tableChoicesOf(compiled),
  };
}

function quoteOf({ key }: Cell, { year }: Report): string {
  const parts = [
    ...(key.period === String(year) ? [] : [["year", key.period]]),
    ...splitsIn(key).map((split) => [split, key[split]]),
  ];
  return `{{value "${key.measure}"${parts.map(([name, value]) => ` ${name}="${value}"`).join("")}}}`;
}

export class Preview {
  private figures?: Figures;
  private shown?: Shown;
  private trial?: Trial;

  constructor(private readonly folder: string) {}

  /** Reads whatever has changed. Bad input does not throw. */
  async refresh(progress?: Progress): Promise<ProjectView> {
    const findings: Finding[] = [];
    let [config, stamps, inputs, report]: [Config?, Stamps?, Inputs?, ProjectView["report"]?] = [];
    try {
      ({ config, stamps } = loadStamped(this.folder));
      if (this.figures?.stamp !== stamps.figures) {
        this.figures = undefined;
        progress?.("Working out the figures", 0, 1);
        const told: Progress = (step, done, total) =>
          done < total ? progress?.(step, done, total) : progress?.("Working out the figures", 0, 1);
        const examined = await examine(this.folder, { config, progress: told });
        inputs = examined.inputs;
        if (examined.findings.some(isError))
          throw new VitalbookError([...examined.findings, ...(await outsideFindings(examined))]);
        this.figures = await figuresOf(examined as Compiled, stamps.figures);
      }
      inputs = this.figures.compiled.inputs;
      findings.push(...this.figures.findings);
      progress?.("Laying out the report", 0, 1);
      report = await this.layOut(this.figures, config, stamps, findings);
    } catch (error) {
      if (!(error instanceof VitalbookError)) throw error;
      findings.push(...error.findings);
    }
    const kinds = config && [...config.schema.datasets, "deliveries"];
    return { findings, files: config && projectFiles(config, inputs), kinds, stamps, report };
  }

  private async layOut(figures: Figures, declared: Config, stamps: Stamps, findings: Finding[]): Promise<ProjectView["report"]> {
    const { appearance } = declared;
    const config = { ...figures.compiled.config, appearance };
    const compiled = { ...figures.compiled, config, report: { ...figures.compiled.report, appearance } };
    findings.push(...(await textFindings(config, compiled.report)));
    if (findings.some(isError)) return undefined;
    const words = wordsOf(config, compiled.report);
    const made = textHash(stamps.report + JSON.stringify(words));
    if (this.shown?.made === made) return this.shown.page;
    const approval = approvalOf(config, compiled.report, words);
    const report = withReleasesBetween({ ...figures.printed, appearance, approval, linksWorkings: true }, config, []);
    const html = withWorkingButtons((await renderDocument(report, false, figures.charts)).html);
    const hash = textHash(stamps.figures + JSON.stringify(words) + html);
    if (this.shown?.compiled.inputs !== compiled.inputs) this.trial = undefined;
    const { title, place, year, fictional } = report;
    const { small, tables, choices } = figures;
    const about = { title, place, year, fictional, color: appearance.color, figures: compiled.report.cells.size };
    const own = { texts: textPlaces(this.folder, report, tables), typedCounts: typedCounts(words, small.threshold) };
    const view = { ...about, hash, basis: stamps.figures, small, tables, choices, ...own, release: approval.release?.number };
    this.shown = { made, page: { html, view }, declared, compiled, words };
    return this.shown.page;
  }

  private async good(progress?: Progress): Promise<Shown> {
    if (!this.shown) await this.refresh(progress);
    if (!this.shown) throw new VitalbookError("There is no report yet. Mend the errors under Files first.");
    return this.shown;
  }

  /** `name` is that of a figure's link, in the report or else in the table that was last tried. */
  async working(name: string, inTrial: boolean, progress?: Progress): Promise<Working> {
    const { compiled } = await this.good(progress);
    const { report, tallied } = (inTrial && this.trial) || { report: compiled.report, tallied: compiled };
    const cell = [...report.cells.values()].find((one) => linkName(one) === name);
    if (!cell) throw new VitalbookError("The report no longer has this figure.");
    const isPrinted = compiled.report.cells.has(cell.id);
    const placed = { ...report, chapters: compiled.report.chapters, profiles: compiled.report.profiles };
    const sections = workingOf(
      cell,
      isPrinted ? placed : { ...placed, cells: withoutCell(report, cell) },
      tallied.context.calculator.counts,
      tallied.inputs,
    );
    return { sections, quote: isPrinted ? quoteOf(cell, report) : undefined };
  }

  async tryTable(written: unknown, progress?: Progress): Promise<TriedTable> {
    const { declared, compiled } = await this.good(progress);
    this.trial = await tryTable(written, declared, compiled, this.trial?.tallied, progress);
    const { report, findings } = this.trial;
    const [table] = report.chapters.flatMap(({ tables }) => tables);
    if (!table) return { findings };
    const { html, charts } = renderTables({ ...report, linksWorkings: true });
    return {
      findings,
      table: { title: table.title, html: withWorkingButtons(html), csv: tableCsv(report, table), svg: charts[0]?.svg },
    };
  }

  async fileChoices(file: string, listed: number | undefined): Promise<FileChoices> {
    return choicesFor(loadConfig(this.folder), file, listed);
  }

  async changes(release: number | undefined, progress?: Progress): Promise<Changes | undefined> {
    const { compiled, words } = await this.good(progress);
    return changesOf(compiled, words, release);
  }

  /** Lets the report be approved, if it is still the one that the approver has before them. */
  async noteSeen(hash: string, progress?: Progress): Promise<void> {
    const { report } = await this.refresh(progress);
    if (report?.view.hash !== hash)
      throw new Conflict("The report changed a moment ago. Nothing was approved. Look at what moved, and then approve.");
    const { compiled, words } = this.shown!;
    noteSeen(compiled.config, compiled.report, words);
  }
}

/** So that its working says that the report does not have it. */
function withoutCell({ cells }: Report, { id }: Cell): Report["cells"] {
  return new Map([...cells].filter(([other]) => other !== id));
}
