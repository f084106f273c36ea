// Files on their way into the project. They are taken on any screen, since a browser would otherwise leave the page to show one.
import type { JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import type { Finding } from "../../../base/finding.js";
import type { Placing } from "../../../commands/editing/add-file.js";
import type { State } from "../../state.js";
import { Failure, Progress } from "../controls.js";
import { failureOf, findingsIn, post } from "../server.js";

interface Arrival {
  readonly content: File;
  /** Where it goes in the project. */
  file: string;
  status: "waiting" | "asking" | "sending" | "added" | "refused" | "kept";
  sent: number;
  /** Where the file that it replaced is now. */
  kept?: string;
  findings: readonly Finding[];
  request?: XMLHttpRequest;
}

interface ArrivalsProps {
  readonly list: readonly Arrival[];
  readonly take: (files: readonly (readonly [name: string, content: File])[]) => void;
  readonly answer: (arrivals: readonly Arrival[], replace: boolean) => void;
}

/** A folder's name can give its files' kind, as in deaths/2023.csv. */
async function filesIn(entry: FileSystemEntry): Promise<[string, File][]> {
  if (/^(\.|~\$|(thumbs\.db|desktop\.ini)$)/i.test(entry.name)) return [];
  if (entry.isFile)
    return [
      [entry.fullPath.slice(1), await new Promise<File>((got, failed) => (entry as FileSystemFileEntry).file(got, failed))],
    ];
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const found: [string, File][] = [];
  for (;;) {
    const entries = await new Promise<FileSystemEntry[]>((got, failed) => reader.readEntries(got, failed));
    if (entries.length === 0) return found;
    found.push(...(await Promise.all(entries.map(filesIn))).flat());
  }
}

/** Not `fetch`, which tells nothing of how much has been sent. */
function upload(arrival: Arrival, replace: boolean, onProgress: () => void): Promise<{ kept?: string }> {
  return new Promise((resolve, reject) => {
    const request = (arrival.request = new XMLHttpRequest());
    request.upload.addEventListener("progress", ({ loaded }) => ((arrival.sent = loaded), onProgress()));
    request.addEventListener("abort", () => reject(failureOf(400, '{"findings":[]}')));
    request.addEventListener("loadend", () =>
      request.status === 200
        ? resolve(JSON.parse(request.responseText))
        : reject(failureOf(request.status, request.responseText)),
    );
    request.open("PUT", `api/file?${new URLSearchParams({ file: arrival.file, replace: String(replace) })}`);
    request.send(arrival.content);
  });
}

export function useArrivals(): ArrivalsProps {
  const [list, setList] = useState<Arrival[]>([]);
  const queue = useRef(Promise.resolve());
  const show = (): void => setList((now) => [...now]);
  const bring = (arrival: Arrival, replace: boolean): void => {
    arrival.status = "waiting";
    queue.current = queue.current.then(async () => {
      try {
        const { file, exists } = await post<Placing>("place", { name: arrival.file, size: arrival.content.size });
        Object.assign(arrival, { file, status: exists && !replace ? "asking" : "sending" });
        show();
        if (arrival.status === "sending") Object.assign(arrival, await upload(arrival, replace, show), { status: "added" });
      } catch (error) {
        Object.assign(arrival, { status: "refused", findings: findingsIn(error) });
      }
      show();
    });
  };
  const afterwards = (): void => void (queue.current = queue.current.then(() => post("refresh").then(show, show)));
  const take: ArrivalsProps["take"] = (files) => {
    const added = files.map(([file, content]): Arrival => ({ file, content, status: "waiting", sent: 0, findings: [] }));
    setList((now) => [...now.filter(({ status }) => ["waiting", "asking", "sending"].includes(status)), ...added]);
    for (const arrival of added) bring(arrival, false);
    afterwards();
  };
  useEffect(() => {
    const hasFiles = (event: DragEvent): boolean => event.dataTransfer?.types.includes("Files") === true;
    const mark = (isOver: boolean): void => void document.body.classList.toggle("dropping", isOver);
    addEventListener("dragover", (event) => hasFiles(event) && (event.preventDefault(), mark(true)));
    addEventListener("dragleave", (event) => event.relatedTarget || mark(false));
    addEventListener("drop", async (event) => {
      if (!hasFiles(event)) return;
      event.preventDefault();
      mark(false);
      location.hash = "files";
      const dropped = [...event.dataTransfer!.items].map((item) => [item.webkitGetAsEntry(), item.getAsFile()] as const);
      const found = dropped.map(([entry, file]): Promise<[string, File][]> | [string, File][] =>
        entry ? filesIn(entry) : file ? [[file.name, file]] : [],
      );
      take((await Promise.all(found)).flat());
    });
  }, []);
  const answer: ArrivalsProps["answer"] = (arrivals, replace) => {
    for (const arrival of arrivals)
      if (replace) bring(arrival, true);
      else arrival.status = "kept";
    afterwards();
  };
  return { list, take, answer };
}

function ArrivalLine({ arrival, answer }: { arrival: Arrival; answer: ArrivalsProps["answer"] }): JSX.Element {
  const { file, status, sent, content, kept, findings } = arrival;
  if (status === "refused") return findings.length > 0 ? <Failure findings={findings} /> : <>{file} was cancelled.</>;
  if (status === "sending")
    return <Progress step={`Copying ${file}`} done={sent} total={content.size} onCancel={() => arrival.request!.abort()} />;
  if (status === "waiting") return <>{file} is waiting.</>;
  if (status === "kept") return <>{file} was left as it is.</>;
  if (status === "added") return <>{kept ? `${file} was replaced. The old one is kept as ${kept}.` : `${file} was added.`}</>;
  return (
    <div class="question buttons">
      <span>
        The project already has <strong>{file}</strong>.
      </span>
      <button type="button" onClick={() => answer([arrival], true)}>
        Replace<span class="unseen"> {file}</span>
      </button>
      <button type="button" onClick={() => answer([arrival], false)}>
        Keep the old one<span class="unseen"> of {file}</span>
      </button>
    </div>
  );
}

export function Arrivals({ list, take, answer, state }: ArrivalsProps & { state: State }): JSX.Element {
  const picker = useRef<HTMLInputElement>(null);
  const asking = list.filter(({ status }) => status === "asking");
  const pick = (): void => {
    take([...picker.current!.files!].map((file) => [file.name, file]));
    picker.current!.value = "";
  };
  return (
    <>
      <div class="drop">
        <p>
          <strong>Drop files or folders here</strong>, or
        </p>
        <button type="button" class="primary" onClick={() => picker.current!.click()}>
          Choose files
        </button>
        <input type="file" multiple hidden ref={picker} onChange={pick} />
        <p class="hint">
          CSV, other text, Excel or Parquet, up to {state.mostGigabytes} GB each. They are copied into the project folder, and
          never leave this computer.
        </p>
      </div>
      <div aria-live="polite">
        {list.length > 0 && (
          <ul class="arrivals">
            {list.map((arrival, at) => (
              <li key={at}>
                <ArrivalLine arrival={arrival} answer={answer} />
              </li>
            ))}
          </ul>
        )}
        {asking.length > 1 && (
          <button type="button" onClick={() => answer(asking, true)}>
            Replace all {asking.length}
          </button>
        )}
      </div>
    </>
  );
}
