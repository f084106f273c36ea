import type { JSX } from "preact";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import type { ReportView } from "../../commands/preview/index.js";
import type { FromFrame, Place, ToFrame } from "../frame/messages.js";
import { recall, remember } from "./hooks.js";
import { fetchText } from "./server.js";

interface FrameProps {
  readonly title: string;
  readonly address: string;
  /** Pages with one name are versions of each other, and share the reader's place. */
  readonly name?: string;
  /** Versions with the same basis differ only in words, so the page may be changed in place. */
  readonly basis?: string;
  /** Each new object scrolls to its id. */
  readonly target?: { readonly id: string };
  readonly chosen?: string;
  readonly onFigure?: (name: string) => void;
}

interface Loaded {
  readonly key: number;
  readonly source: string;
  readonly basis?: string;
  /** The version that it now shows. */
  address: string;
  element?: HTMLIFrameElement | null;
  isReady?: boolean;
  isPatched?: boolean;
  onPatched?: (isDone: boolean) => void;
}

function send(frame: Loaded | undefined, message: ToFrame): void {
  // A sandboxed page has no origin to name.
  frame?.element?.contentWindow?.postMessage(message, "*");
}

async function patched(frame: Loaded, address: string): Promise<boolean> {
  const [before, after] = await Promise.all([frame.isPatched ? undefined : fetchText(frame.address), fetchText(address)]);
  return new Promise((resolve) => {
    frame.onPatched = resolve;
    send(frame, { type: "patch", before, after });
  });
}

let loads = 0;

/** A new version loads behind the one in view, and takes its place once it is at the same spot. */
export function Frame({ title, address, name, basis, target, chosen, onFigure }: FrameProps): JSX.Element {
  const place = (): Place | undefined => (name ? recall<Place>(`place ${name}`) : undefined);
  const load = (): Loaded => ({ key: ++loads, basis, address, source: address + (place()?.search.replace(/^[^?].*/, "") ?? "") });
  const [frames, setFrames] = useState<Loaded[]>(() => [load()]);
  const [link, setLink] = useState("");
  const isPatching = useRef(false);
  const shownTarget = useRef(target);
  const [front, last] = [frames[0]!, frames.at(-1)!];

  useEffect(() => {
    if (last.address === address || isPatching.current) return;
    const loadAnew = (): void => setFrames(front.isReady ? [front, load()] : [load()]);
    if (!basis || basis !== front.basis || front !== last || !front.isReady) return loadAnew();
    isPatching.current = true;
    void patched(front, address)
      .catch(() => false)
      .then((isDone) => {
        isPatching.current = false;
        if (isDone) setFrames([Object.assign(front, { address, isPatched: true })]);
        else loadAnew();
      });
  }, [address, frames]);

  useLayoutEffect(() => {
    const hear = ({ source, data }: MessageEvent<FromFrame>): void => {
      const frame = frames.find(({ element }) => element?.contentWindow === source);
      if (!frame) return;
      if (data.type === "loaded") send(frame, { type: "place", place: place() });
      else if (data.type === "placed") setFrames([Object.assign(frame, { isReady: true })]);
      else if (data.type === "patched") frame.onPatched?.(data.isDone);
      else if (data.type === "moved" && name && frame === front) remember(`place ${name}`, data.place);
      else if (data.type === "figure") onFigure?.(String(data.name));
      else if (data.type === "link") setLink(String(data.address));
    };
    addEventListener("message", hear);
    return () => removeEventListener("message", hear);
  });

  useEffect(() => send(front, { type: "choose", name: chosen }), [chosen, frames]);
  useEffect(() => {
    if (!target || shownTarget.current === target || !front.isReady) return;
    shownTarget.current = target;
    send(front, { type: "show", id: target.id });
  }, [target, frames]);

  return (
    <div class="frames" aria-busy={!front.isReady || front.address !== address}>
      {frames.map((frame) => (
        <iframe
          key={frame.key}
          ref={(element) => void (frame.element = element)}
          title={title}
          src={frame.source}
          sandbox="allow-scripts allow-downloads"
          inert={frame !== front}
        />
      ))}
      <div role="status">
        {link && (
          <p class="toast">
            In the built report, this link leads to {link}{" "}
            <button type="button" class="plain" onClick={() => setLink("")}>
              Close
            </button>
          </p>
        )}
      </div>
    </div>
  );
}

/** The preview, at the same place on every screen that shows it. */
export function ReportFrame({
  report,
  ...props
}: Pick<FrameProps, "target" | "chosen" | "onFigure"> & { report: ReportView }): JSX.Element {
  return <Frame title="The report" name="report" address={`frame/report/${report.hash}`} basis={report.basis} {...props} />;
}
