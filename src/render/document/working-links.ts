// In a preview, each printed figure leads to its working. The link travels inside the figure's text, so a project's own templates carry it too.
import { createHash } from "node:crypto";
import type { Cell } from "../../measures/cell.js";
import type { Report } from "../../report/model.js";

/** Unicode keeps these for a program's own use, so no user's text has them. */
export const [LINK_START, LINK_TEXT, LINK_END] = ["\ufdd0", "\ufdd1", "\ufdd2"];

/** A short name for a cell, which stays the same from one build to the next. */
export function linkName({ id }: Pick<Cell, "id">): string {
  return createHash("sha1").update(id).digest("hex").slice(0, 12);
}

export function withLink(name: string | undefined, text: string): string {
  return name === undefined || text === "" ? text : LINK_START + name + LINK_TEXT + text + LINK_END;
}

/** The name by which a cell is linked. Outside figures and a public edition's have no working. */
export function linkOf({ linksWorkings }: Pick<Report, "linksWorkings">, cell: Cell): string | undefined {
  return linksWorkings && cell.working ? linkName(cell) : undefined;
}

/** A figure in a sentence. Words before it, as in "about 40", stay outside the link, since a template may capitalize them. */
export function linked(report: Pick<Report, "linksWorkings">, cell: Cell, text: string): string {
  const name = linkOf(report, cell);
  return name === undefined ? text : text.replace(/[−+-]?\d.*/, (figure) => withLink(name, figure));
}
