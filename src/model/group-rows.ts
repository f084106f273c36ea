// Finds the rows that have the same codes. It works a column at a time, with no hashing, so a million rows take milliseconds.

/** Groups are numbered in the order of their first rows. */
export interface Groups {
  /** Each row's group. */
  readonly groups: Int32Array;
  /** Each group's first row. */
  readonly firsts: Int32Array;
}

/** Codes that run from `least` to under `least + size`. */
export interface Column {
  readonly codes: Int32Array;
  readonly least: number;
  readonly size: number;
}

/** Several columns' codes make one number for each row. It indexes an array, which may have this many places for a row. */
const PLACES_FOR_A_ROW = 8;

export function withExtent(codes: Int32Array): Column {
  let least = codes.length > 0 ? codes[0]! : 0;
  let most = least;
  for (let row = 1; row < codes.length; row++) {
    const code = codes[row]!;
    if (code < least) least = code;
    if (code > most) most = code;
  }
  return { codes, least, size: most - least + 1 };
}

export function groupRows(columns: readonly Column[], length: number): Groups {
  const groups = new Int32Array(length);
  let size = 1;
  const varied = columns.filter((one) => one.size > 1);
  const fits = (factor: number): boolean => size * factor <= PLACES_FOR_A_ROW * length;
  for (let column = varied.shift(); column; column = varied.shift()) {
    if (fits(column.size)) {
      // Two columns in one pass take little longer than one.
      const next = varied.length > 0 && fits(column.size * varied[0]!.size) ? varied.shift() : undefined;
      const factor = column.size * (next?.size ?? 1);
      const least = column.least * (next?.size ?? 1) + (next?.least ?? 0);
      extend(groups, factor, column.codes, next?.size ?? 0, (next ?? column).codes, least);
      size *= factor;
    } else size = numberPairs(groups, size, column);
  }
  const firsts = new Int32Array(Math.min(size, length));
  return { groups, firsts: firsts.subarray(0, numberInOrder(groups, new Int32Array(size), firsts)) };
}

/** A column's codes in some of its rows. */
export function codesAt(column: ArrayLike<number>, rows: Int32Array): Int32Array {
  const codes = new Int32Array(rows.length);
  gather(codes, column instanceof Int32Array ? column : new Int32Array(column), rows);
  return codes;
}

/** Each group's sum. Without amounts, each row counts as one. */
export function sumsOf({ groups, firsts }: Groups, amounts?: Float64Array): Float64Array {
  const sums = new Float64Array(firsts.length);
  if (amounts) addAmounts(sums, groups, amounts);
  else addOnes(sums, groups);
  return sums;
}

// Each loop has a function to itself, on one type of array, so that it is compiled once and stays compiled.

function gather(codes: Int32Array, column: Int32Array, rows: Int32Array): void {
  for (let i = 0; i < codes.length; i++) codes[i] = column[rows[i]!]!;
}

function addAmounts(sums: Float64Array, groups: Int32Array, amounts: Float64Array): void {
  for (let row = 0; row < groups.length; row++) sums[groups[row]!]! += amounts[row]!;
}

function addOnes(sums: Float64Array, groups: Int32Array): void {
  for (let row = 0; row < groups.length; row++) sums[groups[row]!]!++;
}

function extend(numbers: Int32Array, factor: number, first: Int32Array, step: number, second: Int32Array, least: number): void {
  for (let row = 0; row < numbers.length; row++)
    numbers[row] = (Math.imul(numbers[row]!, factor) + Math.imul(first[row]!, step) + second[row]! - least) | 0;
}

/** Renumbers the rows from 0 as their numbers are met, and gives how many there are. `places` has one for each old number. */
function numberInOrder(numbers: Int32Array, places: Int32Array, firsts: Int32Array): number {
  let count = 0;
  for (let row = 0; row < numbers.length; row++) {
    let place = places[numbers[row]!]!;
    if (place === 0) {
      firsts[count] = row;
      places[numbers[row]!] = place = ++count;
    }
    numbers[row] = place - 1;
  }
  return count;
}

/** Gives each pair of a row's number and its code a new number, where an array of all possible pairs would be too large. */
function numberPairs(numbers: Int32Array, size: number, column: Column): number {
  // With the rows in order of their codes, an old number's pairs are met one after another.
  const rows = inOrderOf(column);
  const { codes, least } = column;
  const [lastCodes, lastPairs] = [new Int32Array(size).fill(least - 1), new Int32Array(size)];
  let count = 0;
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i]!;
    const number = numbers[row]!;
    if (lastCodes[number] !== codes[row]) {
      lastCodes[number] = codes[row]!;
      lastPairs[number] = count++;
    }
    numbers[row] = lastPairs[number]!;
  }
  return count;
}

/** A counting sort. */
function inOrderOf({ codes, least, size }: Column): Int32Array {
  const next = new Int32Array(size + 1);
  for (let row = 0; row < codes.length; row++) next[codes[row]! - least + 1]!++;
  for (let code = 1; code < size; code++) next[code]! += next[code - 1]!;
  const rows = new Int32Array(codes.length);
  for (let row = 0; row < codes.length; row++) rows[next[codes[row]! - least]!++] = row;
  return rows;
}
