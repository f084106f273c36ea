import type { JSX } from "preact";
import { useId, useState } from "preact/hooks";
import { dateInWords, plural } from "../../../base/words.js";
import type { ListedTable } from "../../../commands/notes.js";
import { type TableNotes, tickOf } from "../../../store/note-status.js";
import { ActionButton, Failure } from "../controls.js";
import { useAction, useRemembered } from "../hooks.js";
import { post } from "../server.js";

interface CommentsProps {
  readonly table: string;
  /** What the comments are about, for a screen reader. */
  readonly subject: string;
  readonly notes?: TableNotes;
  readonly by: string;
}

function NewComment({ table, subject, by }: CommentsProps): JSX.Element {
  const [text, setText] = useRemembered(`comment ${table}`, "");
  const [id, action] = [useId(), useAction()];
  const send = async (event: Event): Promise<void> => {
    event.preventDefault();
    if (!action.isBusy && (await action.run(() => post("note", { action: "comment", table, by, text })))) setText("");
  };
  return (
    <form class="field" onSubmit={send}>
      <label for={id} class="unseen">
        Your comment on {subject}
      </label>
      <textarea
        id={id}
        rows={2}
        placeholder="Ask or explain"
        value={text}
        onInput={(event) => setText(event.currentTarget.value)}
      />
      <button type="submit">Add the comment</button>
      <Failure findings={action.findings} />
    </form>
  );
}

export function Comments(props: CommentsProps): JSX.Element {
  const { table, subject, notes, by } = props;
  const comments = notes?.comments ?? [];
  const open = comments.filter(({ resolved }) => !resolved).length;
  const [isOpen, setOpen] = useState(open > 0);
  const label =
    comments.length === 0 ? "Comment" : open > 0 ? plural(open, "open comment") : plural(comments.length, "resolved comment");
  return (
    <details class="comments" open={isOpen} onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>
        {label}
        <span class="unseen"> on {subject}</span>
      </summary>
      {comments.map(({ by: writer, when, text, resolved }, at) => (
        <div key={at} class={resolved ? "comment resolved" : "comment"}>
          <p>{text}</p>
          <div class="buttons">
            <small>
              {writer}, {dateInWords(when, "medium")}
              {resolved && `. Resolved by ${resolved.by}`}
            </small>
            <ActionButton
              kind="plain"
              work={() => post("note", { action: resolved ? "reopen" : "resolve", table, by, number: at + 1 })}
            >
              {resolved ? "Reopen" : "Resolve"}
              <span class="unseen">
                {" "}
                comment {at + 1} on {subject}
              </span>
            </ActionButton>
          </div>
        </div>
      ))}
      {isOpen && <NewComment {...props} />}
    </details>
  );
}

interface TableProps {
  readonly table: ListedTable;
  readonly notes?: TableNotes;
  readonly changes?: number;
  readonly by: string;
  readonly onShow: () => void;
}

export function TableItem({ table: { id, number, title, hash }, notes, changes, by, onShow }: TableProps): JSX.Element {
  const tick = tickOf(notes, hash);
  const action = useAction();
  const toggle = (): Promise<boolean> =>
    action.run(() => post("note", { action: tick === "ticked" ? "untick" : "tick", table: id, by, hash }));
  return (
    <li class="table-item">
      <input
        type="checkbox"
        aria-label={`Table ${number} is checked`}
        checked={(tick === "ticked") !== action.isBusy}
        onChange={toggle}
      />
      <div>
        <button type="button" class="plain name" onClick={onShow}>
          <strong>{number}.</strong> {title}
        </button>
        <p class="hint">
          {changes ? <span class="badge">{plural(changes, "figure")} changed</span> : null}{" "}
          {tick === "ticked" && `Checked by ${notes!.ticked!.by}, ${dateInWords(notes!.ticked!.when, "medium")}`}
          {tick === "lapsed" && <span class="badge warning">Changed since {notes!.ticked!.by} checked it</span>}
        </p>
        <Failure findings={action.findings} />
        <Comments table={id} subject={`table ${number}`} notes={notes} by={by} />
      </div>
    </li>
  );
}
