// What a header suggests about a column that nothing reads.
import { plainWords } from "../../model/labels.js";

/** "MomLastName2" is "mom last name 2". */
export function wordsOf(header: string): string {
  return plainWords(header.replace(/(?<=[a-z]{2})(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})/g, " "));
}

function headerTest(...patterns: string[]): (header: string) => boolean {
  const pattern = new RegExp(patterns.join("|"));
  return (header) => pattern.test(wordsOf(header).replace(/(?<=[a-z])(?=\d)/g, " "));
}

const namesPlace = headerTest(
  String.raw`\b(m|res|mom|mother)?(city|town|township|village|borough|municipality|neighbou?rhood|(census)?tract|zip|postal|post ?code)(res|code|cd|name)?\b`,
  String.raw`\bzcta\b`,
);

/** The place of the event, or of someone's birth, need not be inside the area of residence. */
const isOtherThanHome = headerTest(
  String.raw`\b(limits?|inside|occ|occurrence|birth|death|injury|hospital|facility|mailing|father|fathers|informant|funeral)\b`,
);

/** A place of residence that lies within an area. */
export function isPlaceHeader(header: string): boolean {
  return namesPlace(header) && !isOtherThanHome(header);
}

/** Its numbers stand for categories, and are not amounts. */
export function isCodeHeader(header: string): boolean {
  return namesPlace(header) || /\b(code|cd|fips)\b|race|hisp|occup|indust|state|country|county|facil|hosp/.test(wordsOf(header));
}

export const isFigureHeader = headerTest(
  String.raw`\b(rates?|ratio|percent|pct|se|error|ci|lower|upper|population|pop|total|count)\b`,
);

const namesName = headerTest(String.raw`name|\b(nm|nombre|apellido|nom|prenom)\b`);
const namesInstitution = headerTest(String.raw`^(birth |delivery )?(hospital|hosp|facility|fac) ?(name|nm)$`);

const identifies = headerTest(
  // Parts of a name
  String.raw`\b(first|last|middle|mid|given|family|[fl]n|[flm]nm)( \d+)?$|maiden|alias|\b(initials?|suffix|aka|signature)\b`,
  // Ids
  String.raw`\b(id|ids|identifier|uuid|guid|key|mrn|sfn|npi|nhs|passport|licen[cs]e|account|cert|certificate|serial)\b`,
  String.raw`ssn\b|social security|medical record|\b(patient|person|record|case|mother|child|user|row)id\b`,
  // Addresses
  String.raw`addr|street|phone|e ?mail|\b(apt|apartment|tel|fax|mobile|lat|latitude|lon|lng|long|longitude|geocode|block|zip 4|zip 9)\b`,
  // Dates and times, and their parts
  String.raw`dob|\b(date|dt|dod|timestamp)\b|(date|\b(time|yy|yyyy|mm|dd))$|b(irth)? ?(day|dy)\b|birth ?(year|yr|month|mo)\b|(year|yr|month|day) (of )?birth`,
  // Free text
  String.raw`\b(notes?|footnotes?|comments?|remarks?|memo|narrative|literal|text|txt|description|specify|verbatim)\b`,
);

/** Names, ids, addresses, dates and free text. */
export function isPersonalHeader(header: string): boolean {
  return identifies(header) || (namesName(header) && !namesInstitution(header) && !isPlaceHeader(header));
}

/** These hold a name or an id, unless their values are short codes: "Attendant" may be 3, or Dr. Lee. */
export const mayBePersonalHeader = headerTest(
  String.raw`\b(mother|father|mom|dad|parent|spouse|husband|wife|bride|groom|child|baby|infant|decedent|deceased|patient|person|kin)( \d+)?$`,
  String.raw`\b(attendant|physician|doctor|midwife|nurse|provider|certifier|coroner|examiner|informant|registrar|clerk|officiant|director)( \d+)?$`,
  String.raw`\b(witness|judge|attorney|employer|contact|user|by|born|number|num|nbr|no)( \d+)?$`,
);
