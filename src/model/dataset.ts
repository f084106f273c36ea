/** What a file can hold, unless report.yaml declares more. A source's `kind` names one. */
export const DATASETS: readonly Dataset[] = ["population", "births", "deaths", "fetal-deaths", "marriages", "divorces"];
export type Dataset = string;

/** A further kind of event, from `datasets` in report.yaml. */
export interface DeclaredDataset {
  readonly id: Dataset;
  readonly title: string;
  /** Its ages are those of pregnant women, and go in the groups of mothers' ages. */
  readonly ofWomen: boolean;
  readonly chapter?: string;
}

/** What can be counted. A plain dataset is counted by residence; `fetal-deaths` leaves out those under 20 weeks. */
export type Subject = Dataset;

/** Counted where they happened. */
export const RECORDED: readonly Subject[] = ["births-recorded", "deaths-recorded"];

export function datasetOf(subject: Subject): Dataset {
  return subject === "births-recorded" ? "births" : subject === "deaths-recorded" ? "deaths" : subject;
}

/** "fetal deaths". */
export function datasetInWords(kind: string): string {
  return kind.replace("-", " ");
}
