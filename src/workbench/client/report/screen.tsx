import type { JSX, RefObject } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import type { TextPlace } from "../../../commands/preview/outline.js";
import type { State } from "../../state.js";
import { Failure, Select } from "../controls.js";
import { Editor } from "../editor.js";
import { ReportFrame } from "../frame.js";
import { useAction, useRemembered } from "../hooks.js";
import { OutOfDate, type ScreenProps } from "../no-report.js";
import { settle } from "../server.js";
import { useTextFile } from "../text-file.js";
import { WorkingPanel } from "../working.js";

/** A pause in the typing. */
const TYPING_MS = 120;

interface TextProps {
  readonly state: State;
  readonly place: TextPlace & { readonly file: string };
  readonly box: RefObject<HTMLTextAreaElement | null>;
}

function OwnText({ state, place, box }: TextProps): JSX.Element {
  const text = useTextFile(place.file, state.readings);
  const naming = useAction();
  const save = async (): Promise<void> => {
    const isNewForeword = text.isDirty && place.anchor === "part_foreword" && state.settings.foreword === undefined;
    await text.save();
    if (isNewForeword && !text.isDirty) await naming.run(() => settle({ path: ["foreword"], value: place.file }));
  };
  useEffect(() => {
    const timer = setTimeout(save, TYPING_MS);
    return () => clearTimeout(timer);
  }, [text.text]);
  useEffect(() => () => void save(), []);
  return (
    <>
      <Editor
        text={text}
        box={box}
        label="Your text"
        findings={state.findings}
        placeholder="Write here, and the report follows."
      />
      <Failure findings={naming.findings} />
    </>
  );
}

export function ReportScreen({ state, report }: ScreenProps): JSX.Element {
  const [anchor, setAnchor] = useRemembered("text", "part_highlights");
  const [target, setTarget] = useState<{ id: string } | undefined>(undefined);
  const [figure, setFigure] = useState<string | undefined>(undefined);
  const box = useRef<HTMLTextAreaElement>(null);
  const place = report.texts.find((one) => one.anchor === anchor) ?? report.texts[0]!;
  const options = report.texts.map((one) => ({
    id: one.anchor,
    title: `${one.title}${one.isWritten ? " (has your text)" : ""}`,
    group: one.chapter && `Tables: ${one.chapter}`,
  }));
  const quote = (text: string): void => {
    const area = box.current!;
    area.setRangeText(text, area.selectionStart, area.selectionEnd, "end");
    area.dispatchEvent(new Event("input"));
    area.focus();
  };
  return (
    <div class="split">
      <div class="side wide right">
        <Select
          label="Add your own words to"
          value={place.anchor}
          options={options}
          onChange={(id) => (setAnchor(id), setTarget({ id }))}
        />
        {place.file ? (
          <OwnText key={place.file} state={state} place={{ ...place, file: place.file }} box={box} />
        ) : (
          <p>
            The foreword is not in a Markdown file of this project. Change it where it is, or under <a href="#files">Files</a> in
            “All settings”.
          </p>
        )}
        {figure ? (
          <WorkingPanel
            name={figure}
            version={report.hash}
            onQuote={place.file ? quote : undefined}
            onClose={() => setFigure(undefined)}
          />
        ) : (
          <div class="hint">
            <p>
              <strong>Click any figure</strong> in a table or a sentence to see its working, or to quote it in your text. A quoted
              figure follows the data, and is hidden in the public edition if it must be. One that you type does neither.
            </p>
            <p>By keyboard, Tab reaches each table, the arrows move within it, and Enter chooses.</p>
            <p>
              Leave a blank line between paragraphs. Write <code>**bold**</code>, <code>*italic*</code>, <code># A heading</code>{" "}
              or <code>- an item</code>.
            </p>
          </div>
        )}
      </div>
      <div class="view">
        <OutOfDate state={state} except={place.file} />
        <ReportFrame report={report} target={target} chosen={figure} onFigure={setFigure} />
      </div>
    </div>
  );
}
