import { VitalbookError } from "../../base/finding.js";
import { isSystemError } from "../files.js";

const FULL = "The disk is full, or your share of it is. Free some space, or write elsewhere with --out.";
const HELD = "It is open in another program, such as Excel or a PDF viewer, or it is read-only. Close it and try again.";
const IN_THE_WAY = "A file stands where a folder is needed. Move it, or write elsewhere with --out.";

const REMEDIES: Readonly<Record<string, string>> = {
  ENOSPC: FULL,
  EDQUOT: FULL,
  EFBIG: "It is larger than this disk or your account allows. Write elsewhere with --out.",
  EBUSY: HELD,
  ETXTBSY: HELD,
  EPERM: HELD,
  EACCES: "You lack permission, or it is open in another program. Close it, or write elsewhere with --out.",
  EROFS: "The disk is read-only. Write elsewhere with --out.",
  ENOTDIR: IN_THE_WAY,
  EEXIST: IN_THE_WAY,
};

/** A failure of the file system, in words that name the file. Any other error comes back as it is. */
export function writeFailure(error: unknown, path: string): unknown {
  if (!isSystemError(error)) return error;
  const { code = "" } = error;
  const remedy = REMEDIES[code] ?? `The system said ${code}. Try again, or write elsewhere with --out.`;
  return new VitalbookError(`"${path}" could not be written. ${remedy} The earlier files are as they were.`);
}
