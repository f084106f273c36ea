import { remembered } from "../../base/memo.js";
import { pause } from "../../base/pause.js";
import type { Count } from "../../counts/count.js";
import { datasetOf, RECORDED, type Subject } from "../../model/dataset.js";
import { AREA, type Box, EVERYTHING, type Extents, PERIOD, splitDimensions } from "./extent.js";

/** One count of events, which any number of figures may show. */
export interface Node {
  readonly id: number;
  /** It may also be "births of non-residents" or the like. */
  readonly subject: Subject;
  readonly box: Box;
  /** Undefined for a remainder or a margin that no one sum determines, and for a count that the files cannot give. */
  value?: number;
}

/** whole = the sum of the parts. */
export interface Relation {
  readonly whole: Node;
  readonly parts: readonly Node[];
}

/** Nodes that differ on one dimension only, by their extent on it. */
interface Slice {
  readonly subject: Subject;
  readonly box: Box;
  readonly dimension: number;
  readonly members: Map<number, Node>;
}

/** The counts behind a report, and the sums among them. These come from the filters alone, so any table is covered. */
export class Network {
  readonly nodes: Node[] = [];
  private readonly byBox = new Map<string, Node>();
  private readonly byCount = new Map<Count, Node>();
  private readonly slices = new Map<string, Slice>();
  private readonly placed = new Set<Node>();

  /** Where nobody crosses a border, recorded events repeat resident ones. Each subject in `repeated` then shares their nodes. */
  constructor(
    readonly extents: Extents,
    private readonly repeated: ReadonlySet<Subject>,
  ) {}

  nodeOf(count: Count): Node {
    let node = this.byCount.get(count);
    if (node) return node;
    const box = this.extents.boxOf(count.filter);
    const subject = this.repeated.has(count.subject) ? datasetOf(count.subject) : count.subject;
    node = this.nodeAt(subject, box);
    // Views that disagree can give two answers to one question.
    if (node.value !== undefined && node.value !== count.value) node = this.nodeAt(subject, box, `=${count.value}`);
    node.value = count.value;
    this.byCount.set(count, node);
    return node;
  }

  /** A network with no counts yet, whose nodes can be compared with this one's. */
  empty(): Network {
    return new Network(this.extents, this.repeated);
  }

  has({ subject, box }: Node): boolean {
    return this.byBox.has(`${subject}${box.join()}`);
  }

  /** The node that is the same but for having no restriction on one dimension. */
  totalOver({ subject, box }: Pick<Node, "subject" | "box">, dimension: number): Node | undefined {
    return this.byBox.get(`${subject}${box.with(dimension, EVERYTHING).join()}`);
  }

  /** The rest of that total. */
  restOver({ subject, box }: Node, dimension: number): Node {
    return this.nodeAt(subject, box.with(dimension, this.extents.allBut(dimension, box[dimension]!)));
  }

  /** The sums among the counts so far. Call it once: it adds the margins and remainders that they need. */
  async findRelations(): Promise<Relation[]> {
    const counts = [...this.nodes];
    for (const node of counts) this.addToSlices(this.nodeAt(node.subject, node.box));
    await pause();
    for (const subject of new Set(counts.map((node) => node.subject))) {
      const boxes = [...this.placed].flatMap((node) => (node.subject === subject ? [node.box] : []));
      for (const box of linkingBoxes(boxes, this.extents)) this.addToSlices(this.nodeAt(subject, box));
      await pause();
    }
    // A remainder is a row or a column like any other: the areas' deaths of unknown sex add up to the jurisdiction's.
    const remainders = [...this.slices.values()].flatMap((slice) => this.piecesOf(slice));
    for (const node of remainders) this.addToSlices(node);
    await pause();
    const relations = [...this.slices.values()].flatMap((slice) =>
      this.breakdownOf(slice).sums.map(({ whole, parts }) => ({
        whole: this.nodeIn(slice, whole),
        parts: parts.map((part) => this.nodeIn(slice, part)),
      })),
    );
    return [...relations, ...this.recordedAndResident()];
  }

  /** What each grand total has beyond all the categories of one dimension. */
  unknownRemainders(): Set<Node> {
    const ofGrandTotals = [...this.slices.values()].filter(
      ({ members }) => members.has(EVERYTHING) && restrictions(members.get(EVERYTHING)!) === 0,
    );
    return new Set(
      ofGrandTotals.flatMap((slice) =>
        this.piecesOf(slice).filter(({ box }) => this.extents.takesInUnknowns(box[slice.dimension]!)),
      ),
    );
  }

  describe(node: Node): string {
    return `${node.subject}, ${this.extents.describe(node.box)}`;
  }

  private nodeAt(subject: Subject, box: Box, conflict: string = ""): Node {
    const key = `${subject}${box.join()}${conflict}`;
    let node = this.byBox.get(key);
    if (!node) {
      node = { id: this.nodes.length, subject, box, value: undefined };
      this.nodes.push(node);
      this.byBox.set(key, node);
    }
    return node;
  }

  /** Adds a node to a slice for each dimension that restricts it, with the slice's total, whether or not a table prints that. */
  private addToSlices(node: Node): void {
    if (this.placed.has(node)) return;
    this.placed.add(node);
    const { subject } = node;
    for (let dimension = 0; dimension < this.extents.dimensions.length; dimension++) {
      if (node.box[dimension] === EVERYTHING) continue;
      const box = node.box.with(dimension, EVERYTHING);
      const key = `${subject}${box.join()}/${dimension}`;
      if (!this.slices.has(key)) {
        const members = new Map(dimension === PERIOD ? [] : [[EVERYTHING, this.nodeAt(subject, box)]]);
        this.slices.set(key, { subject, box, dimension, members });
        for (const total of members.values()) this.addToSlices(total);
      }
      this.slices.get(key)!.members.set(node.box[dimension]!, node);
    }
  }

  private breakdownOf(slice: Slice): ReturnType<Extents["breakdown"]> {
    return slice.members.size < 2 ? { pieces: [], sums: [] } : this.extents.breakdown(slice.dimension, [...slice.members.keys()]);
  }

  private piecesOf(slice: Slice): Node[] {
    return this.breakdownOf(slice).pieces.map((piece) => this.nodeIn(slice, piece));
  }

  private nodeIn(slice: Slice, extent: number): Node {
    return slice.members.get(extent) ?? this.nodeAt(slice.subject, slice.box.with(slice.dimension, extent));
  }

  /** Files that name no place of record hold the residents' events and the non-residents', and nothing else. */
  private recordedAndResident(): Relation[] {
    return RECORDED.flatMap((subject) => {
      const [recorded, resident] = [this.nodes.filter((node) => node.subject === subject), datasetOf(subject)];
      if (recorded.some(({ box }) => box[AREA] !== EVERYTHING)) return [];
      return recorded.flatMap((whole) => {
        const part = this.byBox.get(`${resident}${whole.box.join()}`);
        return part ? [{ whole, parts: [part, this.nodeAt(`${resident} of non-residents`, whole.box)] }] : [];
      });
    });
  }
}

/** How many dimensions besides the period restrict a node. */
export function restrictions(node: Node): number {
  return splitDimensions(node.box).length;
}

/**
 * Sums are found only among counts that differ on one dimension. Overlapping counts that differ on several need counts to link
 * them: pooled years by narrow weights and single years by broad weights are linked by pooled years by broad weights.
 * Returns the linking boxes. `boxes` are those of one subject, and must include their margins.
 */
function linkingBoxes(boxes: readonly Box[], extents: Extents): Box[] {
  // Boxes that restrict different dimensions are already linked by their margins.
  const alike = new Map<string, Box[]>();
  for (const box of boxes) remembered(alike, box.map((extent) => extent === EVERYTHING).join(), () => []).push(box);
  return [...alike.values()].flatMap((group) => widenings(group, extents));
}

/** Widens each box, a dimension at a time, toward every box that it shares events with. */
function widenings(boxes: readonly Box[], extents: Extents): Box[] {
  const byExtent = boxes[0]!.map(() => new Map<number, Box[]>());
  for (const box of boxes) box.forEach((extent, d) => remembered(byExtent[d]!, extent, () => []).push(box));
  const wider = byExtent.map((own, d) => {
    const all = [...own.keys()];
    return new Map(all.map((a) => [a, all.filter((b) => extents.areLinked(d, a, b) && !extents.contains(a, b))]));
  });
  const found = new Map(boxes.map((box) => [box.join(), box]));
  // The loop also visits what it adds.
  for (const box of found.values()) {
    const meets = (other: Box): boolean => extents.meets(other, box);
    box.forEach((extent, d) => {
      for (const to of wider[d]!.get(extent)!) {
        const widened = box.with(d, to);
        if (!found.has(widened.join()) && byExtent[d]!.get(to)!.some(meets)) found.set(widened.join(), widened);
      }
    });
  }
  return [...found.values()].slice(boxes.length);
}
