import { capitalize, didYouMean, hyphenated, listOf } from "../base/words.js";
import { type Dataset, DATASETS, type DeclaredDataset, RECORDED } from "../model/dataset.js";
import { type DeclaringFile, entriesOf } from "./declarations.js";

const OF_PREGNANCIES = /terminat|abortion|pregnan|itop/i;

export function datasetsOf(file: DeclaringFile): DeclaredDataset[] {
  return entriesOf(file, "datasets").map(({ id, written, fail }) => {
    if (!/^[a-z][a-z0-9]*(-[a-z0-9]+)*$/.test(id) || id.length > 40)
      fail(`"${id}" cannot name a dataset. Use up to 40 lower-case letters, digits and hyphens, as in "terminations".`);
    if ([...DATASETS, ...RECORDED, "deliveries"].includes(id) || id in {})
      fail(`The name "${id}" is already in use. Remove it from "datasets", or choose another.`);
    const { title = capitalize(id.replaceAll("-", " ")), ages, chapter } = written;
    return { id, title, ofWomen: ages ? ages === "mothers" : OF_PREGNANCIES.test(`${id} ${title}`), chapter };
  });
}

/** The datasets that an `of` names. */
export function datasetsNamed(typed: readonly string[], all: readonly Dataset[], fail: (message: string) => never): Dataset[] {
  const found = typed.map((name) => {
    const dataset = hyphenated(name);
    const remedy = `Use ${listOf(all, Infinity, "or")}, or declare it under "datasets".`;
    return all.includes(dataset) ? dataset : fail(`"of" cannot be "${name}".${didYouMean(name, all)} ${remedy}`);
  });
  return found.length > 0 ? [...new Set(found)] : fail('"of" is empty. Say whose it is, as in "of: births".');
}
