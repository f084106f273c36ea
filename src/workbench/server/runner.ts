import { type ChildProcess, fork } from "node:child_process";
import { VitalbookError } from "../../base/finding.js";
import { packagePath } from "../../base/package.js";
import type { Step } from "../state.js";
import type { Answer, Request, Tasks } from "./worker.js";

/** How long a worker has to tidy up. One in the middle of a calculation does not hear the request. */
const GRACE_MS = 2000;

/** Working out figures makes many short-lived objects, and with more room for them far fewer are copied. */
const NODE_FLAGS = ["--min-semi-space-size=32", "--max-semi-space-size=64"];

export class Cancelled extends VitalbookError {
  constructor() {
    super("The work was cancelled.");
  }
}

type Outcome<T extends keyof Tasks> = Awaited<ReturnType<Tasks[T]>>;

/** Hands tasks to one worker process, in turn. The process starts when it is first needed, and again after it was stopped. */
export class Runner {
  private child?: ChildProcess;
  private queue: Promise<unknown> = Promise.resolve();
  private stops: number = 0;

  constructor(private readonly folder: string) {}

  run<T extends keyof Tasks>(task: T, args: Parameters<Tasks[T]>, onStep?: (step: Step) => void): Promise<Outcome<T>> {
    const { stops } = this;
    const result = this.queue.then(() =>
      stops === this.stops ? this.ask({ task, args }, onStep) : Promise.reject(new Cancelled()),
    );
    this.queue = result.catch(() => undefined);
    return result as Promise<Outcome<T>>;
  }

  /** Ends the process, with the task in hand and those that wait. Whatever it was writing is whole or absent. */
  stop(): void {
    const { child } = this;
    this.stops++;
    this.child = undefined;
    if (!child) return;
    child.send("stop" satisfies Request, () => undefined);
    const timer = setTimeout(() => child.kill("SIGKILL"), GRACE_MS).unref();
    child.once("exit", () => clearTimeout(timer));
  }

  private start(): ChildProcess {
    const options = {
      serialization: "advanced",
      execArgv: NODE_FLAGS,
      stdio: ["ignore", "ignore", "inherit", "ipc"],
    } satisfies Parameters<typeof fork>[2];
    const child = fork(packagePath("dist/workbench/server/worker.js"), [this.folder], options);
    const forget = (): void => void (this.child === child && (this.child = undefined));
    return child.on("exit", forget).on("error", forget);
  }

  private ask(request: Request, onStep?: (step: Step) => void): Promise<unknown> {
    const [child, stops] = [(this.child ??= this.start()), this.stops];
    return new Promise((resolve, reject) => {
      const finish = (): void => void child.off("message", hear).off("exit", lose).off("error", lose);
      const hear = (answer: Answer): void => {
        if ("progress" in answer) return void (stops === this.stops && onStep?.(answer.progress));
        finish();
        if ("value" in answer) resolve(answer.value);
        else reject(new VitalbookError(answer.findings));
      };
      const lose = (): void => {
        finish();
        const lost =
          "The work stopped before it had finished. It may have run out of memory: close other programs, and try again.";
        reject(stops === this.stops ? new VitalbookError(lost) : new Cancelled());
      };
      child.on("message", hear).once("exit", lose).once("error", lose).send(request);
    });
  }
}
