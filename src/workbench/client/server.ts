// How the page talks to the server. Every address is relative, and so has the secret in it.
import { useEffect, useState } from "preact/hooks";
import { type Finding, VitalbookError } from "../../base/finding.js";
import type { SettingChange } from "../../commands/editing/settings.js";
import type { State } from "../state.js";

export const STOPPED =
  "vitalbook is not running. What you saved is in the project folder. Open the workbench again, as you did before, to go on.";

/** Someone else's change was in the way. */
export class Conflict extends VitalbookError {}

export function failureOf(status: number, body: string): VitalbookError {
  if (status === 0 || status === 403) return new VitalbookError(STOPPED);
  const { findings } = (body.startsWith("{") ? JSON.parse(body) : {}) as { findings?: Finding[] };
  return new (status === 409 ? Conflict : VitalbookError)(
    findings ?? `vitalbook answered with error ${status}. Load the page again.`,
  );
}

export async function fetchText(address: string, options?: RequestInit): Promise<string> {
  const response = await fetch(address, options).catch(() => undefined);
  const body = (await response?.text()) ?? "";
  if (!response?.ok) throw failureOf(response?.status ?? 0, body);
  return body;
}

export async function get<T>(path: string): Promise<T> {
  return JSON.parse(await fetchText(`api/${path}`)) as T;
}

/** A browser finishes a request of up to this size even if the page is closed. */
const MOST_KEPT_ALIVE = 20_000;

export async function post<T = object>(path: string, data: object = {}): Promise<T> {
  const body = JSON.stringify(data);
  return JSON.parse(await fetchText(`api/${path}`, { method: "POST", body, keepalive: body.length < MOST_KEPT_ALIVE })) as T;
}

export type Change = Omit<SettingChange, "value" | "was"> & { readonly value?: unknown; readonly was?: unknown };

export function settle(...changes: Change[]): Promise<object> {
  return post("settings", changes);
}

export function findingsIn(error: unknown): readonly Finding[] {
  return error instanceof VitalbookError ? error.findings : [{ severity: "error", message: String(error) }];
}

/** The project's state, as it changes. A hidden tab lets go of its connection, since a browser allows only six. */
export function useProject(): { state?: State; isConnected: boolean } {
  const [project, setProject] = useState<{ state?: State; isConnected: boolean }>({ isConnected: true });
  useEffect(() => {
    let events: EventSource | undefined;
    const connect = (): void => {
      events = new EventSource("api/events");
      events.addEventListener("message", ({ data }) => setProject({ state: JSON.parse(data) as State, isConnected: true }));
      events.addEventListener("error", () => setProject(({ state }) => ({ state, isConnected: false })));
    };
    connect();
    document.addEventListener("visibilitychange", () => {
      events?.close();
      if (document.hidden) return;
      connect();
      post("refresh").catch(() => undefined);
    });
  }, []);
  return project;
}
