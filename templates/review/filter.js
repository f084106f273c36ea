// The filters of review.html. Each change carries data-change="number area reason percent beyond".
(() => {
  const form = document.getElementById("filters");
  if (!form) return;
  const all = (selector, root = document) => [...root.querySelectorAll(selector)];
  const commas = (count) => count.toLocaleString("en-US");
  const MORE = 100;

  const read = (element, chapters) => {
    const [number, area, reason, percent, beyond] = element.dataset.change.split(" ");
    return { element, number, chapters, area, reasons: reason.split("+"), percent: Number(percent), beyond: beyond === "1" };
  };
  const lists = all(".concern").map((section) => ({
    section,
    limit: Number(section.dataset.open),
    rows: all("tr[data-change]", section).map((row) => read(row, row.dataset.chapter.split(" "))),
  }));
  const chapters = all(".chapter").map((section) => ({
    section,
    tables: all(":scope > .table", section).map((table) => ({
      table,
      rows: all("tbody tr", table).map((row) => ({
        row,
        cells: all("[data-change]", row).map((cell) => read(cell, [section.dataset.chapter])),
      })),
    })),
  }));
  const setHidden = (element, hidden) => element.hidden === hidden || (element.hidden = hidden);
  const countOf = (found, total) => (found === total ? commas(total) : `${commas(found)} of ${commas(total)}`);

  function filterList({ section, limit, rows }, matches) {
    let found = 0;
    for (const row of rows) setHidden(row.element, !(matches(row) && ++found <= limit));
    section.querySelector(".count").textContent = countOf(found, rows.length);
    const button = section.querySelector("button");
    button.textContent = `Show ${commas(Math.min(MORE, found - limit))} more`;
    setHidden(button, found <= limit);
    setHidden(section, found === 0);
  }

  /** Says whether anything in the table matches. A heading stays as long as a row under it does. */
  function filterTable({ table, rows }, matches, onlyChanged) {
    let [any, below] = [false, false];
    for (const { row, cells } of rows.toReversed()) {
      const wanted = cells.filter((cell) => !cell.element.classList.toggle("passed", !matches(cell))).length > 0;
      const isHeading = row.classList.contains("heading");
      setHidden(row, onlyChanged && !(isHeading ? below : wanted));
      below = !isHeading && (below || wanted);
      any ||= wanted;
    }
    setHidden(table, !any);
    return any;
  }

  function apply() {
    const { chapter, area, reason, size, rows } = Object.fromEntries(new FormData(form));
    const narrowed = Boolean(chapter || area || reason || size);
    const [found, marked] = [new Set(), new Set()];
    const matches = (change) =>
      (!chapter || change.chapters.includes(chapter)) &&
      (!area || change.area === area) &&
      (!reason || change.reasons.includes(reason)) &&
      (size === "beyond" ? change.beyond : change.percent >= Number(size)) &&
      Boolean((change.reasons[0] === "marks" ? marked : found).add(change.number));
    for (const list of lists) filterList(list, matches);
    for (const { section, tables } of chapters) {
      const left = tables.filter((table) => filterTable(table, matches, Boolean(rows || area || reason || size)));
      setHidden(section, narrowed && left.length === 0);
      for (const fold of all(".unchanged", section)) setHidden(fold, narrowed);
      if (area) for (const { table } of left) table.open = true;
    }
    const marks = marked.size > 0 ? `, ${commas(marked.size)} of marks only` : "";
    form.querySelector("[role=status]").textContent = `${commas(found.size)} ${found.size === 1 ? "change" : "changes"}${marks}`;
  }

  for (const list of lists) {
    list.section.querySelector("button").addEventListener("click", () => {
      list.limit += MORE;
      apply();
    });
  }
  form.addEventListener("change", apply);
  // The fields take their first values only after the event.
  form.addEventListener("reset", () => setTimeout(apply));
  form.hidden = false;
  apply();
})();
