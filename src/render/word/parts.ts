// The parts that follow the table of contents.
import type { Appendices, PrintedFormula, TextTable } from "../document/appendices.js";
import type { Errata } from "../document/errata/index.js";
import { type ContentsEntry, inReadingOrder } from "../document/index.js";
import type { PrintedTable } from "../document/table.js";
import type { WrittenChapter, WrittenDocument } from "../html/prose.js";
import { type Panel, panelsOf } from "../layout/panels.js";
import { type Paper, textArea } from "../layout/paper.js";
import { sideBySide } from "../layout/side-by-side.js";
import { type Block, type Inline, paragraph, type Placement, runs, widthOfText } from "./elements.js";
import { LISTED, type ListedHeading } from "./front.js";
import { proseBlocks } from "./prose.js";
import type { References } from "./references.js";
import type { Part, Passage } from "./sections.js";
import type { CharacterStyle, ParagraphStyle } from "./style-sheet.js";
import { panelTable, tableNotes, textTable } from "./tables.js";

type NumberedFigure = WrittenChapter["sections"][number]["figures"][number];

/** The CSS pixels that a figure leaves on its page for its caption and notes. */
const AROUND_FIGURE = 130;
/** The characters in about a third of a page. */
const SHORT_TEXT = 1500;

function upright(...blocks: Block[]): Passage {
  return { orientation: "portrait", blocks };
}

/** The formula on one line. */
function formulaOf({ before, numerator, denominator, times }: PrintedFormula): string {
  const term = (words: string = ""): string => (/[+−×÷]/.test(words) ? `[${words}]` : words);
  const fraction = denominator ? `${term(numerator)} ÷ ${term(denominator)}` : numerator;
  return [before, fraction, times && `× ${times}`].filter(Boolean).join(" ");
}

/** Sets the parts in reading order, and notes each heading that belongs in the table of contents. */
export class PartSetter {
  readonly headings: ListedHeading[] = [];
  private readonly document: WrittenDocument;
  private readonly references: References;
  private readonly paper: Paper;

  constructor(document: WrittenDocument, references: References, paper: Paper) {
    this.document = document;
    this.references = references;
    this.paper = paper;
  }

  parts(): Part[] {
    const { foreword, highlights, chapters, profiles, appendices, errata } = this.document;
    const setters = new Map<ContentsEntry | undefined, () => Passage[]>([
      ...[foreword, highlights].map((part) => [part, () => [upright(this.title(part!), ...this.prose(part!.html))]] as const),
      ...chapters.map((chapter) => [chapter, () => this.chapter(chapter)] as const),
      [profiles, () => this.profiles(profiles!)],
      [appendices, () => [upright(...this.appendices(appendices!))]],
      [errata, () => [upright(...this.errata(errata!))]],
    ]);
    return inReadingOrder(this.document).map((part) => ({ title: part.title, passages: setters.get(part)!() }));
  }

  private prose(html: string, placement?: Placement): Block[] {
    return proseBlocks(html, this.references, widthOfText(this.paper), placement);
  }

  private heading(style: ParagraphStyle, { id, label, title }: ContentsEntry, placement?: Placement): Block {
    const lead = label ? `${label}. ` : "";
    if (style in LISTED) this.headings.push({ id, style: style as keyof typeof LISTED, text: lead + title });
    const leadStyle: CharacterStyle = style === "Heading1" ? "Muted" : "Accent";
    return paragraph(style, this.references.bookmark(id, [...runs(lead, leadStyle), ...runs(title)]), placement);
  }

  private title(part: ContentsEntry, placement?: Placement): Block {
    return this.heading("Heading1", part, placement);
  }

  /** Only what has a number is in the table of contents. */
  private caption(
    kind: "Table" | "Figure",
    { id, number, title, units }: Pick<Panel, "id" | "number" | "title" | "units">,
  ): Block[] {
    const heading = this.heading(number ? "Caption" : "ProfileCaption", { id, label: number && `${kind} ${number}`, title });
    return [heading, ...(units ? [paragraph("Units", units)] : [])];
  }

  private figure(figure: NumberedFigure): Passage {
    const { svg, alt, notes, tableId, tableNumber } = figure;
    const { width, height } = textArea(this.paper, "portrait");
    const link = tableNumber && this.references.link(`#${tableId}`, runs(`Table ${tableNumber}`, "Hyperlink"));
    const note: Inline[] = [
      ...runs(notes.join(" ")),
      ...(link ? [...runs(notes.length > 0 ? " Data: " : "Data: "), ...link, ...runs(".")] : []),
    ];
    const caption = this.caption("Figure", figure);
    const picture = this.references.picture({ source: svg, alt }, { width, height: height - AROUND_FIGURE });
    const noted = note.length > 0 || undefined;
    return upright(...caption, paragraph("Picture", [picture], { keepNext: noted }), ...(noted ? [paragraph("Note", note)] : []));
  }

  /** `text` is the agency's, which stays on the table's page if it is short. */
  private table(table: PrintedTable, text: string = ""): Passage[] {
    return panelsOf(table, this.paper, true).map((panel, at) => ({
      orientation: panel.orientation,
      blocks: [
        ...(at === 0 && text ? this.prose(text, { keepNext: text.length < SHORT_TEXT || undefined }) : []),
        ...this.caption("Table", { ...panel, title: panel.part ? `${panel.title} (${panel.part})` : panel.title }),
        panelTable(sideBySide(panel, this.paper), widthOfText(this.paper, panel.orientation)),
        ...tableNotes(panel),
      ],
    }));
  }

  private chapter(chapter: WrittenChapter): Passage[] {
    return [
      upright(this.title(chapter), ...this.prose(chapter.opening)),
      ...chapter.sections.flatMap(({ figures, text, table }) => [
        ...figures.map((figure) => this.figure(figure)),
        ...this.table(table, text),
      ]),
    ];
  }

  private profiles(profiles: NonNullable<WrittenDocument["profiles"]>): Passage[] {
    return [
      upright(this.title(profiles)),
      ...profiles.entries.flatMap((profile, at) => [
        upright(this.heading("ProfileName", profile, { pageBreakBefore: at > 0 })),
        ...profile.tables.flatMap((table) => this.table(table)),
        ...(profile.figure ? [this.figure(profile.figure)] : []),
      ]),
    ];
  }

  private textTables(tables: readonly TextTable[]): Block[] {
    return tables.flatMap((table) => [
      paragraph("AppendixCaption", table.title),
      textTable(table, widthOfText(this.paper)),
      ...tableNotes({ key: table.hidden ? [this.document.suppressed] : [], notes: [] }),
    ]);
  }

  private appendices({ formulae, technicalNotes, quality, omitted, entries }: ContentsEntry & Appendices): Block[] {
    const measures = formulae?.measures.flatMap((measure) => [
      paragraph("Heading2", runs(measure.name)),
      paragraph("BodyText", runs(measure.definition), { keepNext: measure.worked || undefined }),
      ...(measure.worked ? [paragraph("Formula", formulaOf(measure))] : []),
    ]);
    const notes = technicalNotes?.notes.flatMap(({ heading, paragraphs }) => [
      paragraph("Heading2", heading),
      ...paragraphs.map((text) => paragraph("BodyText", text)),
    ]);
    const contents = new Map([
      [formulae?.id, measures],
      [technicalNotes?.id, notes],
      ...[quality, omitted].map((appendix) => [appendix?.id, appendix && this.textTables(appendix.tables)] as const),
    ]);
    return entries!.flatMap((entry, at) => [this.title(entry, { pageBreakBefore: at > 0 }), ...contents.get(entry.id)!]);
  }

  private errata(errata: Errata): Block[] {
    return [
      this.title(errata),
      ...errata.paragraphs.map((text) => paragraph("BodyText", text)),
      ...this.textTables(errata.tables),
    ];
  }
}
