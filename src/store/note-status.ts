// What a table's notes come to. The workbench's page uses this too, so it imports nothing.

interface Signed {
  readonly by: string;
  readonly when: string;
}

export interface TableNotes {
  /** `table` is the hash of the table as it was printed then. */
  readonly ticked?: Signed & { readonly table: string };
  readonly comments: readonly (Signed & { readonly text: string; readonly resolved?: Signed })[];
}

/** In place of a table's id, which has no underscore. */
export const WHOLE_REPORT = "whole_report";

/** `hash` is that of the table as it is printed now. */
export function tickOf(notes: TableNotes | undefined, hash: string): "none" | "ticked" | "lapsed" {
  return !notes?.ticked ? "none" : notes.ticked.table === hash ? "ticked" : "lapsed";
}

export type OpenComment = TableNotes["comments"][number] & { readonly table: string; readonly number: number };

export function openComments(notes: Readonly<Record<string, TableNotes>>): OpenComment[] {
  return Object.entries(notes).flatMap(([table, { comments }]) =>
    comments.flatMap((comment, at) => (comment.resolved ? [] : { ...comment, table, number: at + 1 })),
  );
}
