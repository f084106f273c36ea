// An area's public report is one more edition of the same events. So it is made as a later edition is: the jurisdiction's edition and
// the other areas' reports count as earlier ones, and it is kept for those that follow.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { VitalbookError } from "../../base/finding.js";
import type { Progress } from "../../base/progress.js";
import { AUDIT_FOLDER, type Config, DEFAULT_DISCLOSURE, PUBLISHED_FOLDER, STATE_FOLDER } from "../../config/config.js";
import { isFile, writeAtomically } from "../../io/files.js";
import { withLock } from "../../io/folder/lock.js";
import { writeFolder } from "../../io/folder/write.js";
import { areaSlug } from "../../model/geography/area-name.js";
import { ownReport } from "../../report/area/own-report.js";
import type { Approval } from "../../report/model.js";
import { RESULTS, textHash } from "../../store/format.js";
import { manifestInputs, storedFilesOf } from "../../store/manifest.js";
import { type PublishedEdition, readRemembered, readUnwritten, rememberedNames, rememberEdition } from "../../store/published.js";
import { approvalOfArea, compileArea } from "./compile-area.js";
import { publicEditionOf, withPublicLabels } from "./compile-public.js";
import type { Compiled } from "../compile.js";
import {
  earlierAlternatives,
  earlierEditions,
  keepAlternatives,
  type Kept,
  type Publishable,
  PUBLISHED_ALTERNATIVES,
} from "./earlier-editions.js";

/** The jurisdiction's public edition. One that had to be made now has its stored files and its alternatives. */
interface Whole {
  readonly edition: PublishedEdition;
  readonly made?: { readonly files: ReadonlyMap<string, string>; readonly alternatives: string };
}

/** The edition that the project remembers of this release, or else the one that `build --public` would make now. */
async function wholeEdition(
  compiled: Compiled,
  approval: Approval,
  published: readonly PublishedEdition[],
  progress?: Progress,
): Promise<Whole> {
  const { config, report } = compiled;
  const { threshold, zeros, unknowns } = config.disclosure ?? DEFAULT_DISCLOSURE;
  const remembered = published.findLast(({ release, manifest: { area, disclosure: rule } }) => {
    const sameRule = rule?.threshold === threshold && rule.zeros === zeros && rule.unknowns === unknowns;
    return area === undefined && release !== undefined && release === approval.release?.number && sameRule;
  });
  if (remembered) return { edition: remembered };
  const { report: made, alternatives } = await publicEditionOf(compiled, approval, earlierEditions(config, published), progress);
  const files = storedFilesOf(made);
  return { edition: readUnwritten(config, `the public edition for ${report.place}`, files), made: { files, alternatives } };
}

/** Drafts are kept only for the other areas' reports that are made from the same files, beside the same edition. */
function draftsFolder({ report }: Compiled, { manifest }: PublishedEdition): string {
  const basis = JSON.stringify([manifest.files[RESULTS], manifestInputs(report).map(({ hash }) => hash)]);
  return `${STATE_FOLDER}/area-drafts/${textHash(basis).slice(0, 16)}`;
}

function namesKept({ folder }: Config, homes: readonly string[]): string[] {
  return homes.flatMap((home) => rememberedNames(folder, home).map((name) => `${home}/${name}`));
}

/** `published` are the editions that the project had when the build began. */
export async function publishArea(
  compiled: Compiled,
  area: string,
  approval: Approval,
  published: readonly PublishedEdition[],
  progress?: Progress,
): Promise<Publishable> {
  const { config } = compiled;
  const { threshold } = config.disclosure ?? DEFAULT_DISCLOSURE;
  const labelled = (await withPublicLabels(compiled, approval, threshold)).report;
  if (!labelled.areas.includes(area))
    throw new VitalbookError(
      `"${area}" can have no public report: it has fewer than ${threshold} events, and neither the population nor report.yaml has it.`,
    );
  const whole = await wholeEdition(compiled, approval, published, progress);
  const home = draftsFolder(compiled, whole.edition);
  const drafts = readRemembered(config, home);
  const isRemembered = ({ manifest }: PublishedEdition): boolean =>
    published.some(({ manifest: other }) => other.area === manifest.area && other.files[RESULTS] === manifest.files[RESULTS]);
  const earlier = [...published, ...(whole.made ? [whole.edition] : []), ...drafts.filter((draft) => !isRemembered(draft))];
  const ofDrafts = join(config.folder, home, PUBLISHED_ALTERNATIVES);
  const alternatives = [
    ...(isFile(ofDrafts) ? [readFileSync(ofDrafts, "utf8")] : []),
    ...(whole.made ? [whole.made.alternatives] : []),
    ...earlierAlternatives(config),
  ];

  const printed = new Map([...labelled.cells].filter(([id]) => whole.edition.cells.get(id)?.value !== undefined));
  // A row for a few unknowns would tell, by being there, that there are some.
  const own = await compileArea({ ...compiled, context: { ...compiled.context, fewestUnknowns: threshold } }, area, printed);
  const auditFolder = `${AUDIT_FOLDER}/areas/${areaSlug(area)}`;
  const ownApproval = approvalOfArea(compiled, approval, own.report);
  const edition = await publicEditionOf(own, ownApproval, earlierEditions(config, earlier), progress, {
    alternatives,
    auditFolder,
  });

  const release = ownApproval.release?.number;
  const keep = async (stored: ReadonlyMap<string, string>): Promise<Kept> => {
    const known = new Set([...published, ...drafts].map(({ name }) => name));
    let name: string | undefined;
    await withLock(join(config.folder, STATE_FOLDER, "area-drafts"), () => {
      const missed = namesKept(config, [PUBLISHED_FOLDER, home]).find((other) => !known.has(other));
      if (missed)
        throw new VitalbookError(
          `No public report was written, because another was made meanwhile, and this one takes no account of it (${missed}). ` +
            "Build again, and build the public reports one at a time.",
        );
      // The comparison prints the jurisdiction's figures, and the proof rests on the rest of that edition.
      if (release && whole.made) rememberEdition(config.folder, release, whole.made.files);
      name = release ? rememberEdition(config.folder, release, stored) : rememberEdition(config.folder, 0, stored, home);
    });
    const audit = join(config.folder, auditFolder);
    await writeFolder(audit, edition.audit, { owner: "audit" });
    if (release) await keepAlternatives(config, edition.alternatives);
    if (!release || drafts.length > 0) writeAtomically(ofDrafts, edition.alternatives);
    return { audit, remembered: release ? join(config.folder, name!) : undefined };
  };
  return { ...edition, report: ownReport(edition.report, whole.edition.cells), keep };
}
