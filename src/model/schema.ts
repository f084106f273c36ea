import { type Dataset, DATASETS } from "./dataset.js";
import type { Dimension, Field } from "./dimension.js";

/** A project's dimensions, and every list that follows from them. The lists are made once, since loops over cells read them. */
export class Schema {
  /** What a figure can be split by: every dimension's id. */
  readonly splits: readonly string[];
  /** The columns that name a figure in results.csv. `of` names the measure that an annual percent change is about. */
  readonly keyColumns: readonly string[];
  /** Every dimension but the places: categories, then bands, then codes. */
  readonly characteristics: readonly string[];
  /** What a tally can be split by, in the order of its columns. */
  readonly fields: readonly Field[];
  /** The dimensions whose categories are whichever the files have, and so may differ between sources and years. */
  readonly openEnded: readonly string[];
  private readonly byId: ReadonlyMap<string, Dimension>;
  private readonly byDataset: ReadonlyMap<Dataset, readonly Dimension[]>;

  constructor(readonly dimensions: readonly Dimension[]) {
    this.byId = new Map(dimensions.map((dimension) => [dimension.id, dimension]));
    this.splits = [...this.byId.keys()];
    // The columns of format 1 end with plurality and `of`. Scripts may rely on their places, so any others follow them.
    this.keyColumns = ["measure", "period", ...this.splits.toSpliced(this.splits.indexOf("plurality") + 1, 0, "of")];
    this.characteristics = [...this.ofKind("categories"), ...this.ofKind("bands"), ...this.ofKind("codes")];
    this.fields = ["year", "area", "area_recorded", ...this.characteristics];
    this.openEnded = this.ofKind("categories").filter((id) => !this.dimension(id).categories);
    const readFrom = (dataset: Dataset): Dimension[] =>
      dimensions
        .filter(({ kind, datasets }) => kind !== "places" && datasets.includes(dataset))
        .map((dimension) => ({ ...dimension, ...dimension.in?.[dataset], in: undefined }));
    this.byDataset = new Map(DATASETS.map((dataset) => [dataset, readFrom(dataset)]));
  }

  /** With a dataset that has the dimension, what it is there: the age in births is the mother's. */
  dimension(id: string, dataset?: Dataset): Dimension {
    const found = (dataset && this.dimensionsOf(dataset).find((own) => own.id === id)) ?? this.byId.get(id);
    if (!found) throw new Error(`"${id}" is not a dimension`);
    return found;
  }

  /** A dataset's dimensions other than the places, each as it is in that dataset. */
  dimensionsOf(dataset: Dataset): readonly Dimension[] {
    return this.byDataset.get(dataset)!;
  }

  ofKind(kind: Dimension["kind"]): string[] {
    return this.splits.filter((id) => this.dimension(id).kind === kind);
  }

  /** False for whatever is not a dimension, such as `year`. */
  isBanded(id: string): boolean {
    return this.byId.get(id)?.kind === "bands";
  }
}
