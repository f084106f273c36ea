import { BLANKS } from "../../report/label.js";
import type { ContentsEntry, FrontMatter } from "./index.js";
import { inSentence } from "./wording.js";

/** A line under the title, about the standing of the figures. Its sentence is in pieces, of which some link to a part's id. */
interface Notice {
  readonly label: string;
  readonly pieces: readonly { readonly text: string; readonly link?: string }[];
}

/** What the cover says, besides the title, the year and the agency. */
export interface Cover {
  readonly kind: string;
  readonly scope: string;
  readonly notices: readonly Notice[];
  readonly logoAlt: string;
}

function notice(label: string, text: string): Notice {
  return { label, pieces: [{ text }] };
}

export function coverOf(front: FrontMatter, errata: ContentsEntry | undefined): Cover {
  const { place, partOf, year, trendYears, agency, fictional, release, status, publicEdition } = front;
  // Nobody signed an area's own report, which has figures that the release lacks.
  const signed =
    partOf === undefined ? "Approved by" : `Made from the data of this release for ${inSentence(partOf)}, approved by`;
  const approval = release && [`${signed} ${release.by} on ${release.date}.`, release.note].filter(Boolean).join(" ");
  const unapproved = front.sameFiguresAs
    ? `The figures are those of release ${front.sameFiguresAs}, but this wording has not been approved.`
    : "These figures have not been approved for release.";
  const notices = [
    fictional && notice("Fictional data", "This report is fictional. Its places, people and figures are made up."),
    notice(status, approval ?? unapproved),
    errata && {
      label: "Corrected",
      pieces: [{ text: "The " }, { text: "errata", link: errata.id }, { text: " say what has been revised." }],
    },
    publicEdition &&
      notice("Public edition", `Small counts are suppressed to protect privacy, and shown as ${BLANKS.suppressed}.`),
  ];
  return {
    kind: "Annual report",
    scope: `${place}, ${year}${trendYears ? `, with trends for ${trendYears}` : ""}${partOf ? `, compared with ${inSentence(partOf)}` : ""}`,
    notices: notices.filter((one) => typeof one === "object"),
    logoAlt: agency ? `Logo of ${agency}` : "Logo",
  };
}
