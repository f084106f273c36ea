import { BUILT_IN_DIMENSIONS } from "../../src/model/built-in-dimensions.js";
import { Schema } from "../../src/model/schema.js";

export const SCHEMA = new Schema(BUILT_IN_DIMENSIONS);
