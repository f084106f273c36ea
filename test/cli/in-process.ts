import { vi } from "vitest";
import { run } from "../../src/cli/program.js";

let isRunning = false;

/** Runs a command line in this process, which spares the start of another. Gives its exit status and what it printed. */
export async function vitalbook(words, { cwd = process.cwd() } = {}) {
  if (isRunning) throw new Error("Commands share this process's folder and streams, so only one can run at a time.");
  isRunning = true;
  const [home, printed] = [process.cwd(), { stdout: "", stderr: "" }];
  const spies = Object.keys(printed).map((stream) =>
    vi.spyOn(process[stream], "write").mockImplementation((text) => ((printed[stream] += text), true)),
  );
  try {
    process.chdir(cwd);
    await run(words);
    return { status: process.exitCode ?? 0, ...printed };
  } finally {
    for (const spy of spies) spy.mockRestore();
    process.chdir(home);
    process.exitCode = undefined;
    isRunning = false;
  }
}
