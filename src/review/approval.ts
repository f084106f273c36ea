import type { Config } from "../config/config.js";
import type { Approval, Report } from "../report/model.js";
import { readErrata } from "../store/errata.js";
import { readManifest } from "../store/manifest.js";
import { listReleases, type Release } from "../store/release-store.js";
import { countChanges } from "./compare/count-changes.js";

function hasFiguresOf(release: Release, report: Report): boolean {
  return (
    release.year === report.year && countChanges(release.stored, readManifest(release.stored, release.files), report, true) === 0
  );
}

/** The latest release that has exactly the report's figures, with its errata. With none, the report is a draft. */
export function approvalOf(config: Config, report: Report): Approval {
  const release = listReleases(config.folder).find((candidate) => hasFiguresOf(candidate, report));
  if (!release) return {};
  const { number, by, when, note, errata_since: since } = release;
  return {
    release: { number, by, date: when.slice(0, 10), note },
    errata: since === undefined ? undefined : { since, entries: readErrata(release, report.schema) },
  };
}
