// Writes a small edition to a folder, and has something go wrong before its STEP-th change to the disk.
// Usage: writer.mjs FOLDER NAME FAULT [STEP]
//   kill   the process dies
//   fail   a move fails
//   block  the process prints a line, and does nothing until its standard input is closed
//   slow   every move takes a while
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";

const [folder, name, fault, step] = process.argv.slice(2);
const faults = {
  kill: () => process.kill(process.pid, "SIGKILL"),
  fail(path) {
    throw Object.assign(new Error("EIO"), { code: "EIO", syscall: "rename", path });
  },
  block() {
    fs.writeSync(1, "blocked\n");
    fs.readFileSync(0);
  },
};
const CHANGES = ["mkdirSync", "writeFileSync", "renameSync", "unlinkSync", "rmdirSync"];

let steps = 0;
for (const call of ["kill", "block"].includes(fault) ? CHANGES : ["renameSync"]) {
  const real = fs[call];
  fs[call] = (...words) => {
    if (fault === "slow") Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 40);
    else if (++steps === Number(step)) faults[fault](words[0]);
    return real(...words);
  };
}
syncBuiltinESMExports();

const { writeFolder } = await import("../../../dist/io/folder/write.js");
await writeFolder(folder, new Map(["manifest.json", "results.csv", `tables/${name}.csv`].map((file) => [file, name])), {
  owner: "build",
});
