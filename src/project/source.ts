import { z } from "zod";
import { KINDS } from "../base/fields.js";

/** One entry under `sources:` in report.yaml. */
export const sourceSchema = z.strictObject({
  kind: z.enum([...KINDS, "deliveries"]),
  file: z.string(),
  role: z.enum(["part", "view"]).optional(),
});

export type Source = z.output<typeof sourceSchema>;
