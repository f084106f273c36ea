import { remembered } from "../base/memo.js";
import { type Dataset, DATASETS, type DeclaredDataset, RECORDED, type Subject } from "./dataset.js";
import type { Dimension, Field } from "./dimension.js";
import type { DeclaredMeasure } from "./quantity.js";

/** What a project declares besides its dimensions. */
export interface Declared {
  readonly datasets: readonly DeclaredDataset[];
  readonly measures: readonly DeclaredMeasure[];
}

/** A project's dimensions, and every list that follows from them. The lists are made once, since loops over cells read them. */
export class Schema {
  readonly datasets: readonly Dataset[];
  /** Every dataset but the population. */
  readonly events: readonly Dataset[];
  readonly subjects: readonly Subject[];
  /** What a figure can be split by. */
  readonly splits: readonly string[];
  /** The columns that name a figure in results.csv. `of` names a trend's measure, or the axis of a percent distribution. */
  readonly keyColumns: readonly string[];
  /** Every dimension but the area and the region: categories, then bands, then codes. */
  readonly characteristics: readonly string[];
  /** The area, the region, and whatever lies within an area. */
  readonly places: readonly string[];
  /** What a tally can be split by, in the order of its columns. */
  readonly fields: readonly Field[];
  /** The dimensions whose categories are whichever the files have. */
  readonly namedByFiles: readonly string[];
  /** Those of them that must divide people alike in every source and year, as races must. Cities and hospitals just come and go. */
  readonly openEnded: readonly string[];
  private readonly byId: ReadonlyMap<string, Dimension>;
  private readonly byDataset = new Map<Dataset, ReadonlyMap<string, Dimension>>();

  constructor(
    readonly dimensions: readonly Dimension[],
    readonly declared: Declared = { datasets: [], measures: [] },
  ) {
    this.datasets = [...DATASETS, ...declared.datasets.map(({ id }) => id)];
    this.events = this.datasets.filter((dataset) => dataset !== "population");
    this.subjects = [...this.datasets, ...RECORDED];
    this.byId = new Map(dimensions.map((dimension) => [dimension.id, dimension]));
    this.splits = dimensions.filter(({ keyless }) => !keyless).map(({ id }) => id);
    // The columns of format 1 end with plurality and `of`. Scripts may rely on their places, so any others follow them.
    this.keyColumns = ["measure", "period", ...this.splits.toSpliced(this.splits.indexOf("plurality") + 1, 0, "of")];
    this.characteristics = (["categories", "bands", "codes", "mentions"] as const).flatMap((kind) => this.ofKind(kind));
    this.places = [...this.ofKind("places"), ...this.splits.filter((id) => this.parentsOf(id).includes("area"))];
    this.fields = ["year", "area", "area_recorded", ...this.characteristics];
    this.namedByFiles = this.ofKind("categories").filter((id) => !this.dimension(id).categories);
    this.openEnded = this.namedByFiles.filter((id) => {
      const { within, declared: isDeclared, datasets } = this.dimension(id);
      return !within && (!isDeclared || datasets.length > 1);
    });
  }

  has(id: string): boolean {
    return this.byId.has(id);
  }

  /** With a dataset that has the dimension, what it is there: the age in births is the mother's. */
  dimension(id: string, dataset?: Dataset): Dimension {
    const found = (dataset && this.inDataset(dataset).get(id)) ?? this.byId.get(id);
    if (!found) throw new Error(`"${id}" is not a dimension`);
    return found;
  }

  /** A dataset's dimensions other than the area and the region, each as it is in that dataset. */
  dimensionsOf(dataset: Dataset): readonly Dimension[] {
    return [...this.inDataset(dataset).values()];
  }

  private inDataset(dataset: Dataset): ReadonlyMap<string, Dimension> {
    return remembered(this.byDataset, dataset, () => {
      const own = this.dimensions.filter(({ kind, datasets }) => kind !== "places" && datasets.includes(dataset));
      return new Map(own.map((dimension) => [dimension.id, { ...dimension, ...dimension.in?.[dataset], in: undefined }]));
    });
  }

  ofKind(kind: Dimension["kind"]): string[] {
    return this.dimensions.filter((dimension) => dimension.kind === kind).map(({ id }) => id);
  }

  /** False for whatever is not a dimension, such as `year`. */
  isBanded(id: string): boolean {
    return this.byId.get(id)?.kind === "bands";
  }

  /** What a dimension lies within, from the nearest to the widest. */
  parentsOf(id: string): string[] {
    const parent = this.byId.get(id)?.within;
    return parent ? [parent, ...this.parentsOf(parent)] : [];
  }

  /** With whatever only the other one declares. */
  joinedWith(other: Schema): Schema {
    const beyond = <T extends { id: string }>(ours: readonly T[], theirs: readonly T[]): T[] =>
      theirs.filter(({ id }) => !ours.some((own) => own.id === id));
    const keyed = this.dimensions.map((own) => (own.keyless && other.splits.includes(own.id) ? { ...own, keyless: false } : own));
    return new Schema([...keyed, ...beyond(this.dimensions, other.dimensions)], {
      datasets: [...this.declared.datasets, ...beyond(this.declared.datasets, other.declared.datasets)],
      measures: [...this.declared.measures, ...beyond(this.declared.measures, other.declared.measures)],
    });
  }
}
