// Changes one value of a YAML text. Only that value's own characters change, so the writer's comments, order and spacing stay.
import { deepStrictEqual } from "node:assert";
import { isDeepStrictEqual } from "node:util";
import {
  type Alias,
  Document,
  visit,
  isCollection,
  isMap,
  isNode,
  isScalar,
  isSeq,
  type Node,
  parseDocument,
  type YAMLMap,
  type YAMLSeq,
} from "yaml";
import { VitalbookError } from "../base/finding.js";
import { succeeds } from "../io/files.js";
import { keepCodesAsText } from "./yaml.js";

export type YamlPath = readonly (string | number)[];

type Block = YAMLMap<unknown, unknown> | YAMLSeq<unknown>;

function parsed(text: string): Document {
  const document = parseDocument(text.replace(/\r(?!\n)/g, "\n"));
  keepCodesAsText(document);
  return document;
}

/** The value at a path, as plain data. */
export function yamlValue(text: string, path: YamlPath): unknown {
  return path.reduce<unknown>(
    (value, key) => (typeof value === "object" && value && Object.hasOwn(value, key) ? Reflect.get(value, key) : undefined),
    parsed(text).toJS(),
  );
}

/** A copy of plain data with one value set or, if it is undefined, removed. A map or list that is left empty goes too. */
function withValue(data: unknown, [key, ...rest]: YamlPath, value: unknown): unknown {
  if (key === undefined) return value;
  if (typeof key === "number") {
    const items: unknown[] = [data ?? []].flat();
    const item = withValue(items[key], rest, value);
    const changed = items.toSpliced(key, 1, ...(item === undefined ? [] : [item]));
    return changed.length > 0 ? changed : undefined;
  }
  const entries = new Map<string, unknown>(typeof data === "object" && data ? Object.entries(data) : []);
  const item = withValue(entries.get(key), rest, value);
  if (item === undefined) entries.delete(key);
  else entries.set(key, item);
  return entries.size > 0 ? Object.fromEntries(entries) : undefined;
}

function inline(value: unknown): string {
  const list = new Document([value], { flow: true }).toString({ lineWidth: 0, blockQuote: false, doubleQuotedAsJSON: true });
  return list
    .trim()
    .slice(2, -2)
    .replace(/("(?:\\.|[^"\\])*"|'[^']*')|(?<=\[) | (?=\])/g, "$1");
}

/** A map has a line for each key, and so has each map in a list. What lies deeper goes on one line. */
function lines(value: unknown): string[] {
  const isRecord = (item: unknown): item is object => typeof item === "object" && item !== null && !Array.isArray(item);
  const isList = (item: unknown): item is unknown[] => Array.isArray(item) && item.some(isRecord);
  if (isList(value)) return value.flatMap(itemLines);
  if (!isRecord(value)) return [inline(value)];
  return Object.entries(value).flatMap(([key, item]) =>
    isList(item) ? [`${inline(key)}:`, ...lines(item).map((line) => `  ${line}`)] : `${inline(key)}: ${inline(item)}`,
  );
}

function itemLines(item: unknown): string[] {
  return lines(item).map((line, at) => (at === 0 ? "- " : "  ") + line);
}

function lineStart(text: string, offset: number): number {
  return offset === 0 ? 0 : text.lastIndexOf("\n", offset - 1) + 1;
}

/** Where the line after a node's last value starts. The comments below that belong to whatever comes next. */
function endOf(text: string, node: unknown): number {
  if (isCollection(node) && !node.flow) {
    const last = node.items.at(-1);
    return isMap(node) ? endOf(text, node.items.at(-1)!.value ?? node.items.at(-1)!.key) : endOf(text, last);
  }
  return text.indexOf("\n", (node as Node).range![1] - 1) + 1;
}

function spliced(text: string, from: number, to: number, insert: string): string {
  return text.slice(0, from) + insert + text.slice(to);
}

/** Goes down the indented part of the document, and rewrites the first value that is on one line, or adds the first that is missing. */
function edited(text: string, block: Block, data: unknown, [key, ...rest]: YamlPath): string {
  const value = typeof data === "object" && data ? Reflect.get(data, key!) : undefined;
  const pair = isMap(block) ? block.items.find((item) => isScalar(item.key) && String(item.key.value) === key) : undefined;
  const node = isMap(block) ? pair?.value : block.items[key as number];
  const indent = " ".repeat(block.range![0] - lineStart(text, block.range![0]));
  const entry = (): string => `${(isMap(block) ? lines({ [key!]: value }) : itemLines(value)).join(`\n${indent}`)}\n`;
  if (!isNode(node)) return spliced(text, endOf(text, block), endOf(text, block), indent + entry());
  const start = pair ? (pair.key as Node).range![0] : text.lastIndexOf("-", node.range![0] - 1);
  const isRemoved = isMap(block) ? value === undefined : (data as unknown[]).length < block.items.length;
  // The first key of a list's item shares its line with the dash.
  if (isRemoved && text.slice(lineStart(text, start), start).trim())
    return spliced(text, start, endOf(text, node) + indent.length, "");
  if (isRemoved) return spliced(text, lineStart(text, start), endOf(text, node), "");
  const isBlock = isCollection(node) && !node.flow;
  if (isBlock && rest.length > 0 && isSeq(node) === (typeof rest[0] === "number"))
    return edited(text, node as Block, value, rest);
  const [from, to] = node.range!;
  if (isBlock || from === to || text[to - 1] === "\n") return spliced(text, start, endOf(text, node), entry());
  return spliced(text, from, to, inline(value));
}

/** With each alias written out, so that a change to its anchor does not reach it. */
function withoutAliases(text: string): string {
  const [document, aliases] = [parsed(text), [] as Alias[]];
  visit(document, { Alias: (_, alias) => void aliases.push(alias) });
  const valueOf = (alias: Alias): string => inline(alias.resolve(document)!.toJS(document));
  return aliases.reduceRight((rest, alias) => spliced(rest, alias.range![0], alias.range![1], valueOf(alias)), text);
}

/** Undefined unless the result reads as it should. */
function inPlace(text: string, wanted: object, path: YamlPath): string | undefined {
  const { contents } = parsed(text);
  const result =
    isMap(contents) && !contents.flow ? edited(text, contents, wanted, path) : `${text}${lines(wanted).join("\n")}\n`;
  const check = parsed(result);
  return succeeds(() => deepStrictEqual([check.errors, check.toJS() ?? {}], [[], wanted])) ? result : undefined;
}

/** A list that gains its last item, or loses one, is changed in that item alone. */
function narrowed(path: YamlPath, before: unknown, after: unknown): YamlPath {
  if (!Array.isArray(before) || !Array.isArray(after)) return path;
  if (isDeepStrictEqual(after.slice(0, -1), before)) return [...path, before.length];
  const gone = before.findIndex((_, at) => isDeepStrictEqual(before.toSpliced(at, 1), after));
  return gone < 0 || after.length === 0 ? path : [...path, gone];
}

/** The text with a value set or, if it is undefined, removed. A list grows by the place after its last. */
export function withYamlValue(original: string, path: YamlPath, value: unknown): string {
  const text = original.replace(/\r\n?/g, "\n").replace(/(?<=[^\n])$/, "\n");
  const data: unknown = parsed(text).toJS() ?? {};
  const wanted = withValue(data, path, value) ?? {};
  if (isDeepStrictEqual(wanted, data)) return original;
  const place = narrowed(path, yamlValue(text, path), value);
  const result = inPlace(text, wanted, place) ?? inPlace(withoutAliases(text), wanted, place);
  if (result === undefined)
    throw new VitalbookError(`"${path[0]}" is written in a form that cannot be changed from a list. Edit it as text.`);
  return original.includes("\r\n") ? result.replaceAll("\n", "\r\n") : result;
}
