// Times whole processes, and watches their memory through Linux's /proc.
import { spawn } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";

function procText(pid, file) {
  try {
    return readFileSync(`/proc/${pid}/${file}`, "utf8");
  } catch {
    return "";
  }
}

function megabytes(pid, file, field) {
  return Number(new RegExp(`^${field}:\\s+(\\d+) kB`, "m").exec(procText(pid, file))?.[1] ?? 0) / 1024;
}

function family(root) {
  const pids = readdirSync("/proc").filter((name) => /^\d+$/.test(name));
  const parents = pids.map((pid) => [Number(pid), Number(/\) \S (\d+)/.exec(procText(pid, "stat"))?.[1])]);
  const members = new Set([root]);
  for (const member of members) for (const [pid, parent] of parents) if (parent === member) members.add(pid);
  return [...members];
}

const GAUGES = {
  // The kernel keeps this peak, so only the last interval can be missed.
  process: { interval: 20, read: (pid) => megabytes(pid, "status", "VmHWM") },
  // Proportional set size counts a page that several browser processes share only once.
  family: {
    interval: 250,
    read: (pid) => family(pid).reduce((total, member) => total + megabytes(member, "smaps_rollup", "Pss"), 0),
  },
};

/** Runs a command to its end: its seconds, its peak megabytes by the gauge named (NaN without one), and what it printed. */
export function measure([program, ...words], gauge, expectedStatus = 0) {
  return new Promise((resolve, reject) => {
    const started = performance.now();
    const child = spawn(program, words, { stdio: ["ignore", "pipe", "pipe"] });
    const output = { stdout: "", stderr: "" };
    for (const stream of ["stdout", "stderr"]) child[stream].on("data", (text) => (output[stream] += text));
    const { interval, read } = (process.platform === "linux" && GAUGES[gauge]) || {};
    let peak = 0;
    const timer = read && setInterval(() => (peak = Math.max(peak, read(child.pid))), interval);
    child.on("error", (error) => reject(new Error(`${program} could not be run: ${error.message}`)));
    child.on("close", (status) => {
      clearInterval(timer);
      if (status === expectedStatus)
        resolve({ seconds: (performance.now() - started) / 1000, megabytes: peak || NaN, stdout: output.stdout });
      else reject(new Error(`${[program, ...words].join(" ")} failed:\n${output.stderr || output.stdout}`));
    });
  });
}

function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[Math.floor((sorted.length - 1) / 2)] + sorted[Math.floor(sorted.length / 2)]) / 2;
}

/** Runs the contenders by turns, so that a busy moment slows them alike. For each: the median time, and the highest peak. */
export async function sideBySide(runs, ...contenders) {
  const results = contenders.map(() => []);
  for (let turn = 0; turn < runs; turn++) {
    for (const [i, contender] of contenders.entries()) results[i].push(await contender());
  }
  return results.map((all) => ({
    seconds: median(all.map((one) => one.seconds)),
    megabytes: Math.max(...all.map((one) => one.megabytes)),
  }));
}
