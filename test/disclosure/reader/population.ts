import { endsOf, yearsOf } from "./files.js";

const SPLITS = ["area", "sex", "race", "ethnicity"];

/** The estimates, from the rows of population.csv. */
export function populationOf(rows, regions) {
  const byPlace = new Map();
  for (const row of rows) {
    for (const id of [row.year, `${row.year} ${row.area}`]) (byPlace.get(id) ?? byPlace.set(id, []).get(id)).push(row);
  }
  const groups = new Map();

  function agesOf(key) {
    const id = [key.period, key.region, ...SPLITS.map((split) => key[split])].join("|");
    if (!groups.has(id)) {
      const ages = new Map();
      const splits = SPLITS.filter((split) => key[split]);
      for (const row of yearsOf(key.period).flatMap((year) => byPlace.get(key.area ? `${year} ${key.area}` : year) ?? [])) {
        if (splits.some((split) => row[split] !== key[split]) || (key.region && !regions[key.region].includes(row.area)))
          continue;
        ages.set(row.age, (ages.get(row.age) ?? 0) + Number(row.population));
      }
      groups.set(
        id,
        [...ages].map(([age, people]) => [...endsOf(age), people]),
      );
    }
    return groups.get(id);
  }

  return {
    /** Whether the report has to derive the population under 1. */
    derivesUnder1: !rows.some(({ age }) => age === "0"),
    categories: (split) => [...new Set(rows.map((row) => row[split]))].filter(Boolean),
    /** The people of a group, in the age groups that lie within a band. */
    of(key, band) {
      const [from, to] = endsOf(band);
      return agesOf(key).reduce((sum, [first, last, people]) => sum + (first >= from && last <= to ? people : 0), 0);
    },
  };
}
