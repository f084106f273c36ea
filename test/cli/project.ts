import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

/** The least that builds. Its 3 deaths of women are a small count. */
export const ONE_AREA = {
  "population.csv": "year,sex,population\n2019,male,5000\n2019,female,5000\n",
  "births.csv": "year,count\n2019,120\n",
  "deaths.csv": "year,sex,count\n2019,male,77\n2019,female,3\n",
};

export function writeFiles(folder, files) {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}
