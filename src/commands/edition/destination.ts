import { basename, dirname, join, posix, relative, resolve, sep } from "node:path";
import { VitalbookError } from "../../base/finding.js";
import { listOf } from "../../base/words.js";
import { AUDIT_FOLDER, PUBLISHED_FOLDER, STATE_FOLDER, TEXT_FOLDER } from "../../config/config.js";
import { canonicalPath, fileContains, filesUnder, isFile, isWithin } from "../../io/files.js";
import { LEDGER, readLedger } from "../../io/folder/ledger.js";
import { WORK_PREFIX } from "../../io/folder/lock.js";
import { areaSlug } from "../../model/geography/area-name.js";
import { MANIFEST, RELEASE, RESULTS } from "../../store/format.js";
import { isEditionName, rememberedNames } from "../../store/published.js";

/** Parts of a project that an output must stay out of -> what they hold. */
const RESERVED: Readonly<Record<string, string>> = {
  releases: "approved releases",
  templates: "the project's templates",
  [TEXT_FOLDER]: "the agency's own paragraphs",
  [STATE_FOLDER]: "the cache",
  [AUDIT_FOLDER]: "the audit of hidden counts",
};

/** The names of the files that an internal build or a review writes. They give such files away wherever they were copied. */
const INTERNAL_FILE =
  /^((workings|changes|errata|results)\.csv|(worksheets|input-counts|sentences|release)\.json|review\.html|tables\.xlsx|report(-\d+)?\.(html|pdf|docx))$/i;

const PUBLIC_AREAS = "public-areas";

/** Where a build goes without --out. */
export function usualFolder(project: string, isPublic: boolean, area: string | undefined): string {
  if (area === undefined) return join(project, isPublic ? "public" : "output");
  return join(project, isPublic ? PUBLIC_AREAS : "output-areas", areaSlug(area));
}

/** The jurisdiction's usual folders are where people, and "approve", expect to find its report. */
export function assertSamePlace(out: string, project: string, area: string | undefined): void {
  const isUsual = (isPublic: boolean): boolean => isWithin(usualFolder(project, isPublic, undefined), out, true);
  if (area !== undefined && (isUsual(true) || isUsual(false)))
    throw new VitalbookError(`"${out}" is kept for the jurisdiction's report. Give --out another folder, or leave it out.`);
}

/** A folder, and then each folder that holds it. */
function selfAndParents(path: string): string[] {
  const folder = canonicalPath(path);
  return dirname(folder) === folder ? [folder] : [folder, ...selfAndParents(dirname(folder))];
}

function isRelease(folder: string): boolean {
  return [RELEASE, MANIFEST].every((name) => isFile(join(folder, name))) || fileContains(join(folder, RELEASE), '"seal"');
}

/** Either sign is enough, since a copy of the folder may lack the hidden ledger. */
function isPublicEdition(folder: string): boolean {
  return fileContains(join(folder, MANIFEST), '"edition": "public"') || "public" in readLedger(folder);
}

/** The folder that holds the areas' public reports may be published whole too. */
function holdsPublicAreas(folder: string): boolean {
  return basename(folder).toLowerCase() === PUBLIC_AREAS;
}

/** Under published/, only the names of remembered editions are kept. A folder that a build already writes to stays that build's. */
function isKeptForEdition(out: string, project: string): boolean {
  const [top, name = ""] = relative(canonicalPath(project), canonicalPath(out)).split(sep);
  if (rememberedNames(project).some((own) => isWithin(out, join(project, PUBLISHED_FOLDER, own), true))) return true;
  return top!.toLowerCase() === PUBLISHED_FOLDER && isEditionName(name) && !isFile(join(out, LEDGER));
}

/** An output folder is never searched for input, and may be handed on whole, so it cannot hold any part of the project. */
export function assertDestination(out: string, project: string, inputs: readonly { file: string }[] = []): void {
  const refuse = (reason: string): never => {
    throw new VitalbookError(`The output cannot go in "${out}", because ${reason}. Give --out a folder of its own.`);
  };
  if (isWithin(project, out)) refuse("that folder holds the project itself");
  // Letter case is ignored on Linux too: the project may be on a Windows disk, or be copied to one.
  for (const [name, what] of Object.entries(RESERVED))
    if (isWithin(out, join(project, name), true)) refuse(`"${name}" is kept for ${what}`);
  if (isKeptForEdition(out, project)) refuse(`names such as "${PUBLISHED_FOLDER}/001" are kept for remembered public editions`);
  if (selfAndParents(out).some(isRelease)) refuse("it is an approved release, which is never changed");
  const input = inputs.find(({ file }) => isWithin(resolve(project, file), out));
  if (input) refuse(`it holds the input file ${input.file}`);
}

/**
 * An internal build and a review show small counts, so they stay out of a public edition, whose folder is published whole, and out of
 * a release. A build may go in the public edition's own folder, because it replaces that edition.
 */
export function assertFitForInternal(out: string, command: "build" | "review"): void {
  const refuse = (what: string): never => {
    const remedy = `Give --out another folder${command === "build" ? ", or add --public" : ""}.`;
    throw new VitalbookError(`"${out}" is inside ${what}. ${remedy}`);
  };
  const folders = selfAndParents(out);
  if (folders.some(isRelease)) refuse("a release, which is never changed");
  if (folders.some(holdsPublicAreas))
    refuse(`"${PUBLIC_AREAS}", which is for publication, and this ${command} shows every count`);
  if (folders.slice(command === "build" ? 1 : 0).some(isPublicEdition))
    refuse(`a public edition, and this ${command} shows every count`);
}

/** A public build removes the internal files that vitalbook wrote in its folder. Any others are for the user to move. */
export function assertNothingInternal(out: string, project: string): void {
  // With --out published, the remembered editions lie inside the public folder.
  const remembered = rememberedNames(project).map((name) => join(project, PUBLISHED_FOLDER, name, RESULTS));
  const isRemembered = (name: string): boolean => remembered.some((results) => isWithin(join(out, name), results));
  const replaced = new Set([LEDGER, ...Object.values(readLedger(out)).flat()]);
  const strays = [...filesUnder(out)].filter((name) => !replaced.has(name) && !name.startsWith(WORK_PREFIX));
  const isPublicBuild = (folder: string): boolean =>
    folder !== "." && Object.keys(readLedger(join(out, folder))).join() === "public";
  const suspects = strays.filter(
    (name) =>
      (posix.basename(name) === LEDGER || INTERNAL_FILE.test(posix.basename(name))) &&
      !isPublicBuild(posix.dirname(name)) &&
      !isRemembered(name),
  );
  if (suspects.length === 0) return;
  const names = new Set(suspects.map((name) => (name.includes("/") ? `${posix.dirname(name)}/` : name)));
  const remedy = "Move what does not belong in a public folder, or choose another with --out.";
  throw new VitalbookError(`"${out}" holds ${listOf([...names], 3)}, which may show small counts. ${remedy}`);
}
