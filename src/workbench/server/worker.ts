// A process that does the long work for one project, so that the server always answers and the work can be stopped.
import type { Finding } from "../../base/finding.js";
import type { Progress } from "../../base/progress.js";
import type { BuildOptions } from "../../commands/build.js";
import { findingsOf } from "../../commands/failure.js";
import type { Preview } from "../../commands/preview/index.js";
import { yamlValue } from "../../config/edit-yaml.js";
import { loadConfig } from "../../config/load.js";
import type { FileSummary } from "../../input/tally.js";
import type { Offers, Step } from "../state.js";

export type Request = { readonly task: keyof Tasks; readonly args: readonly unknown[] } | "stop";
export type Answer = { readonly progress: Step } | { readonly value: unknown } | { readonly findings: readonly Finding[] };

const folder = process.argv[2]!;
const send = (answer: Answer): void => void (process.connected && process.send!(answer));

const LEAST_GAP_MS = 100;
let last = { step: "", time: 0 };
const progress: Progress = (step, done, total) => {
  if (step === last.step && performance.now() - last.time < LEAST_GAP_MS) return;
  last = { step, time: performance.now() };
  send({ progress: { step, done, total } });
};

let preview: Preview | undefined;
const previewed = async (): Promise<Preview> =>
  (preview ??= new (await import("../../commands/preview/index.js")).Preview(folder));

const TASKS = {
  refresh: async (): ReturnType<Preview["refresh"]> => (await previewed()).refresh(progress),
  working: async (name: string, inTrial: boolean): ReturnType<Preview["working"]> =>
    (await previewed()).working(name, inTrial, progress),
  tryTable: async (written: unknown): ReturnType<Preview["tryTable"]> => (await previewed()).tryTable(written, progress),
  fileChoices: async (file: string, listed?: number): ReturnType<Preview["fileChoices"]> =>
    (await previewed()).fileChoices(file, listed),
  changes: async (release?: number): ReturnType<Preview["changes"]> => (await previewed()).changes(release, progress),
  noteSeen: async (hash: string): Promise<void> => (await previewed()).noteSeen(hash, progress),

  async offers(files: readonly FileSummary[]): Promise<Offers> {
    const config = loadConfig(folder);
    const { topics, columns } = await (await import("../../commands/offers/index.js")).offersFor(config, files);
    const findings = files.some((file) => file.columns.id)
      ? await (await import("../../commands/check.js")).idFindings(config)
      : [];
    return {
      findings,
      topics,
      columns: columns.map((offer) => ({ ...offer, declaration: yamlValue(offer.yaml, ["dimensions", offer.id]) })),
    };
  },
  async build(options: Pick<BuildOptions, "public" | "formats">): Promise<void> {
    await (await import("../../commands/build.js")).build(folder, { ...options, progress });
  },
  async audit(): Promise<{ summary: string; findings: readonly Finding[] }> {
    return (await import("../../commands/edition/compile-public.js")).auditOnly(loadConfig(folder), progress);
  },
  async approve(by: string, note: string): Promise<void> {
    await (await import("../../commands/approve.js")).approve(folder, { by, note, progress });
  },
  async sample(isUpdated: boolean): Promise<void> {
    progress("Making up a state's records", 0, 1);
    (await import("../../sample/sample.js")).writeSample(folder, isUpdated);
  },
};

export type Tasks = typeof TASKS;

process.on("message", async (request: Request) => {
  if (request === "stop") process.exit(0);
  try {
    last = { step: "", time: 0 };
    send({ value: await (TASKS[request.task] as (...args: readonly unknown[]) => Promise<unknown>)(...request.args) });
  } catch (error) {
    send({ findings: findingsOf(error) });
  }
});
// Leaving by `exit` stops any browser and removes temporary files. The server may have been killed outright.
for (const event of ["disconnect", "SIGINT", "SIGTERM", "SIGHUP"]) process.on(event, () => process.exit(0));
