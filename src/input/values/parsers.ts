// Which parser reads a dimension's cells.
import type { Band } from "../../model/band.js";
import type { Dimension, ParserName } from "../../model/dimension.js";
import { spellingKey } from "../../model/recode.js";
import { parseEthnicity, parseMaritalStatus, parseRace, parseSex, tidy } from "./category.js";
import { parseCause } from "./cause.js";
import { parseAge, parseBand, parseGestation, parsePlurality, parseWeight } from "./scale.js";
import { unitInHeader } from "./units.js";

/** Undefined means that the cell cannot be read. `context` is its column's header, and for a cause the file's name too. */
type CellParser<T> = (text: string, context: string) => T | undefined;

const CATEGORY_PARSERS: Partial<Record<ParserName, CellParser<string>>> = {
  sex: parseSex,
  race: parseRace,
  ethnicity: parseEthnicity,
  marriage: parseMaritalStatus,
  icd10: (text, context) => parseCause(text, /130|infant/i.test(context)),
};

const BAND_PARSERS: Partial<Record<ParserName, (text: string, unit?: string) => Band | undefined>> = {
  age: parseAge,
  weight: parseWeight,
  weeks: parseGestation,
  plurality: parsePlurality,
};

/** The declared category that a cell spells. */
export function declaredCategory(dimension: Dimension | undefined, text: string): string | undefined {
  return dimension?.categories?.find((category) => spellingKey(category) === spellingKey(text));
}

/** For a dimension of categories or codes. */
export function categoryParser(dimension: Dimension): CellParser<string> {
  const own = dimension.parser && CATEGORY_PARSERS[dimension.parser];
  return own ?? (dimension.categories ? (text) => declaredCategory(dimension, text) : tidy);
}

/** A bare number is in the `given` unit, or else in its header's. */
export function bandParser({ parser, unit }: Dimension, given?: string): CellParser<Band> {
  const own = parser && BAND_PARSERS[parser];
  return own ? (text, header) => own(text, given ?? unitInHeader(parser, header)) : (text) => parseBand(text, unit);
}
