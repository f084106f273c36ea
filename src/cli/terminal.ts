import { describeFinding, type Finding, isError } from "../base/finding.js";
import type { Progress } from "../base/progress.js";

/** A step that ends sooner than this is not worth a line. */
const QUIET_MS = 500;

/** Users' text can hold control characters, which a terminal would obey. */
function plain(text: string): string {
  return text.replace(/(?![\n\t])\p{Cc}/gu, (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, "0")}`);
}

/** A line of results, on standard output. */
export function print(line: string = ""): void {
  process.stdout.write(`${plain(line)}\n`);
}

/** A line of progress, a warning or an error, on standard error. */
export function note(line: string): void {
  process.stderr.write(`${plain(line)}\n`);
}

/** Errors come last, where the eye lands. */
export function printFindings(findings: readonly Finding[]): void {
  for (const finding of findings.toSorted((a, b) => Number(isError(a)) - Number(isError(b)))) note(describeFinding(finding));
}

/** Runs a task, showing its long steps on standard error: as a bar on a terminal, and as plain lines elsewhere. */
export async function withProgress<T>(task: (progress: Progress) => Promise<T>): Promise<T> {
  const display = process.stderr.isTTY && process.env.TERM !== "dumb" ? await barDisplay() : lineDisplay();
  const started = performance.now();
  let latest: Parameters<Progress> | undefined;
  const show = (): void => {
    if (latest && performance.now() - started >= QUIET_MS) display.show(...latest);
  };
  const timer = setTimeout(show, QUIET_MS + 10);
  try {
    return await task((step, done, total) => {
      latest = [plain(step), done, total];
      show();
    });
  } finally {
    clearTimeout(timer);
    display.close();
  }
}

interface Display {
  readonly show: Progress;
  readonly close: () => void;
}

async function barDisplay(): Promise<Display> {
  const { SingleBar, Presets } = await import("cli-progress");
  const options = { format: "{bar} {percentage}% {step}", barsize: 24, clearOnComplete: true, linewrap: true, emptyOnZero: true };
  const bar = new SingleBar(options, Presets.shades_classic);
  return {
    show(step, done, total) {
      if (bar.isActive) bar.setTotal(total);
      else bar.start(total, done, { step });
      bar.update(done, { step });
    },
    close: () => bar.stop(),
  };
}

/** A line when a step starts, and then one every few seconds, so that a log shows life without filling up. */
function lineDisplay(): Display {
  let [lastStep, lastTime] = ["", 0];
  return {
    show(step, done, total) {
      const fresh = step !== lastStep;
      if (done >= total || (!fresh && performance.now() - lastTime < 5000)) return;
      note(fresh ? `${step}...` : `${step}: ${Math.floor((100 * done) / total)}%`);
      [lastStep, lastTime] = [step, performance.now()];
    },
    close() {},
  };
}

/** A command for the user to type next, on a folder. Double quotes work in every shell that they may have. */
export function commandFor(command: string, folder: string): string {
  if (folder === ".") return `vitalbook ${command}`;
  return `vitalbook ${command} ${/^[\p{L}\p{N}_./:\\-]+$/u.test(folder) ? folder : `"${folder}"`}`;
}
