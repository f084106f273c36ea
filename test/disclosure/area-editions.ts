import { approve } from "../../src/commands/approve.js";
import { build } from "../../src/commands/build.js";
import { project } from "../support/project.js";
import { readEdition } from "./reader/files.js";

/** A build's figures under the jurisdiction's keys, as a reader would line them up. */
export async function edition(folder, area, isPublic = true) {
  const { out, findings } = await build(folder, { area, public: isPublic, formats: ["csv"] });
  const read = readEdition(out);
  const rows = read.rows.map((row) => ({ ...row, area: area ?? row.area }));
  // An area's report says that a hidden count may be zero.
  const disclosure = area ? { ...read.disclosure, zeros: "hide" } : read.disclosure;
  return { ...read, rows, disclosure, out, area, warnings: findings.map(({ message }) => message).join("\n") };
}

export async function approved(files) {
  const folder = project(files);
  await build(folder, { formats: ["csv"], public: false });
  await approve(folder, { by: "Registrar" });
  return folder;
}
