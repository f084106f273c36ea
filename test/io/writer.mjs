// Writes a small edition to a folder, with a mishap at a chosen step.
// Usage: writer.mjs FOLDER NAME kill|fail|dawdle [STEP]
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";

const [folder, name, mishap, step] = process.argv.slice(2);
let steps = 0;
for (const call of mishap === "kill" ? ["mkdirSync", "writeFileSync", "renameSync", "unlinkSync", "rmdirSync"] : ["renameSync"]) {
  const real = fs[call];
  fs[call] = (...words) => {
    if (mishap === "dawdle") Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 40);
    else if (++steps === Number(step)) {
      if (mishap === "kill") process.kill(process.pid, "SIGKILL");
      throw Object.assign(new Error("EIO"), { code: "EIO", syscall: "rename", path: words[0] });
    }
    return real(...words);
  };
}
syncBuiltinESMExports();

const { writeFolder } = await import("../../dist/io/folder/write.js");
await writeFolder(folder, new Map(["manifest.json", "results.csv", `tables/${name}.csv`].map((file) => [file, name])), {
  owner: "build",
});
