import { memoized } from "../../base/memo.js";
import { plainKey, plainWords } from "../labels.js";

interface State {
  readonly fips: string;
  readonly postal: string;
  readonly name: string;
}

const STATES: readonly State[] = `01 AL Alabama, 02 AK Alaska, 04 AZ Arizona, 05 AR Arkansas, 06 CA California, 08 CO Colorado,
  09 CT Connecticut, 10 DE Delaware, 11 DC District of Columbia, 12 FL Florida, 13 GA Georgia, 15 HI Hawaii, 16 ID Idaho,
  17 IL Illinois, 18 IN Indiana, 19 IA Iowa, 20 KS Kansas, 21 KY Kentucky, 22 LA Louisiana, 23 ME Maine, 24 MD Maryland,
  25 MA Massachusetts, 26 MI Michigan, 27 MN Minnesota, 28 MS Mississippi, 29 MO Missouri, 30 MT Montana, 31 NE Nebraska,
  32 NV Nevada, 33 NH New Hampshire, 34 NJ New Jersey, 35 NM New Mexico, 36 NY New York, 37 NC North Carolina,
  38 ND North Dakota, 39 OH Ohio, 40 OK Oklahoma, 41 OR Oregon, 42 PA Pennsylvania, 44 RI Rhode Island, 45 SC South Carolina,
  46 SD South Dakota, 47 TN Tennessee, 48 TX Texas, 49 UT Utah, 50 VT Vermont, 51 VA Virginia, 53 WA Washington,
  54 WV West Virginia, 55 WI Wisconsin, 56 WY Wyoming, 60 AS American Samoa, 66 GU Guam, 69 MP Northern Mariana Islands,
  72 PR Puerto Rico, 78 VI Virgin Islands`
  .split(/,\s+/)
  .map((entry) => ({ fips: entry.slice(0, 2), postal: entry.slice(3, 5), name: entry.slice(6) }));

const BY_KEY = new Map(STATES.flatMap((state) => [state.fips, state.postal, state.name].map((key) => [plainKey(key), state])));

/** A US state, by its name, postal abbreviation or FIPS code. */
export const findState = memoized((text): State | undefined => {
  return BY_KEY.get(
    placeWords(text.replace(/^(state|commonwealth) of | state$|\.0+$/i, ""))
      .replaceAll(" ", "")
      .replace(/^0*(\d\d?)$/, (_, code: string) => code.padStart(2, "0")),
  );
});

/** A place's name in plain words, with a hyphen for whatever separated two digits. */
export function placeWords(text: string): string {
  return plainWords(text).replace(/(?<=\d) (?=\d)/g, "-");
}

/** Equal for "Florida", "FL" and "12". */
export function stateKey(text: string): string {
  return findState(text)?.postal ?? placeWords(text).replaceAll(" ", "");
}

/** False for the District of Columbia and the territories, which are listed with the states. */
export function isOneOfFifty(text: string): boolean {
  const state = findState(text);
  return state !== undefined && state.postal !== "DC" && state.fips < "60";
}

export function isNation(text: string): boolean {
  return /^(unitedstates(ofamerica)?|usa?)(total)?$/.test(plainKey(text));
}

/** States that have a county of their own name. */
export const OWN_NAMESAKES: ReadonlySet<string> = new Set(["AR", "HI", "ID", "IA", "NY", "OK", "UT", "DC"]);
/** States whose name is a county's anywhere. */
export const NAMESAKES: ReadonlySet<string> = new Set([...OWN_NAMESAKES, ..."CO DE IN MS NV OH OR TX WA WY".split(" ")]);
