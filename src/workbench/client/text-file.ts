import { useEffect, useMemo, useState } from "preact/hooks";
import type { Finding } from "../../base/finding.js";
import { Conflict, findingsIn, get, post } from "./server.js";

/** A file that is being typed into. It follows the disk until there is typing that is not saved. */
export class TextFile {
  text: string = "";
  /** The file as it was last read or saved. Undefined until it is first read. */
  saved?: string;
  findings: readonly Finding[] = [];
  /** The file was changed elsewhere while this had typing that was not saved. */
  isInConflict: boolean = false;
  private queue: Promise<void> = Promise.resolve();

  constructor(
    readonly file: string,
    private readonly onChange: () => void,
  ) {}

  get isDirty(): boolean {
    return this.saved !== undefined && this.text !== this.saved;
  }

  type(text: string): void {
    this.text = text;
    this.onChange();
  }

  follow(): Promise<void> {
    return this.inTurn(async () => {
      const text = await this.onDisk();
      if (!this.isDirty) this.text = this.saved = text;
    });
  }

  save(): Promise<void> {
    return this.inTurn(async () => {
      const { file, text, saved: was } = this;
      if (!this.isDirty || this.isInConflict) return;
      await post("text", { file, text, was });
      [this.saved, this.findings] = [text, []];
    });
  }

  async keep(whose: "mine" | "theirs"): Promise<void> {
    await this.inTurn(async () => {
      [this.saved, this.isInConflict, this.findings] = [await this.onDisk(), false, []];
      if (whose === "theirs") this.text = this.saved;
    });
    await this.save();
  }

  private async onDisk(): Promise<string> {
    return (await get<{ text: string }>(`text?${new URLSearchParams({ file: this.file })}`)).text;
  }

  /** A reading that overtook a saving would bring the old text back. */
  private inTurn(work: () => Promise<void>): Promise<void> {
    return (this.queue = this.queue
      .then(work)
      .catch(
        (error: unknown) =>
          void ([this.findings, this.isInConflict] = [findingsIn(error), this.isInConflict || error instanceof Conflict]),
      )
      .then(this.onChange));
  }
}

/** Typing that could not be saved waits here for its writer to come back from another screen. */
const unsaved = new Map<string, Pick<TextFile, "text" | "saved">>();
const inView = new Set<TextFile>();

addEventListener("beforeunload", (event) => {
  if (unsaved.size > 0 || [...inView].some(({ isDirty }) => isDirty)) event.preventDefault();
});

/** `readings` goes up whenever the file may have changed on disk. */
export function useTextFile(file: string, readings: number): TextFile {
  const [, setChanges] = useState(0);
  const text = useMemo(
    () => Object.assign(new TextFile(file, () => setChanges((count) => count + 1)), unsaved.get(file)),
    [file],
  );
  useEffect(() => void text.follow(), [text, readings]);
  useEffect(() => {
    inView.add(text);
    unsaved.delete(file);
    return () => {
      // Its editor may yet save it on the way out.
      setTimeout(async () => {
        await text.follow();
        inView.delete(text);
        if (text.isDirty) unsaved.set(file, { text: text.text, saved: text.saved });
      });
    };
  }, [text]);
  return text;
}
