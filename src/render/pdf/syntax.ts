/**
 * A PDF value. A number is a reference to the object of that number. Names, numbers and strings stay as their source text
 * (`/Page`, `0.5`, `(Title)`), since nearly all are only copied. A general library takes longer to load a tagged report's hundreds
 * of thousands of objects than the speed of the whole step allows.
 */
export type Value = string | number | Value[] | Dictionary;
export interface Dictionary {
  [key: string]: Value | undefined;
}

export function isDictionary(value: Value | undefined): value is Dictionary {
  return typeof value === "object" && !Array.isArray(value);
}

/** One value or an array of them, as PDF allows in many places. */
export function listed(value: Value | undefined): Value[] {
  return value === undefined ? [] : Array.isArray(value) ? value : [value];
}

const TOKEN = /\s*(<<|>>|[[\]]|\d+ 0 R|\/[^\s/<>[\]()]*|\((?:\\[^]|[^\\)])*\)|<[^>]*>|[^\s/<>[\]()]+)/y;

/** The value that starts at `start`, and where it ends. */
export function parse(text: string, start: number): { value: Value; end: number } {
  const next = (): string => {
    const token = TOKEN.exec(text)?.[1];
    if (token === undefined) throw new Error(`The browser's PDF cannot be read after byte ${start}.`);
    return token;
  };
  const valueOf = (token: string): Value => {
    if (token === "<<") {
      const dictionary: Dictionary = {};
      for (let key = next(); key !== ">>"; key = next()) dictionary[key.slice(1)] = valueOf(next());
      return dictionary;
    }
    if (token !== "[") return token.endsWith(" R") ? parseInt(token, 10) : token;
    const items: Value[] = [];
    for (let item = next(); item !== "]"; item = next()) items.push(valueOf(item));
    return items;
  };
  TOKEN.lastIndex = start;
  return { value: valueOf(next()), end: TOKEN.lastIndex };
}

export function serialize(value: Value): string {
  if (typeof value === "string") return value;
  if (typeof value === "number") return `${value} 0 R`;
  if (Array.isArray(value)) return `[${value.map(serialize).join(" ")}]`;
  let text = "<<";
  for (const key in value) if (value[key] !== undefined) text += `/${key} ${serialize(value[key])}`;
  return `${text}>>`;
}

/** Any text as a PDF string. */
export function textString(text: string): string {
  return `<FEFF${Buffer.from(text, "utf16le").swap16().toString("hex")}>`;
}
