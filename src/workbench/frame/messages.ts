// A page in a frame has an origin of its own, so these are all that pass between it and the workbench.

/** Where the reader is: the ids of the nearest things above, each with its distance from the top of the frame. */
export interface Place {
  readonly anchors: readonly (readonly [id: string, top: number])[];
  /** The query of the page's address, where the review keeps its filters. */
  readonly search: string;
}

export type FromFrame =
  | { readonly type: "loaded" | "placed" }
  | { readonly type: "moved"; readonly place: Place }
  | { readonly type: "patched"; readonly isDone: boolean }
  | { readonly type: "figure"; readonly name: string }
  | { readonly type: "link"; readonly address: string };

export type ToFrame =
  | { readonly type: "place"; readonly place?: Place }
  | { readonly type: "show"; readonly id: string }
  /** `before` is needed only the first time. */
  | { readonly type: "patch"; readonly before?: string; readonly after: string }
  | { readonly type: "choose"; readonly name?: string };
