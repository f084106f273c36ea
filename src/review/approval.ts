import type { Config } from "../config/config.js";
import type { Approval, Report, SignedRelease } from "../report/model.js";
import { readErrata } from "../store/errata.js";
import { readManifest } from "../store/manifest.js";
import { listReleases, type Release } from "../store/release-store.js";
import { changedWords, type Words, wordsOf } from "../store/words.js";
import { countChanges } from "./compare/count-changes.js";

export function signedRelease({ number, by, when, note }: Release): SignedRelease {
  return { number, by, date: when.slice(0, 10), note };
}

function approvalBy(release: Release, report: Report): Approval {
  const since = release.errata_since;
  return {
    release: signedRelease(release),
    errata: since === undefined ? undefined : { since, entries: readErrata(release, report.schema) },
  };
}

/** The latest release that has exactly the report's figures and words, with its errata. With none, the report is a draft. */
export function approvalOf(config: Config, report: Report, words: Words = wordsOf(config, report)): Approval {
  let sameFiguresAs: number | undefined;
  for (const release of listReleases(config.folder).filter(({ year }) => year === report.year)) {
    const manifest = readManifest(release.stored, release.files);
    if (countChanges(release.stored, manifest, report, true) > 0) continue;
    // A release that kept no words goes by its figures, but must not vouch for words that a later one would refuse.
    if (manifest.words ? changedWords(manifest.words, words).length === 0 : sameFiguresAs === undefined)
      return approvalBy(release, report);
    sameFiguresAs ??= release.number;
  }
  return sameFiguresAs === undefined ? {} : { sameFiguresAs };
}
