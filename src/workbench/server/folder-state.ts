import type { Finding } from "../../base/finding.js";
import { settingsText } from "../../commands/editing/settings.js";
import { builtEdition, pastReleases } from "../../commands/editions.js";
import { findingsOf } from "../../commands/failure.js";
import { yamlValue } from "../../config/edit-yaml.js";
import { readNotes } from "../../store/review-notes.js";
import type { FolderState } from "../state.js";

/** All that is quick to read. A part that cannot be read leaves the rest in view. `stamp` is that of the project's files. */
export function folderState(folder: string, stamp: string | undefined): FolderState {
  const damaged: Finding[] = [];
  const attempt = <T>(read: () => T, findings: Finding[] = damaged): T | undefined => {
    try {
      return read();
    } catch (error) {
      return void findings.push(...findingsOf(error));
    }
  };
  // What is wrong with report.yaml is told when the project is read.
  const written = attempt(() => settingsText(folder), []);
  const settings = attempt(() => yamlValue(written!.text, []), []);
  const { notes = {}, findings = [] } = attempt(() => readNotes(folder)) ?? {};
  damaged.push(...findings);
  return {
    settings: typeof settings === "object" ? { ...settings } : {},
    settingsFile: written?.name ?? "report.yaml",
    notes,
    releases: attempt(() => pastReleases(folder)) ?? [],
    editions: {
      internal: attempt(() => builtEdition(folder, "internal", stamp)),
      public: attempt(() => builtEdition(folder, "public", stamp)),
    },
    damaged,
  };
}
