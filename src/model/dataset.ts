/** What a file can hold. A source's `kind` in report.yaml names one of these. */
export const DATASETS = ["population", "births", "deaths", "fetal-deaths", "marriages", "divorces"] as const;
export type Dataset = (typeof DATASETS)[number];

export const EVENT_DATASETS: readonly Dataset[] = DATASETS.filter((dataset) => dataset !== "population");

/** What can be counted. A plain dataset is counted by residence; `fetal-deaths` leaves out those under 20 weeks. */
export type Subject = Dataset | "births-recorded" | "deaths-recorded";

export function datasetOf(subject: Subject): Dataset {
  return subject === "births-recorded" ? "births" : subject === "deaths-recorded" ? "deaths" : subject;
}
