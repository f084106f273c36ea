import type { Count } from "../../counts/count.js";
import type { Subject } from "../../model/dataset.js";
import type { Filter } from "../../model/filter.js";
import { AREA, type Box, EVERYTHING, type Extents, PERIOD, splitsOf } from "./extent.js";
import { bridgesAmong } from "./linking-counts.js";

type Counted = Subject | `${Subject} of non-residents`;

/** One number of events, however many figures show it. */
export interface Node {
  readonly id: number;
  readonly subject: Counted;
  readonly box: Box;
  /** Undefined where the report's counts do not settle it. */
  value?: number;
  /** Some figure gives it away. The rest are remainders and margins that a reader could only work out. */
  printed: boolean;
}

/** whole = the sum of the parts. */
export interface Relation {
  readonly whole: Node;
  readonly parts: readonly Node[];
}

/** Nodes that differ on one dimension only, by their extent on it. */
interface Line {
  readonly subject: Counted;
  readonly box: Box;
  readonly dimension: number;
  readonly members: Map<number, Node>;
}

const RESIDENT: Partial<Record<Subject, Subject>> = { "births-recorded": "births", "deaths-recorded": "deaths" };

/** The counts behind a report, and the sums among them. These come from the filters alone, so any table is covered. */
export class Network {
  readonly nodes: Node[] = [];
  private readonly byBox = new Map<string, Node>();
  private readonly byCount = new Map<Count, Node>();
  private readonly lines = new Map<string, Line>();
  private readonly placed = new Set<Node>();

  constructor(readonly extents: Extents) {}

  nodeOf(count: Count): Node {
    let node = this.byCount.get(count);
    if (node) return node;
    const box = this.extents.boxOf(count.filter);
    node = this.at(count.subject, box);
    // Views that disagree can give two answers to one question.
    if (node.value !== undefined && node.value !== count.value) node = this.at(count.subject, box, `=${count.value}`);
    node.value = count.value;
    this.byCount.set(count, node);
    return node;
  }

  find(subject: Subject, filter: Filter): Node | undefined {
    return this.byBox.get(`${subject}${this.extents.boxOf(filter).join()}`);
  }

  /** The node that is the same but for having no restriction on one dimension. */
  totalOver({ subject, box }: Pick<Node, "subject" | "box">, dimension: number): Node | undefined {
    return this.byBox.get(`${subject}${box.with(dimension, EVERYTHING).join()}`);
  }

  /** The nodes that are the same but for a wider restriction on one dimension, as a cause's parents are. */
  widerThan(node: Node, dimension: number): Node[] {
    const members = this.lines.get(`${node.subject}${node.box.with(dimension, EVERYTHING).join()}/${dimension}`)?.members ?? [];
    const own = node.box[dimension]!;
    return [...members].flatMap(([extent, other]) =>
      extent !== EVERYTHING && extent !== own && this.extents.contains(extent, own) ? [other] : [],
    );
  }

  /** Call once, after every count is in. It adds the margins and remainders that the relations need. */
  relate(): Relation[] {
    const counts = [...this.nodes];
    const twins = counts.filter((node) => this.at(node.subject, node.box) !== node);
    for (const node of counts) this.place(this.at(node.subject, node.box));
    for (const subject of new Set(counts.map((node) => node.subject))) {
      const boxes = [...this.placed].flatMap((node) => (node.subject === subject ? [node.box] : []));
      for (const box of bridgesAmong(boxes, this.extents)) this.place(this.at(subject, box));
    }
    // A remainder is a row or a column like any other: the areas' deaths of unknown sex add up to the jurisdiction's.
    const remainders = [...this.lines.values()].flatMap((line) => this.piecesOf(line));
    for (const node of remainders) this.place(node);
    const relations = [...this.lines.values()].flatMap((line) =>
      this.breakdownOf(line).sums.map(({ whole, parts }) => ({
        whole: this.along(line, whole),
        parts: parts.map((part) => this.along(line, part)),
      })),
    );
    return [...relations, ...twins.map((twin) => ({ whole: twin, parts: [this.at(twin.subject, twin.box)] })), ...this.echoes()];
  }

  /** What each grand total has beyond all the categories of one dimension. */
  leftovers(): Set<Node> {
    const ofGrandTotals = [...this.lines.values()].filter(
      ({ members }) => members.has(EVERYTHING) && restrictions(members.get(EVERYTHING)!) === 0,
    );
    return new Set(
      ofGrandTotals.flatMap((line) =>
        this.piecesOf(line).filter(({ box }) => this.extents.takesInUnknowns(box[line.dimension]!)),
      ),
    );
  }

  describe(node: Node): string {
    return `${node.subject}, ${this.extents.describe(node.box)}`;
  }

  private at(subject: Counted, box: Box, twin: string = ""): Node {
    const key = `${subject}${box.join()}${twin}`;
    let node = this.byBox.get(key);
    if (!node) {
      node = { id: this.nodes.length, subject, box, value: undefined, printed: false };
      this.nodes.push(node);
      this.byBox.set(key, node);
    }
    return node;
  }

  /** Puts a node on a line for each dimension that restricts it, under that line's total, whether or not a table prints one. */
  private place(node: Node): void {
    if (this.placed.has(node)) return;
    this.placed.add(node);
    const { subject } = node;
    for (let dimension = 0; dimension < this.extents.dimensions.length; dimension++) {
      if (node.box[dimension] === EVERYTHING) continue;
      const box = node.box.with(dimension, EVERYTHING);
      const key = `${subject}${box.join()}/${dimension}`;
      if (!this.lines.has(key)) {
        const members = new Map(dimension === PERIOD ? [] : [[EVERYTHING, this.at(subject, box)]]);
        this.lines.set(key, { subject, box, dimension, members });
        for (const total of members.values()) this.place(total);
      }
      this.lines.get(key)!.members.set(node.box[dimension]!, node);
    }
  }

  private breakdownOf(line: Line): ReturnType<Extents["breakdown"]> {
    return line.members.size < 2 ? { pieces: [], sums: [] } : this.extents.breakdown(line.dimension, [...line.members.keys()]);
  }

  private piecesOf(line: Line): Node[] {
    return this.breakdownOf(line).pieces.map((piece) => this.along(line, piece));
  }

  private along(line: Line, extent: number): Node {
    return line.members.get(extent) ?? this.at(line.subject, line.box.with(line.dimension, extent));
  }

  /** How recorded events stand to resident ones, where a reader could tell. */
  private echoes(): Relation[] {
    return Object.entries(RESIDENT).flatMap(([subject, resident]) => {
      const recorded = this.nodes.filter((node) => node.subject === subject);
      const pairs = recorded.flatMap((whole) => {
        const part = this.byBox.get(`${resident}${whole.box.join()}`);
        return part ? [{ whole, parts: [part] }] : [];
      });
      // Files that name no place of record hold the residents' events and the visitors', and nothing else.
      if (recorded.every(({ box }) => box[AREA] === EVERYTHING))
        return pairs.map(({ whole, parts }) => ({
          whole,
          parts: [...parts, this.at(`${resident} of non-residents`, whole.box)],
        }));
      // Where nobody crosses a border, recorded events repeat resident ones.
      const known = pairs.filter(({ whole, parts }) => whole.value !== undefined && parts[0]!.value !== undefined);
      const same = known.filter(({ whole, parts }) => whole.value === parts[0]!.value);
      return same.length === known.length ? same : same.filter(({ whole }) => restrictions(whole) === 0);
    });
  }
}

/** How many dimensions besides the period restrict a node. */
export function restrictions(node: Node): number {
  return splitsOf(node.box).length;
}
