/** Limits far above any real file. They stop a damaged or wrong file before it uses up the memory. */
export const LIMITS = {
  lineBytes: 1_000_000,
  columns: 5_000,
  areas: 10_000,
  /** Of any one dimension. Places within areas have the limit of areas. */
  categories: 500,
  /** Rows times columns of figures, in one count file. */
  countCells: 30_000_000,
  /** A workbook or web page is held whole, unlike text. */
  documentBytes: 400_000_000,
  /** A .gz file may unpack to this many times its size, or to `gzipBytes` if that is more. */
  gzipRatio: 200,
  gzipBytes: 100_000_000,
} as const;
