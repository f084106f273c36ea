import { type Day, MS_A_DAY } from "./date.js";

/** A Day in one small integer. A file has tens of thousands of birth dates, and as objects they outgrow the processor's cache. */
export type PackedDate = number;

export function packDate({ year, month, day, short }: Day): PackedDate {
  return (year << 10) | (month << 6) | (day << 1) | Number(short);
}

export const yearOf = (date: PackedDate): number => date >> 10;
export const monthOf = (date: PackedDate): number => (date >> 6) & 15;
export const dayOf = (date: PackedDate): number => (date >> 1) & 31;
export const hasShortYear = (date: PackedDate): boolean => (date & 1) === 1;

/** Completed years. Taking one packed date from another borrows a year just when the anniversary has not come. */
export function yearsBetween(from: PackedDate, to: PackedDate): number {
  return ((to >> 1) - (from >> 1)) >> 9;
}

/** `shift` is a number of years by which to move `from`. */
export function daysBetween(from: PackedDate, to: PackedDate, shift: number): number {
  const time = (date: PackedDate, years: number): number => Date.UTC(yearOf(date) + years, monthOf(date) - 1, dayOf(date));
  return (time(to, 0) - time(from, shift)) / MS_A_DAY;
}
