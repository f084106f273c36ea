/** Told how far a long step has come. `done` runs from 0 to `total`. */
export type Progress = (step: string, done: number, total: number) => void;
