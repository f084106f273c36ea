import { useEffect, useRef, useState } from "preact/hooks";
import type { Finding } from "../../base/finding.js";
import { findingsIn } from "./server.js";

export function recall<T>(key: string): T | undefined {
  return (JSON.parse(sessionStorage.getItem(`${location.pathname}${key}`) ?? "null") as T | null) ?? undefined;
}

export function remember(key: string, value: unknown): void {
  sessionStorage.setItem(`${location.pathname}${key}`, JSON.stringify(value ?? null));
}

/** State that lasts through a visit to another screen, and through a reload. */
export function useRemembered<T>(key: string, initial: T): [T, (value: T) => void] {
  const [value, setValue] = useState<T>(() => recall<T>(key) ?? initial);
  return [value, (next) => (remember(key, next), setValue(next))];
}

interface Action {
  /** Says whether it worked. */
  readonly run: (work: () => Promise<unknown>) => Promise<boolean>;
  readonly isBusy: boolean;
  readonly findings: readonly Finding[];
}

/** Something that a control does, with the errors to show beside it. */
export function useAction(): Action {
  const [status, setStatus] = useState<Omit<Action, "run">>({ isBusy: false, findings: [] });
  const run: Action["run"] = async (work) => {
    setStatus({ isBusy: true, findings: [] });
    const findings = await work().then(() => [], findingsIn);
    setStatus({ isBusy: false, findings });
    return findings.length === 0;
  };
  return { ...status, run };
}

export interface Answer<T> {
  /** The last that came, which stays while the next is awaited. */
  readonly value?: T;
  readonly isWaiting: boolean;
  readonly findings: readonly Finding[];
}

/** Asks again whenever `key` changes. One question is out at a time, so quick changes do not pile up on the server. */
export function useAnswer<T>(key: string, ask: () => Promise<T | undefined>): Answer<T> {
  const [answer, setAnswer] = useState<Omit<Answer<T>, "isWaiting"> & { key?: string }>({ findings: [] });
  const isOut = useRef(false);
  useEffect(() => {
    if (isOut.current || answer.key === key) return;
    isOut.current = true;
    void ask()
      .then(
        (value) => ({ value, findings: [] }),
        (error: unknown) => ({ findings: findingsIn(error) }),
      )
      .then((outcome) => {
        isOut.current = false;
        setAnswer({ ...outcome, key });
      });
  }, [key, answer]);
  return { ...answer, isWaiting: answer.key !== key };
}
