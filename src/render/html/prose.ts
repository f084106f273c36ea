import { capitalize } from "../../base/words.js";
import type { Facts } from "../document/facts.js";
import { renderTemplate } from "./templates.js";

const HELPERS = {
  /** `{{counted births "live birth" "live births"}}`: "1 live birth", "no live births", "at least 1,204 live births". */
  counted: (figure: Facts | undefined, singular: unknown, plural: unknown): string => {
    if (!figure) return "";
    const number = figure.incomplete ? `at least ${figure.value}` : figure.none ? "no" : figure.value;
    const noun = figure.one || typeof plural !== "string" ? singular : plural;
    return typeof noun === "string" ? `${number} ${noun}` : String(number);
  },
  capital: (text: unknown): string => capitalize(String(text ?? "")),
};

/** Renders `prose/NAME.hbs`, then removes its line breaks and the elements that were left empty for lack of facts. */
export function proseHtml(name: string, facts: Facts, projectTemplates?: string): string {
  return renderTemplate(`prose/${name}`, facts, projectTemplates, HELPERS)
    .replace(/[ \t]*\n\s*/g, " ")
    .replace(/(<(?:p|li|ul|dl)>) +| +(<\/(?:p|li|ul|dl)>)/g, "$1$2")
    .replace(/<(p|li)><\/\1> ?/g, "")
    .replace(/<h3>[^<]*<\/h3> ?<ul><\/ul>/g, "")
    .trim();
}
