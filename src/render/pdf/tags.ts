import type { PdfReader } from "./reader.js";
import { isDictionary, listed, type PdfDict, type PdfValue } from "./syntax.js";

/** A run of marked content on a page, or a link's annotation. The numbers are those of the browser's PDF. */
type Content =
  | { readonly page: number; readonly mark: number; readonly stream?: number }
  | { readonly page: number; readonly annotation: number };

export interface Tag {
  readonly role: string;
  readonly kids: readonly (Tag | Content)[];
  /** Alternative text, language and attributes. */
  readonly more?: PdfDict;
}

export function isTag(kid: Tag | Content): kid is Tag {
  return "role" in kid;
}

/** Roles that hold blocks, and never text itself. */
const GROUPING = new Set(["/Document", "/Part", "/Sect", "/Div", "/Art", "/BlockQuote"]);

/** Chromium uses some of PDF 2.0's roles, which PDF/UA-1 does not know. */
const STANDARD: Readonly<Record<string, string>> = { "/Strong": "/Span", "/Em": "/Span", "/Aside": "/Sect", "/Sub": "/Span" };

/** Drops spans of 1, which are the default, and `Headers`, whose ids are unique only in one batch. `Scope` does the same job. */
function attributes(given: PdfValue | undefined): PdfValue | undefined {
  const byOwner = new Map<PdfValue | undefined, PdfDict>();
  for (const { O, Headers: _headers, ...rest } of listed(given).filter(isDictionary)) {
    for (const [key, value] of Object.entries(rest)) {
      if (!key.endsWith("Span") || value !== "1") byOwner.set(O, { O, ...byOwner.get(O), [key]: value });
    }
  }
  return byOwner.size > 0 ? [...byOwner.values()] : undefined;
}

function inParagraphs(kids: readonly (Tag | Content)[]): (Tag | Content)[] {
  const blocks: (Tag | Content)[] = [];
  let run: (Tag | Content)[] | undefined;
  for (const kid of kids) {
    if (isTag(kid) && kid.role !== "/Span" && kid.role !== "/Link") {
      blocks.push(kid);
      run = undefined;
    } else if (run) run.push(kid);
    else blocks.push({ role: "/P", kids: (run = [kid]) });
  }
  return blocks;
}

function contentOf(kid: Tag | Content): Content[] {
  return isTag(kid) ? kid.kids.flatMap(contentOf) : [kid];
}

/** The tags for one of the browser's structure elements, without the wrappers that have no meaning. */
function tidy(pdf: PdfReader, element: PdfDict, inGroup: boolean): (Tag | Content)[] {
  const role = STANDARD[element.S as string] ?? (element.S as string);
  const wrapper = role === "/NonStruct" || (role === "/Figure" && !element.Alt) || role === "/Div";
  const grouping = wrapper ? inGroup : GROUPING.has(role);
  const given = listed(element.K);
  const leaf = !given.some((kid) => typeof kid === "number");
  let kids = given.flatMap((kid): (Tag | Content)[] => {
    if (typeof kid === "number") return tidy(pdf, pdf.dictionary(kid), grouping);
    const reference = isDictionary(kid) ? kid : { MCID: kid };
    const page = (reference.Pg ?? element.Pg) as number;
    if (reference.Obj) return [{ page, annotation: reference.Obj as number }];
    // What an element with children paints itself is its background and borders.
    return leaf || role === "/Figure"
      ? [{ page, mark: Number(reference.MCID), stream: reference.Stm as number | undefined }]
      : [];
  });
  if (grouping && !leaf) kids = inParagraphs(kids);
  if (wrapper) return kids;
  if (role === "/Figure") kids = kids.flatMap(contentOf);
  if (role === "/LI") {
    const isLabel = (kid: Tag | Content): boolean => isTag(kid) && kid.role === "/Lbl";
    kids = [...kids.filter(isLabel), { role: "/LBody", kids: kids.filter((kid) => !isLabel(kid)) }];
  }
  return [
    { role, kids, more: { Alt: element.Alt, ActualText: element.ActualText, Lang: element.Lang, A: attributes(element.A) } },
  ];
}

/** The blocks of a printed batch in reading order, tagged as PDF/UA-1 asks. */
export function tagsOf(pdf: PdfReader): Tag[] {
  const roots = listed(pdf.dictionary(pdf.catalog.StructTreeRoot).K).flatMap((root) => tidy(pdf, pdf.dictionary(root), true));
  return roots.filter(isTag).flatMap((root) => (root.role === "/Document" ? root.kids.filter(isTag) : [root]));
}

const MARKING = /^(?:.*\/MCID (\d+) *>> *BDC|.*\bB[DM]C|EMC)$/gm;

/** A page's drawing, with all that no tag claims (rules, shading, running headers) marked as an artifact for screen readers to skip. */
export function withArtifacts(drawing: string, isClaimed: (mark: number) => boolean): string {
  let depth = 0;
  let claimed = false;
  const marked = drawing.replace(MARKING, (operator: string, mark?: string) => {
    if (operator === "EMC") return --depth === 0 && claimed ? "EMC\n/Artifact BMC" : operator;
    if (depth++ > 0) return operator;
    claimed = mark !== undefined && isClaimed(Number(mark));
    return claimed ? `EMC\n${operator}` : mark === undefined ? operator : "/Artifact BMC";
  });
  return `/Artifact BMC\n${marked}\nEMC\n`.replaceAll("/Artifact BMC\nEMC\n", "");
}
