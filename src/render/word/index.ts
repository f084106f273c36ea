import { Document, Packer } from "docx";
import type { Progress } from "../../base/progress.js";
import { withFixedDates } from "../../io/zip.js";
import type { Report } from "../../report/model.js";
import { escapeXml } from "../charts/svg.js";
import { CONTENTS, type FrontMatter } from "../document/index.js";
import { type WrittenDocument, writtenDocumentOf } from "../html/prose.js";
import { readTemplate, templateFiles } from "../html/template-files.js";
import { fitForXml } from "./elements.js";
import { contentsPage, coverPage } from "./front.js";
import { PartSetter } from "./parts.js";
import { drawPictures, type PictureSource } from "./pictures.js";
import { picturesIn } from "./prose.js";
import { BULLETS, References } from "./references.js";
import { sectionsOf } from "./sections.js";
import { stylesOf } from "./styles.js";

const RELATIONSHIPS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

function picturesOf({ logo, cover, foreword, highlights, chapters, profiles }: WrittenDocument): PictureSource[] {
  const sections = chapters.flatMap((chapter) => chapter.sections);
  const figures = [
    ...sections.flatMap((section) => section.figures),
    ...(profiles?.entries ?? []).flatMap(({ figure }) => figure ?? []),
  ];
  const prose = [
    foreword?.html,
    highlights?.html,
    ...chapters.map(({ opening }) => opening),
    ...sections.map(({ text }) => text),
  ];
  return [
    ...(logo ? [{ source: logo, alt: cover.logoAlt }] : []),
    ...prose.flatMap((html) => (html ? picturesIn(html) : [])),
    ...figures.map(({ svg, alt }) => ({ source: svg, alt })),
  ];
}

/** The web page's language, which a project that has translated the templates sets in report.hbs. Word's spelling needs a country. */
function languageOf(templates: string | undefined): string {
  const page = readTemplate(templateFiles(templates).named.get("report.hbs")!);
  const language = /<html\b[^>]*\slang=["']?([a-z]{2,3}(?:-(?:[a-z]{2}|\d{3})\b)?)/i.exec(page)?.[1] ?? "en";
  const locale = new Intl.Locale(language).maximize();
  return [locale.language, locale.region].filter(Boolean).join("-");
}

/** The document's properties. The library's own would hold the time of the build. */
function coreProperties({ fullTitle, agency, status, publicEdition }: FrontMatter, language: string): string {
  const properties = {
    "dc:title": fullTitle,
    "dc:creator": agency,
    "dc:language": language,
    "cp:contentStatus": publicEdition ? `${status}, public edition` : status,
  };
  const elements = Object.entries(properties).map(([name, text]) =>
    text ? `<${name}>${escapeXml(fitForXml(text))}</${name}>` : "",
  );
  const spaces =
    'xmlns:cp="http://schemas.openxmlformats.org/package/2006/metadata/core-properties" xmlns:dc="http://purl.org/dc/elements/1.1/"';
  return `<?xml version="1.0" encoding="UTF-8" standalone="yes"?><cp:coreProperties ${spaces}>${elements.join("")}</cp:coreProperties>`;
}

/** report.docx: the report for an editor to work on. */
export async function wordBytes(report: Report, progress?: Progress): Promise<Uint8Array> {
  const { paper, templates } = report.appearance;
  const written = await writtenDocumentOf(report);
  const references = new References(await drawPictures(picturesOf(written), progress));
  progress?.("Making the Word copy", 0, 1);
  const cover = coverPage(written, references);
  const setter = new PartSetter(written, references, paper);
  const parts = setter.parts();
  const contents = { orientation: "portrait", blocks: contentsPage(setter.headings, references, paper) } as const;
  const language = languageOf(templates);
  const document = new Document({
    styles: { importedStyles: stylesOf(report.appearance, language) },
    numbering: { config: references.lists },
    // Word offers to fill in the contents' page numbers when it opens the file.
    features: { updateFields: true },
    sections: sectionsOf(cover, [{ title: CONTENTS.title, passages: [contents] }, ...parts], written.front, paper),
  });
  // The style of bulleted lists names this numbering, even where no list uses it.
  document.Numbering.createConcreteNumberingInstance(BULLETS, 0);
  for (const { id, kind, target } of references.relationships)
    document.Document.Relationships.addRelationship(
      id,
      `${RELATIONSHIPS}/${kind}`,
      target,
      kind === "hyperlink" ? "External" : undefined,
    );
  const properties = { path: "docProps/core.xml", data: coreProperties(written.front, language) };
  return withFixedDates(await Packer.toBuffer(document, false, [properties]), references.media);
}
