import type { JSX, Ref } from "preact";
import { useId } from "preact/hooks";
import type { Finding } from "../../base/finding.js";
import { Failure, Findings } from "./controls.js";
import type { TextFile } from "./text-file.js";

interface EditorProps {
  readonly text: TextFile;
  readonly label: string;
  /** The project's findings. Those about this file are shown below it. */
  readonly findings: readonly Finding[];
  readonly isCode?: boolean;
  readonly placeholder?: string;
  readonly box?: Ref<HTMLTextAreaElement>;
}

export function Editor({ text, label, findings, isCode, placeholder, box }: EditorProps): JSX.Element {
  const id = useId();
  const { file } = text;
  return (
    <div class="field editor">
      <label for={id}>{label}</label>
      <textarea
        id={id}
        ref={box}
        class={isCode ? "code" : undefined}
        spellcheck={!isCode}
        readOnly={text.saved === undefined}
        placeholder={placeholder}
        value={text.text}
        onInput={(event) => text.type(event.currentTarget.value)}
      />
      <p class="hint">{text.isDirty ? "Not saved yet" : text.saved ? `Saved in ${file}` : `It will be saved in ${file}`}</p>
      <Failure findings={text.findings} beside={file} />
      {text.isInConflict && (
        <p class="buttons">
          <button type="button" onClick={() => text.keep("theirs")}>
            Take the other program's text
          </button>
          <button type="button" onClick={() => text.keep("mine")}>
            Replace it with mine
          </button>
        </p>
      )}
      <Findings findings={findings.filter((finding) => finding.file === file)} beside={file} />
    </div>
  );
}
