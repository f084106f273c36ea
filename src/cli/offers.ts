// How `check` prints what more the files could give. Settings start at the margin, so that they can be pasted.
import type { Offers } from "../commands/offers/index.js";
import { print } from "./terminal.js";

const MOST_COLUMNS = 12;

export function printOffers({ topics, topicsYaml, columns, existing }: Offers): void {
  if (topicsYaml) {
    const how = existing.includes("topics") ? 'Put this in place of "topics" in report.yaml' : "Add this line to report.yaml";
    print(
      `The files can feed ${topics.length > 1 ? "topics that are" : "a topic that is"} not on: ${topics.join(", ")}. ${how}:`,
    );
    print(`\n${topicsYaml}\n`);
  }
  if (columns.length === 0) return;
  const isStarted = existing.includes("dimensions");
  print(`Unused columns could be tables. Add the lines that you want ${isStarted ? 'under "dimensions" in' : "to"} report.yaml:`);
  print(isStarted ? "" : "\ndimensions:");
  for (const { yaml, examples } of columns.slice(0, MOST_COLUMNS)) {
    const hint = examples.map((value) => JSON.stringify(value)).join(", ");
    print(`${yaml.split("\n")[1]}${hint && `  # such as ${hint}`}`);
  }
  if (columns.length > MOST_COLUMNS) print(`\nThere are ${columns.length - MOST_COLUMNS} more, which --json lists.`);
  print();
}
