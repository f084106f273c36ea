// Where in a project the workbench may write, and how it puts away what it replaces.
import { existsSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { format } from "date-fns/format";
import { VitalbookError } from "../../base/finding.js";
import { HIDDEN, isOutput, OWN_FOLDERS } from "../../config/find-files.js";
import { isWithin, makeFolder, move, slashed } from "../../io/files.js";

/** Hidden, so that nothing in it is read as data. */
export const SET_ASIDE = ".set-aside";

/** What was to be changed has been changed by someone else, or is there already. */
export class Conflict extends VitalbookError {}

/** Windows reads these as a device, a stream or another name. */
const UNFIT = /[\\:*?"<>|\p{Cc}]|[. ]$|^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/iu;

/** Refuses a path that leads out of the project, as a link may. */
export function insideProject(project: string, path: string): string {
  if (isWithin(path, project)) return path;
  const file = slashed(relative(project, path));
  throw new VitalbookError(
    "This lies outside the project folder, where the workbench never writes. Change it in another program.",
    {
      file,
    },
  );
}

/** The path of one of the user's own files, by its name with forward slashes. Outputs, releases and hidden files are not among them. */
export function ownPath(project: string, file: string): string {
  const parts = file.split("/");
  const folders = parts.slice(0, -1).map((_, at) => join(project, ...parts.slice(0, at + 1)));
  const isFit = parts.every((part) => part !== "" && part.length <= 200 && !HIDDEN.test(part) && !UNFIT.test(part));
  if (!isFit) throw new VitalbookError(`"${file}" cannot be the name of a file in the project. Rename it, and try again.`);
  if ((parts.length > 1 && OWN_FOLDERS.test(parts[0]!)) || folders.some(isOutput))
    throw new VitalbookError(`"${parts[0]}" is a folder that vitalbook keeps for itself. Give the file another place.`, { file });
  return insideProject(project, resolve(project, file));
}

/** Moves a file to where it is kept but not read, and gives its new name. */
export function setAside(project: string, file: string): string {
  const from = ownPath(project, file);
  if (!existsSync(from)) throw new Conflict("This file is no longer in the project.", { file });
  const day = format(new Date(), "yyyy-MM-dd");
  for (let copy = 1; ; copy++) {
    const name = `${SET_ASIDE}/${copy === 1 ? day : `${day}-${copy}`}/${file}`;
    const to = insideProject(project, join(project, name));
    if (existsSync(to)) continue;
    makeFolder(dirname(to));
    move(from, to);
    return name;
  }
}

/** Undoes `setAside`, unless another file has taken the name. */
export function putBack(project: string, file: string, kept: string): void {
  const to = ownPath(project, file);
  const [folder, day = ""] = kept.split("/");
  if (folder !== SET_ASIDE || !/^[\d-]+$/.test(day) || kept !== `${folder}/${day}/${file}` || !existsSync(join(project, kept)))
    throw new Conflict("This file is not among those that were set aside.", { file });
  if (existsSync(to)) throw new Conflict("The project has another file of this name now, and it was kept.", { file });
  makeFolder(dirname(to));
  move(insideProject(project, join(project, kept)), to);
}
