import { expect, test } from "vitest";
import { Roles } from "../../../src/input/columns/roles.js";
import { LAYOUTS } from "../../../src/input/layouts/index.js";
import { SCHEMA } from "../../support/schema.js";

// Roles follow from the schema, so the compiler cannot catch a misspelt one.
test.each(LAYOUTS)("$name keys its columns and values by roles that exist", ({ kinds, columns, values }) => {
  const roles = ["count", ...kinds.flatMap((kind) => new Roles(SCHEMA, kind).all)];
  expect(Object.keys({ ...columns, ...values }).filter((role) => !roles.includes(role))).toEqual([]);
});
