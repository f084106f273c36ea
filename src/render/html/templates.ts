import { basename } from "node:path";
import Handlebars from "handlebars";
import { VitalbookError } from "../../base/finding.js";
import { remembered } from "../../base/memo.js";
import { packagePath } from "../../base/package.js";
import { capitalize, didYouMean } from "../../base/words.js";
import type { Facts } from "../document/facts/quote.js";
import { embedFile } from "../document/agency/user-files.js";
import { readTemplate, type TemplateFile, templateFiles } from "./template-files.js";

export type Helpers = Readonly<Record<string, Handlebars.HelperDelegate>>;

const compiled = new Map<string, Handlebars.TemplateDelegate>();

/** `strict` makes a misspelt name an error, where Handlebars would print nothing. */
function compile(source: string): Handlebars.TemplateDelegate {
  return remembered(compiled, source, () => Handlebars.compile(source, { strict: true, preventIndent: true }));
}

/** Rewords an error from Handlebars for the person who edited the template. */
function describeError(
  error: Error & { lineNumber?: number },
  source: string,
  partials: readonly string[],
): { message: string; line?: number } {
  const lineOf = (text: string): number | undefined =>
    source.split("\n").findIndex((line) => line.includes(text)) + 1 || undefined;
  const [, syntax] = /^(?:Parse|Lexical) error on line (\d+)/.exec(error.message) ?? [];
  const [, name] = /^"(.*)" not defined in/.exec(error.message) ?? /^Missing helper: "(.*)"/.exec(error.message) ?? [];
  const [, partial] = /^The partial (.*) could not be found/.exec(error.message) ?? [];
  const [, opened, closed] = /^(\S+) doesn't match (\S+)/.exec(error.message) ?? [];
  const [, inside] = /of undefined \(reading '(.*)'\)/.exec(error.message) ?? [];
  if (syntax) {
    const near = error.message
      .split("\n")[1]
      ?.replace(/^\.\.\./, "")
      .trim();
    const remedy = "Check that every {{ has its }}, and that every {{#if}} or {{#each}} is closed.";
    return {
      line: Math.min(Number(syntax), source.trimEnd().split("\n").length),
      message: `The template cannot be read near "${near}". ${remedy}`,
    };
  }
  if (name) {
    const message = `The template asks for "${name}", which is not available here. Compare it with the original, or see docs/customizing.md.`;
    return { line: error.lineNumber ?? lineOf(name), message };
  }
  if (partial)
    return {
      line: lineOf(partial),
      message: `There is no partial "${partial}".${didYouMean(partial, partials)} Add ${partial}.hbs, or mend the name.`,
    };
  if (opened)
    return { line: error.lineNumber, message: `{{#${opened}}} is closed by {{/${closed}}}. Close it with {{/${opened}}}.` };
  if (inside) {
    const message = `The template asks for "${inside}" inside something that this report does not have. Put {{#if}} for the outer name around it.`;
    return { line: lineOf(`.${inside}`), message };
  }
  if (error instanceof RangeError)
    return { message: "The template includes itself without end. Remove the {{> ...}} that names it." };
  return { line: error.lineNumber, message: `The template failed: ${error.message}. Compare it with the original.` };
}

function partialName({ file }: TemplateFile): string {
  return basename(file).slice(0, -".hbs".length);
}

/** A project's template that replaces none of ours and that nothing includes is most likely misnamed. */
function refuseUnused(extra: readonly TemplateFile[], all: readonly TemplateFile[]): void {
  for (const file of extra) {
    const sources = all.filter((other) => other.own && other !== file).map(readTemplate);
    const included = sources.flatMap((source) => [...source.matchAll(/\{\{~?#?>\s*["']?([^\s"'}~]+)/g)].map((match) => match[1]));
    if (included.includes(partialName(file))) continue;
    const ours = all.filter((other) => !extra.includes(other)).map((other) => basename(other.file));
    const guess = didYouMean(basename(file.file), ours);
    const message = `This replaces none of vitalbook's templates, and none of yours includes it.${guess} Rename it, or move it out of templates/.`;
    throw new VitalbookError(message, { file: file.file });
  }
}

/** Reads a template, and refuses one that fetches a file: it would be missing from the PDF, and from a copy of the page. */
function sourceOf(template: TemplateFile): string {
  const source = readTemplate(template);
  const fetched = /<(?:(?:img|script|iframe)\b[^>]*?\ssrc|link\b[^>]*?\shref)\s*=\s*["']?(?!data:)([^"'{\s>][^"'>]*)/i.exec(
    source,
  );
  if (!fetched) return source;
  const remedy = `Put the file in templates/. A stylesheet there is added by itself, and a picture is written src="{{embed "${basename(fetched[1]!)}"}}".`;
  const line = source.slice(0, fetched.index).split("\n").length;
  throw new VitalbookError(`A report is one file, so it cannot fetch "${fetched[1]}". ${remedy}`, { file: template.file, line });
}

type Renderer = (name: string, data: object, helpers?: Helpers) => string;

/** Renders templates by name, such as `report` or `prose/highlights`, the project's own before ours. */
export function templateRenderer(projectTemplates?: string): Renderer {
  const { named, extra } = templateFiles(projectTemplates);
  const isTemplate = ({ file }: TemplateFile): boolean => /\.hbs$/i.test(file);
  refuseUnused(extra.filter(isTemplate), [...named.values(), ...extra].filter(isTemplate));

  const partials: Record<string, Handlebars.TemplateDelegate> = {};
  const load = (file: TemplateFile): Handlebars.TemplateDelegate => {
    let source: string | undefined;
    const embed = (path: unknown): string =>
      embedFile(projectTemplates ?? packagePath("templates"), String(path), { file: file.file });
    return (context: unknown, options?: Handlebars.RuntimeOptions): string => {
      source ??= sourceOf(file);
      try {
        return compile(source)(context, file.own ? { ...options, helpers: { ...options?.helpers, embed } } : options);
      } catch (error) {
        if (error instanceof VitalbookError && !error.findings[0]?.file)
          throw new VitalbookError(error.findings[0]!.message, { file: file.file });
        if (error instanceof VitalbookError || !file.own) throw error;
        const { message, line } = describeError(error as Error, source, Object.keys(partials));
        throw new VitalbookError(message, { file: file.file, line });
      }
    };
  };
  for (const [name, file] of named) if (isTemplate(file)) partials[name.replace(/^partials\/|\.hbs$/g, "")] = load(file);
  for (const file of extra.filter(isTemplate)) partials[partialName(file)] ??= load(file);
  // A table brings its text with it here, since a project may have replaced both chapter.hbs and table.hbs.
  const { table } = partials;
  partials.table = (context?: { agencyText?: string }, options?): string =>
    (context?.agencyText ?? "") + table!(context, options);
  return (name, data, helpers) => partials[name]!(data, { partials, helpers });
}

const PROSE_HELPERS = {
  /** `{{counted births "live birth" "live births"}}`: "1 live birth", "no live births", "at least 1,204 live births". */
  counted: (figure: Facts | undefined, singular: unknown, plural: unknown): string => {
    if (!figure) return "";
    const number = figure.incomplete ? `at least ${figure.value}` : figure.none ? "no" : figure.value;
    const noun = figure.one || typeof plural !== "string" ? singular : plural;
    return typeof noun === "string" ? `${number} ${noun}` : String(number);
  },
  /** `{{#cited}}A sentence. {{> prose/see}}{{/cited}}` moves the link inside the full stop. */
  cited(this: unknown, options: Handlebars.HelperOptions): string {
    return options.fn(this).replace(/\.\s*(<a [^>]*>[^<]*<\/a>)\s*$/, " $1.");
  },
  capital: (text: unknown): string => capitalize(String(text ?? "")),
};

/** Renders `prose/NAME.hbs`, then removes its line breaks and the elements that were left empty for lack of facts. */
export function proseHtml(name: string, facts: Facts, projectTemplates?: string): string {
  return templateRenderer(projectTemplates)(`prose/${name}`, facts, PROSE_HELPERS)
    .replace(/[ \t]*\n\s*/g, " ")
    .replace(/(<(?:p|li|ul|dl)>) +| +(<\/(?:p|li|ul|dl)>)/g, "$1$2")
    .replace(/<(p|li)><\/\1> ?/g, "")
    .replace(/<h3>[^<]*<\/h3> ?<ul><\/ul>/g, "")
    .trim();
}
