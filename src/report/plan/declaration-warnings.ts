// Declarations that are valid, and likely to be a mistake.
import { type Finding, warning } from "../../base/finding.js";
import { didYouMean } from "../../base/words.js";
import { type Config, IN_SOURCES } from "../../config/config.js";
import type { Dataset } from "../../model/dataset.js";
import { type Field, MULTIPLE_CAUSES } from "../../model/dimension.js";
import { hasColumn, type Read } from "./columns-read.js";

/** Warns of each column that report.yaml declares and the files lack, since a mistyped header is the likely cause. */
export function unreadDeclarations(config: Config, inputs: Read): Finding[] {
  const { schema, lineOf } = config;
  const warn = (field: Field, dataset: Dataset, ...path: string[]): Finding[] => {
    const files = inputs.files.filter(({ kind }) => kind === dataset);
    if (files.length === 0 || hasColumn(inputs, { dataset, field })) return [];
    const { writtenHeaders: [header = field] = [] } = schema.dimension(field, dataset);
    const guess = didYouMean(
      header,
      files.flatMap(({ ignored }) => ignored),
    );
    const seen = field === MULTIPLE_CAUSES ? "multiple causes, such as record_1 to record_20" : `the column "${header}"`;
    const remedy =
      field === MULTIPLE_CAUSES
        ? `Name the first of them with "columns: { ${field}: ITS HEADER }" ${IN_SOURCES}.`
        : `Give its header with "column", or for one file with "columns: { ${field}: ITS HEADER }" ${IN_SOURCES}.`;
    const message = `No ${dataset} file has ${seen}, so the figures that need it are not available.${guess} ${remedy}`;
    return [warning(message, { file: "report.yaml", line: lineOf(...path) })];
  };
  const mentioning = config.causes.find(({ mentions, topic }) => mentions && !topic);
  return [
    ...config.ownDeclarations.dimensions.flatMap((id) =>
      schema
        .dimension(id)
        .datasets.filter((dataset) => schema.dimension(id, dataset).declared)
        .flatMap((dataset) => warn(id, dataset, "dimensions", id, "column")),
    ),
    ...(mentioning ? warn(MULTIPLE_CAUSES, "deaths", "causes", mentioning.id, "mentions") : []),
  ];
}

/** A rate of one group's events over the whole population is seldom what is meant. */
export function overEveryone({ schema, ownDeclarations, lineOf }: Config): Finding[] {
  const own = schema.declared.measures.filter(({ id, adjusted }) => ownDeclarations.measures.includes(id) && !adjusted);
  return own.flatMap(({ id, numerator, denominator: [people] }) => {
    if (people?.subject !== "population") return [];
    // The sex of a birth is not the mother's.
    const fields = numerator[0]!.subject === "deaths" ? ["age", "sex"] : ["age"];
    const field = fields.find((each) => numerator[0]!.only?.[each] && !people.only?.[each] && !people.ignores?.includes(each));
    if (!field) return [];
    const remedy = `Give the denominator the same "where", or if that is meant, "ignore: ${field}".`;
    const message = `The measure "${id}" counts events of one ${field} group, and divides them by people of every ${field}. ${remedy}`;
    return warning(message, { file: "report.yaml", line: lineOf("measures", id, "denominator") });
  });
}
