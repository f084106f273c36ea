/** With THOROUGH=1, the seeded attacks try all the projects that docs/disclosure.md quotes, and at their full size. */
export const THOROUGH = process.env.THOROUGH === "1";

/** The seeds from 1 to `all`, or in an ordinary run to `few`. */
export const seeds = (few, all) => Array.from({ length: THOROUGH ? all : few }, (_, i) => i + 1);

/** A project's files, in an ordinary run with only its own tables and those of one chapter. */
export const brief = (files, chapter) =>
  THOROUGH ? files : { ...files, "report.yaml": [...files["report.yaml"], `chapters: [${chapter}]`] };

/** For a test that tries many projects, or the whole sample. */
export const LONG = { timeout: 1_200_000 };
