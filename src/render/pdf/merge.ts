import { remembered } from "../../base/memo.js";
import { VERSION } from "../../base/package.js";
import { type ContentsEntry, headingOf } from "../document/index.js";
import { drawsBox } from "./missing-letters.js";
import type { PdfReader } from "./reader.js";
import { isDictionary, listed, type PdfDict, type PdfValue, textString } from "./syntax.js";
import { isTag, type Tag, tagsOf, withArtifacts } from "./tags.js";
import { PdfWriter } from "./writer.js";

export interface PdfMetadata {
  readonly title: string;
  readonly author?: string;
  readonly bookmarks: readonly ContentsEntry[];
}

function metadata({ title, author }: PdfMetadata): Buffer {
  const xml = (text: string): string => text.replace(/\p{Cc}/gu, " ").replace(/[<>&]/g, (letter) => `&#${letter.charCodeAt(0)};`);
  return Buffer.from(`<?xpacket begin="\ufeff" id="W5M0MpCehiHzreSzNTczkc9d"?>
<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
<rdf:Description rdf:about="" xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:pdfuaid="http://www.aiim.org/pdfua/ns/id/">
<dc:title><rdf:Alt><rdf:li xml:lang="x-default">${xml(title)}</rdf:li></rdf:Alt></dc:title>
${author ? `<dc:creator><rdf:Seq><rdf:li>${xml(author)}</rdf:li></rdf:Seq></dc:creator>` : ""}
<pdfuaid:part>1</pdfuaid:part>
</rdf:Description></rdf:RDF></x:xmpmeta>
<?xpacket end="w"?>`);
}

/**
 * Merges the batches of pages that the browser printed into one tagged PDF, with one structure tree and with links between
 * batches. It holds no date, and nothing about the machine.
 */
export class PdfMerger {
  /** Anchor -> the page that it was printed on, from 1. */
  readonly pageOf = new Map<string, number>();
  /** The pages, from 1, that have a box in place of a letter. */
  readonly boxed: number[] = [];
  readonly #about: PdfMetadata;
  readonly #names: ReadonlyMap<string, string>;
  readonly #out = new PdfWriter();
  readonly #pageTree = this.#out.reserve();
  readonly #document = this.#out.reserve();
  readonly #pages: number[] = [];
  readonly #blocks: number[] = [];
  /** The parent tree, from a page's marks or an annotation back to the tag that holds them. */
  readonly #parents: PdfValue[] = [];
  readonly #destinations: PdfDict = {};
  #language: PdfValue = "(en)";

  constructor(about: PdfMetadata) {
    this.#about = about;
    this.#names = new Map(
      about.bookmarks.flatMap((entry) => [entry, ...(entry.entries ?? [])]).map((entry) => [`/${entry.id}`, headingOf(entry)]),
    );
  }

  add(pdf: PdfReader): void {
    const numbers = new Map<number, number>();
    const renumber = (old: number): number => remembered(numbers, old, () => this.#out.reserve());
    const claims = new Map<number, number[] | number>();
    for (const tag of tagsOf(pdf)) this.#blocks.push(this.#putTag(tag, this.#document, renumber, claims));

    const copy = (value: PdfValue): PdfValue => {
      if (typeof value === "number") return renumber(value);
      if (Array.isArray(value)) return value.map(copy);
      return isDictionary(value)
        ? Object.fromEntries(Object.entries(value).map(([key, item]) => [key, item && copy(item)]))
        : value;
    };
    for (const [name, destination] of Object.entries(pdf.dictionary(pdf.catalog.Dests))) {
      // A chapter that runs over several batches is in each of them.
      if (name in this.#destinations) continue;
      this.#destinations[name] = copy(destination!);
      this.pageOf.set(name, this.#pages.length + pdf.pages.indexOf(listed(destination)[0] as number) + 1);
    }
    this.#pages.push(...pdf.pages.map(renumber));
    this.#language = pdf.catalog.Lang ?? this.#language;

    // Copying an object numbers those that it refers to, and the loop then comes to them too.
    for (const [old, number] of numbers) {
      const { value, stream } = pdf.object(old);
      if (!isDictionary(value)) {
        this.#out.put(copy(value), number);
        continue;
      }
      const claim = claims.get(old);
      const isPage = value.Type === "/Page";
      const { Parent: _parent, Contents: _contents, ...page } = value;
      const copied = { ...(copy(isPage ? page : value) as PdfDict), ...this.#parentKeys(claim) };
      if (isPage)
        Object.assign(copied, {
          Parent: this.#pageTree,
          Contents: this.#putDrawing(pdf, old, number, listed(claim)),
        });
      if (value.Subtype === "/Link") copied.Contents ??= this.#describeLink(value);
      if (stream) this.#out.putStream(copied, stream, number);
      else this.#out.put(copied, number);
    }
  }

  finish(): Buffer {
    const out = this.#out;
    const { title, author, bookmarks } = this.#about;
    const [structure, outline] = [out.reserve(), out.reserve()];
    const parents = out.put({ Nums: this.#parents.flatMap((parent, key) => [String(key), parent]) });
    out.put({ Type: "/StructElem", S: "/Document", P: structure, K: this.#blocks }, this.#document);
    const nextKey = String(this.#parents.length);
    out.put({ Type: "/StructTreeRoot", K: this.#document, ParentTree: parents, ParentTreeNextKey: nextKey }, structure);
    out.put({ Type: "/Pages", Count: String(this.#pages.length), Kids: this.#pages }, this.#pageTree);
    out.put({ Type: "/Outlines", ...this.#putBookmarks(bookmarks, outline, 1) }, outline);
    const catalog = out.put({
      Type: "/Catalog",
      Pages: this.#pageTree,
      Dests: out.put(this.#destinations),
      Outlines: outline,
      PageMode: "/UseOutlines",
      StructTreeRoot: structure,
      MarkInfo: { Marked: "true" },
      ViewerPreferences: { DisplayDocTitle: "true" },
      Lang: this.#language,
      Metadata: out.putStream({ Type: "/Metadata", Subtype: "/XML" }, metadata(this.#about)),
    });
    const info = {
      Title: textString(title),
      Author: author ? textString(author) : undefined,
      Creator: textString(`vitalbook ${VERSION}`),
    };
    return out.finish(catalog, out.put(info));
  }

  /** Notes in `claims` which tag holds each mark of each page, and each annotation. */
  #putTag(tag: Tag, parent: number, renumber: (old: number) => number, claims: Map<number, number[] | number>): number {
    const number = this.#out.reserve();
    let page: number | undefined;
    const kids = tag.kids.map((kid): PdfValue => {
      if (isTag(kid)) return this.#putTag(kid, number, renumber, claims);
      page ??= kid.page;
      if ("annotation" in kid) {
        claims.set(kid.annotation, number);
        return { Type: "/OBJR", Obj: renumber(kid.annotation), Pg: renumber(kid.page) };
      }
      const owner = kid.stream ?? kid.page;
      if (!claims.has(owner)) claims.set(owner, []);
      (claims.get(owner) as number[])[kid.mark] = number;
      if (kid.page === page && !kid.stream) return String(kid.mark);
      return { Type: "/MCR", Pg: renumber(kid.page), Stm: kid.stream && renumber(kid.stream), MCID: String(kid.mark) };
    });
    const element = { Type: "/StructElem", S: tag.role, P: parent, Pg: page && renumber(page), K: kids, ...tag.more };
    return this.#out.put(element, number);
  }

  #parentKeys(claim: number[] | number | undefined): PdfDict {
    const entry = Array.isArray(claim) ? this.#out.put(Array.from(claim, (tag) => tag ?? "null")) : claim;
    const key = entry === undefined ? undefined : String(this.#parents.push(entry) - 1);
    return { StructParents: Array.isArray(claim) ? key : undefined, StructParent: Array.isArray(claim) ? undefined : key };
  }

  #putDrawing(pdf: PdfReader, page: number, renumbered: number, tags: readonly PdfValue[]): number {
    const drawing = pdf.drawing(page);
    if (drawsBox(pdf, page, drawing)) this.boxed.push(this.#pages.indexOf(renumbered) + 1);
    const marked = withArtifacts(drawing, (mark) => mark in tags);
    return this.#out.putCompressed({}, marked);
  }

  #describeLink(link: PdfDict): PdfValue {
    return (
      (isDictionary(link.A) && link.A.URI) || textString(this.#names.get(link.Dest as string) ?? "Another part of this report")
    );
  }

  /** `sign` is 1 for a level that is shown when the file opens, and -1 for one that is folded away. */
  #putBookmarks(entries: readonly ContentsEntry[], parent: number, sign: number): PdfDict {
    const printed = entries.filter(({ id }) => id in this.#destinations);
    const numbers = printed.map(() => this.#out.reserve());
    printed.forEach((entry, at) => {
      const children = this.#putBookmarks(entry.entries ?? [], numbers[at]!, -1);
      const links = { Parent: parent, Prev: numbers[at - 1], Next: numbers[at + 1] };
      const item = { Title: textString(headingOf(entry)), Dest: this.#destinations[entry.id], ...links, ...children };
      this.#out.put(item, numbers[at]);
    });
    return printed.length === 0 ? {} : { First: numbers[0], Last: numbers.at(-1), Count: String(sign * printed.length) };
  }
}
