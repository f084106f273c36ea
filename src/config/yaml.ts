import { type Document, isAlias, isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, visit } from "yaml";
import type { z } from "zod";
import { type Finding, VitalbookError } from "../base/finding.js";
import { didYouMean, listOf } from "../base/words.js";
import { inFile } from "../io/bytes.js";
import { decodeText } from "../io/text.js";

type Path = readonly PropertyKey[];

export interface SettingsFile<T> {
  readonly settings: T;
  readonly lineOf: (...path: (string | number)[]) => number | undefined;
  readonly fail: (path: Path, message: string) => never;
  /** The keys or items at a path in the order written, which an object does not keep for those that are numbers. */
  readonly keysAt: (...path: string[]) => string[];
}

export interface ParsedYaml {
  readonly file: string;
  readonly document: Document;
  readonly lineCounter: LineCounter;
}

export function readYaml<T extends z.ZodType>(file: string, bytes: Buffer, shape: T): SettingsFile<z.output<T>> {
  return checkYaml(parseYaml(file, bytes), shape);
}

export function parseYaml(file: string, bytes: Buffer): ParsedYaml {
  const lineCounter = new LineCounter();
  let text: string;
  try {
    // To the parser a lone carriage return is no line end, so a comment would run on to the end of the file.
    text = decodeText(bytes).replace(/\r(?!\n)/g, "\n");
  } catch (error) {
    throw inFile(error, file);
  }
  const document = parseDocument(text, { lineCounter, prettyErrors: false });
  const [broken] = document.errors;
  if (broken) {
    const remedy = "Indent with spaces, not tabs, and put single quotes around text that holds a colon, a # or a backslash.";
    const twice = broken.code === "DUPLICATE_KEY" ? /^[^:\n]*/.exec(text.slice(broken.pos[0]))![0].trim() : undefined;
    const message = twice ? `"${twice}" is set twice. Keep one of them.` : `This is not valid YAML: ${broken.message}. ${remedy}`;
    throw new VitalbookError(message, { file, line: lineCounter.linePos(broken.pos[0]).line });
  }
  keepCodesAsText(document);
  return { file, document, lineCounter };
}

/** Checks a YAML file against a zod shape, and words each problem for someone who is not a programmer. */
export function checkYaml<T extends z.ZodType>({ file, document, lineCounter }: ParsedYaml, shape: T): SettingsFile<z.output<T>> {
  const lineOf = (...path: PropertyKey[]): number | undefined => {
    const offset = offsetOf(document.contents, path);
    return offset === undefined ? undefined : lineCounter.linePos(offset).line;
  };
  const problem = (path: Path, message: string): Finding => ({ severity: "error", file, line: lineOf(...path), message });
  const fail = (path: Path, message: string): never => {
    throw new VitalbookError([problem(path, message)]);
  };
  let written: unknown;
  try {
    written = document.toJS() ?? {};
  } catch (error) {
    fail([], `This is not valid YAML: ${(error as Error).message}. Put quotes around text that starts with * or &.`);
  }
  const parsed = shape.safeParse(written, { reportInput: true });
  if (!parsed.success)
    throw new VitalbookError(
      parsed.error.issues.flatMap((issue) => explain(issue, shape, written).map(([path, message]) => problem(path, message))),
    );
  const writtenKeys = (...path: string[]): string[] => {
    const node = document.getIn(path);
    const map = isAlias(node) ? node.resolve(document) : node;
    return isMap(map) ? map.items.map(({ key }) => String(key)) : isSeq(map) ? map.items.map(String) : [];
  };
  return { settings: parsed.data, lineOf, fail, keysAt: writtenKeys };
}

/** YAML would read the area code 01001 as the number 1001. */
export function keepCodesAsText(document: Document): void {
  visit(document, {
    Scalar(_, node) {
      if (typeof node.value === "number" && /^0\d|^\d+e\d+$/i.test(node.source ?? "")) node.value = node.source;
    },
  });
}

function offsetOf(node: unknown, [key, ...rest]: Path): number | undefined {
  if (key === undefined) return undefined;
  if (isSeq(node)) {
    const item = node.items[Number(key)];
    return isNode(item) ? (offsetOf(item, rest) ?? item.range?.[0]) : undefined;
  }
  const pair = isMap(node) ? node.items.find((item) => isScalar(item.key) && String(item.key.value) === key) : undefined;
  return pair && isNode(pair.key) ? (offsetOf(pair.value, rest) ?? pair.key.range?.[0]) : undefined;
}

function explain(issue: z.core.$ZodIssue, shape: z.ZodType, written: unknown): [Path, string][] {
  const name = issue.path.filter((key) => typeof key === "string").join(": ");
  if (issue.code === "unrecognized_keys") {
    const known = keysAt(shape, issue.path);
    const remedy = (key: string): string => {
      const value = valueAt(written, [...issue.path, key]);
      if (issue.path.at(-1) === "columns" && typeof value === "string" && known.includes(value))
        return ` Our name comes first, then the file's header: "${value}: ${key}".`;
      if (issue.path.length === 0 && keysAt(shape, ["sources", 0]).includes(key))
        return ' It belongs to a file under "sources": indent it to line up with that file\'s "kind".';
      return didYouMean(key, known) || (known.length > 0 ? ` Use ${listOf(known, Infinity, "or")}.` : "");
    };
    return issue.keys.map((key) => [[...issue.path, key], `"${key}" is not a setting${name && ` of "${name}"`}.${remedy(key)}`]);
  }
  if (!name) return [[[], 'The file should hold lines like "title: Vital Statistics".']];
  // The shape reports a value as it stood after conversion, which the user never wrote.
  const original = valueAt(written, issue.path);
  const input = typeof original === "string" || typeof original === "number" ? original : issue.input;
  const seen =
    input === undefined || input === null
      ? "has no value"
      : typeof input === "object"
        ? "is not in the right form"
        : `cannot be "${String(input)}"`;
  if (issue.code === "invalid_value") {
    const options = issue.values.map(String);
    const guess = typeof input === "string" ? didYouMean(input, options) : "";
    return [[issue.path, `"${name}" ${seen}.${guess} Use ${listOf(options, Infinity, "or")}.`]];
  }
  if (typeof input === "string" && /^[“‘]/.test(input))
    return [[issue.path, `"${name}" cannot be ${input}: remove the curly quotes, or make them straight.`]];
  const hint = input === null ? "give it one (in quotes, if it starts with #), or remove the line" : hintFor(issue);
  return [[issue.path, `"${name}" ${seen}: ${hint}.`]];
}

function valueAt(settings: unknown, path: Path): unknown {
  return path.reduce((value, key) => (typeof value === "object" && value ? Reflect.get(value, key) : undefined), settings);
}

function hintFor(issue: z.core.$ZodIssue): string {
  if (!/^(Invalid|Too)/.test(issue.message)) return issue.message;
  if (issue.code === "too_small") return `give ${issue.minimum} or more`;
  if (issue.code === "too_big") return `give ${issue.maximum} or less`;
  const wanted: Record<string, string> = {
    number: "a number",
    int: "a whole number",
    boolean: "true or false",
    array: "a list",
    string: "text",
  };
  return `give ${issue.code === "invalid_type" ? (wanted[issue.expected] ?? 'indented lines like "name: value"') : "plain text"}`;
}

/** The keys that the shape allows at a path, found by looking through its wrappers. */
function keysAt(shape: unknown, path: Path): string[] {
  const definition = (shape as z.ZodType | undefined)?.def as Record<string, unknown> | undefined;
  if (!definition) return [];
  const keys = definition.shape as Record<PropertyKey, unknown> | undefined;
  if (keys) return path.length === 0 ? Object.keys(keys) : keysAt(keys[path[0]!], path.slice(1));
  const child = definition.element ?? definition.valueType;
  if (child) return keysAt(child, path.slice(1));
  return [definition.innerType, definition.in, definition.out].flatMap((inner) => keysAt(inner, path));
}
