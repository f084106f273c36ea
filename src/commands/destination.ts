import { existsSync } from "node:fs";
import { dirname, join, posix, resolve } from "node:path";
import { VitalbookError } from "../base/finding.js";
import { listOf } from "../base/words.js";
import { AUDIT_FOLDER, STATE_FOLDER } from "../config/config.js";
import { LEDGER, readLedger } from "../io/folder/ledger.js";
import { WORK_PREFIX } from "../io/folder/lock.js";
import { filesUnder, isWithin, truePath } from "../io/folder/paths.js";

/** Parts of a project that an output must stay out of -> what they hold. */
const RESERVED: Readonly<Record<string, string>> = {
  releases: "approved releases",
  templates: "the project's templates",
  [STATE_FOLDER]: "the cache",
  [AUDIT_FOLDER]: "the audit of hidden counts",
};

/** Names by which an internal build's files, or a review's, are known wherever they were copied. */
const INTERNAL_FILE =
  /^(workings\.csv|worksheets\.json|changes\.csv|review\.html|release\.json|results\.csv|tables\.xlsx|report(-\d+)?\.(html|pdf))$/i;

function isInRelease(folder: string): boolean {
  const isRelease = ["release.json", "manifest.json"].every((name) => existsSync(join(folder, name)));
  return isRelease || (dirname(folder) !== folder && isInRelease(dirname(folder)));
}

/** An output folder is never searched for input, and may be handed on whole, so it cannot hold any part of the project. */
export function assertDestination(out: string, project: string, inputs: readonly string[] = []): void {
  const refuse = (reason: string): never => {
    throw new VitalbookError(`The output cannot go in "${out}", because ${reason}. Give --out a folder of its own.`);
  };
  if (isWithin(project, out)) refuse("that folder holds the project itself");
  for (const [name, what] of Object.entries(RESERVED))
    if (isWithin(out, join(project, name))) refuse(`"${name}" is kept for ${what}`);
  if (isInRelease(truePath(out))) refuse("it is an approved release, which is never changed");
  const input = inputs.find((file) => isWithin(resolve(project, file), out));
  if (input) refuse(`it holds the input file ${input}`);
}

/** Whatever is inside a public edition's folder is likely to be published with it. */
export function assertOutsidePublic(out: string): void {
  for (let folder = dirname(truePath(out)); folder !== dirname(folder); folder = dirname(folder)) {
    if (!readLedger(folder).public) continue;
    throw new VitalbookError(
      `"${out}" is inside a public edition, and this build shows every count. Give --out another folder, or add --public.`,
    );
  }
}

/** A public build removes the internal files that vitalbook wrote in its folder. Any others are for the user to move. */
export function assertNothingInternal(out: string): void {
  const replaced = new Set([LEDGER, ...Object.values(readLedger(out)).flat()]);
  const strays = [...filesUnder(out)].filter((name) => !replaced.has(name) && !name.startsWith(WORK_PREFIX));
  const isPublicBuild = (folder: string): boolean =>
    folder !== "." && Object.keys(readLedger(join(out, folder))).join() === "public";
  const suspects = strays.filter(
    (name) =>
      (posix.basename(name) === LEDGER || INTERNAL_FILE.test(posix.basename(name))) && !isPublicBuild(posix.dirname(name)),
  );
  if (suspects.length === 0) return;
  const names = new Set(suspects.map((name) => (name.includes("/") ? `${posix.dirname(name)}/` : name)));
  const remedy = "Move what does not belong in a public folder, or choose another with --out.";
  throw new VitalbookError(`"${out}" holds ${listOf([...names], 3)}, which may show small counts. ${remedy}`);
}
