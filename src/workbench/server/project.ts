// The open project: what was last read of it, the work that is going on, and who is to be told.
import { type Finding, isError, VitalbookError } from "../../base/finding.js";
import { MOST_GIGABYTES } from "../../commands/editing/add-file.js";
import { findingsOf } from "../../commands/failure.js";
import type { Changes } from "../../commands/preview/changes.js";
import type { ProjectView } from "../../commands/preview/index.js";
import type { Stamps } from "../../commands/stamps.js";
import { aboutTopic, topicIds } from "../../config/topics.js";
import { STATE as SAMPLE_STATE } from "../../sample/state.js";
import type { JobName, State, Step } from "../state.js";
import { folderState } from "./folder-state.js";
import { Cancelled, Runner } from "./runner.js";
import { type Watcher, watchProject } from "./watch.js";

/** The survey of unused columns waits for a quiet moment, so that it does not slow the preview. */
const OFFERS_DELAY_MS = 300;
const MOST_PAGES = 4;

export class OpenProject {
  state: State;
  /** The pages of the last few good reports, by their hashes. A browser may still be showing an earlier one. */
  readonly pages: Map<string, string> = new Map();
  /** It keeps the report in memory. The others end after each task, which frees their memory. */
  readonly preview: Runner;
  private readonly jobs: Runner;
  private readonly survey: Runner;
  private readonly listeners: Set<(state: State) => void> = new Set();
  private watcher?: Watcher;
  private stamps?: Stamps;
  private surveyed?: string;
  private slowFindings?: { readonly stamp: string; readonly findings: readonly Finding[] };
  private surveyTimer?: NodeJS.Timeout;
  private reading?: Promise<void>;
  private isStale: boolean = false;
  private review?: { readonly key: string; readonly changes: Promise<Changes | undefined> };

  constructor(readonly folder: string) {
    [this.preview, this.jobs, this.survey] = [new Runner(folder), new Runner(folder), new Runner(folder)];
    this.state = {
      ...folderState(folder, undefined),
      folder,
      mostGigabytes: MOST_GIGABYTES,
      topics: topicIds().map((id) => ({ id, about: aboutTopic(id) })),
      readings: 0,
      isPaused: false,
      isSample: false,
      findings: [],
    };
  }

  async open(): Promise<void> {
    void this.refresh();
    this.watcher = await watchProject(
      this.folder,
      // The sample comes a file at a time, and is read once it is whole.
      () => void ((this.state.job?.name === "sample" && this.state.job.status === "running") || this.refresh()),
      () => this.update(this.inFolder()),
    );
    this.watcher.add(this.stamps?.paths ?? []);
  }

  async close(): Promise<void> {
    clearTimeout(this.surveyTimer);
    await this.watcher?.close();
    this.isStale = false;
    for (const runner of [this.preview, this.jobs, this.survey]) runner.stop();
  }

  /** Returns the way to stop listening. */
  listen(listener: (state: State) => void): () => void {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  }

  update(change: Partial<State>): void {
    this.state = { ...this.state, ...change };
    for (const listener of this.listeners) listener(this.state);
  }

  inFolder(): Partial<State> {
    return folderState(this.folder, this.stamps?.report);
  }

  /** Reads whatever has changed. Changes that come meanwhile are read together afterwards. */
  refresh(): Promise<void> {
    this.isStale = true;
    return (this.reading ??= this.readUntilFresh());
  }

  private async readUntilFresh(): Promise<void> {
    this.update({ reading: { step: "Looking for changes", done: 0, total: 1 }, isPaused: false });
    do {
      this.isStale = false;
      const view = await this.preview
        .run("refresh", [], (reading) => this.update({ reading }))
        .catch((error: unknown): ProjectView | undefined =>
          error instanceof Cancelled ? undefined : { findings: findingsOf(error) },
        );
      if (view) this.show(view);
      else this.update({ isPaused: !this.isStale, reading: undefined });
    } while (this.isStale);
    this.reading = undefined;
  }

  private show({ report: made, stamps, findings, files, kinds }: ProjectView): void {
    if (made) {
      this.pages.delete(made.view.hash);
      this.pages.set(made.view.hash, made.html);
      for (const hash of [...this.pages.keys()].slice(0, -MOST_PAGES)) this.pages.delete(hash);
    }
    this.stamps = stamps;
    this.watcher?.add(stamps?.paths ?? []);
    const folder = this.inFolder();
    const isSample = folder.settings!.fictional === true && folder.settings!.jurisdiction === SAMPLE_STATE;
    this.update({
      ...folder,
      findings: this.withSlowFindings(findings),
      files,
      kinds,
      isSample: isSample && files?.some(({ file }) => file.startsWith("deaths/")) === true,
      readings: this.state.readings + 1,
      reading: this.isStale ? this.state.reading : undefined,
      ...(made && { report: made.view }),
    });
  }

  /** The survey's warnings hold until the files change. */
  private withSlowFindings(findings: readonly Finding[]): Finding[] {
    const slow = this.slowFindings?.stamp === this.stamps?.figures ? (this.slowFindings?.findings ?? []) : [];
    const isNew = (one: Finding): boolean =>
      !isError(one) && !findings.some(({ file, message }) => file === one.file && message === one.message);
    return [...findings, ...slow.filter(isNew)];
  }

  /** Looks through the files for topics, columns and repeated ids, unless that was done for these very files. */
  surveyFiles(): void {
    const stamp = this.stamps?.figures;
    if (this.reading || stamp === undefined || stamp === this.surveyed) return;
    this.surveyed = stamp;
    this.survey.stop();
    clearTimeout(this.surveyTimer);
    this.surveyTimer = setTimeout(async () => {
      const summaries = this.state.files?.flatMap(({ summary }) => summary ?? []) ?? [];
      const offers = await this.survey.run("offers", [summaries]).catch(() => ({ findings: [], topics: [], columns: [] }));
      if (stamp !== this.surveyed) return;
      this.survey.stop();
      this.slowFindings = { stamp, findings: offers.findings };
      this.update({ offers, findings: this.withSlowFindings(this.state.findings) });
    }, OFFERS_DELAY_MS);
  }

  /** The comparison of the report in view with a release. It is made once for each. */
  changes(release: number | undefined): Promise<Changes | undefined> {
    const key = JSON.stringify([this.state.report?.hash, release, this.state.releases[0]?.number]);
    if (this.review?.key !== key) {
      this.review = { key, changes: this.preview.run("changes", [release]) };
      this.review.changes.catch(() => (this.review = undefined));
    }
    return this.review.changes;
  }

  /** The job goes on if the page is closed. How it ends is told in the state. */
  start(name: JobName, work: (jobs: Runner, onStep: (step: Step) => void) => Promise<void>): void {
    if (this.state.job?.status === "running") throw new VitalbookError("Other work is going on. Wait for it, or cancel it.");
    const running = { name, status: "running", findings: [] } as const;
    this.update({ job: running });
    const end = async (status: "done" | "failed" | "cancelled", findings: readonly Finding[] = []): Promise<void> => {
      this.jobs.stop();
      // An approval or the sample is done only once the report shows it.
      if (name === "approve" || name === "sample") await this.refresh();
      this.update({ ...this.inFolder(), job: { name, status, findings } });
    };
    void work(this.jobs, (step) => this.update({ job: { ...running, ...step } })).then(
      () => end("done"),
      (error: unknown) => (error instanceof Cancelled ? end("cancelled") : end("failed", findingsOf(error).filter(isError))),
    );
  }

  cancel(what: "job" | "reading"): void {
    if (what === "job") return this.jobs.stop();
    this.isStale = false;
    this.preview.stop();
  }
}
