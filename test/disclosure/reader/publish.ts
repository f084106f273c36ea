import { join } from "node:path";
import { approve } from "../../../src/commands/approve.js";
import { build } from "../../../src/commands/build.js";
import { readEdition } from "./files.js";
import { trueCounts } from "./score.js";

/** Builds a year's report, approves it and publishes it, as an agency would. Returns the public edition and the true counts. */
export async function publish(folder, year) {
  const options = (out) => ({ year, formats: ["csv"], out: join(folder, out) });
  const internal = await build(folder, { ...options("output"), public: false });
  await approve(folder, { by: "State Registrar" });
  const edition = await build(folder, { ...options("public"), public: true });
  return { edition: readEdition(edition.out), truth: trueCounts(internal.out) };
}
