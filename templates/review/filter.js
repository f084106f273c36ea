// The filters of review.html. Each change carries data-change="number area reasons percent beyond".
(() => {
  const form = document.getElementById("filters");
  if (!form) return;
  const all = (selector, root = document) => [...root.querySelectorAll(selector)];
  const commas = (count) => count.toLocaleString("en-US");
  const MORE = 100;

  const read = (tag, chapters, element) => {
    const [number, area, reason, percent, beyond] = tag.split(" ");
    return { element, number, chapters, area, reasons: reason.split("+"), percent: Number(percent), beyond: beyond === "1" };
  };
  const lists = all(".concern").map((section) => ({
    section,
    limit: Number(section.dataset.open),
    rows: all("tr[data-change]", section).map((row) => read(row.dataset.change, row.dataset.chapter.split(" "), row)),
    unlisted: (section.dataset.beyond?.split(",") ?? []).map((tag) => read(tag, tag.split(" ").slice(5))),
  }));
  const chapters = all(".chapter").map((section) => ({
    section,
    tables: all(":scope > .table", section).map((table) => ({
      table,
      rows: all("tbody tr", table).map((row) => ({
        row,
        cells: all("[data-change]", row).map((cell) => read(cell.dataset.change, [section.dataset.chapter], cell)),
      })),
    })),
  }));
  const setHidden = (element, hidden) => element.hidden === hidden || (element.hidden = hidden);
  const countOf = (found, total) => (found === total ? commas(total) : `${commas(found)} of ${commas(total)}`);

  /** "2 of 17 changes, 1 of marks only". A figure that is printed twice counts once. */
  function countText(found, total = found) {
    const count = (changes, marks) => new Set(changes.filter(({ reasons }) => (reasons[0] === "marks") === marks).map(({ number }) => number)).size;
    const [whole, marked] = [count(total, false), count(found, true)];
    return `${countOf(count(found, false), whole)} ${whole === 1 ? "change" : "changes"}${marked > 0 ? `, ${commas(marked)} of marks only` : ""}`;
  }

  function filterList({ section, limit, rows, unlisted }, matches) {
    let found = 0;
    for (const row of rows) setHidden(row.element, !(matches(row) && ++found <= limit));
    const total = found + unlisted.filter(matches).length;
    section.querySelector(".count").textContent = countOf(total, rows.length + unlisted.length);
    const button = section.querySelector("button");
    button.textContent = `Show ${commas(Math.min(MORE, found - limit))} more`;
    setHidden(button, found <= limit);
    // Paper has no button to show that the list goes on.
    section.dataset.shown = found > limit ? `The first ${commas(limit)} of ${commas(total)} are listed.` : "";
    setHidden(section, total === 0);
  }

  /** Says whether anything in the table matches. A heading stays as long as a row under it does. */
  function filterTable({ table, rows }, matches, onlyChanged) {
    const found = [];
    let below = false;
    for (const { row, cells } of rows.toReversed()) {
      const wanted = cells.filter((cell) => !cell.element.classList.toggle("passed", !matches(cell)));
      const isHeading = row.classList.contains("heading");
      setHidden(row, onlyChanged && !(isHeading ? below : wanted.length > 0));
      below = !isHeading && (below || wanted.length > 0);
      found.push(...wanted);
    }
    table.querySelector("summary .count").textContent = countText(found, rows.flatMap(({ cells }) => cells));
    setHidden(table, found.length === 0);
    return found.length > 0;
  }

  /** An area goes by its name, since its number may be another's in the next review. */
  const nameOf = (option) => option.dataset.name ?? option.value;
  const fields = all("select, input", form);

  function remember() {
    const address = new URL(location.href);
    for (const field of fields) {
      const value = field.options ? nameOf(field.selectedOptions[0]) : field.checked && "yes";
      if (value) address.searchParams.set(field.name, value);
      else address.searchParams.delete(field.name);
    }
    try {
      history.replaceState(history.state, "", address);
    } catch {
      // A mail program's preview may give the page no address of its own. The filters work all the same.
    }
  }

  function recall() {
    const asked = new URLSearchParams(location.search);
    for (const field of fields) {
      if (field.options) field.value = [...field.options].find((option) => nameOf(option) === asked.get(field.name))?.value ?? "";
      else field.checked = asked.has(field.name);
    }
  }

  /** At the head of a printout, and at the foot of each of its pages. */
  function nameFilters(count) {
    const chosen = all("select", form).filter(({ value }) => value);
    const names = chosen.map((field) => `${field.labels[0].firstChild.textContent.trim()}: ${field.selectedOptions[0].textContent}`);
    if (form.elements.rows.checked) names.push("Changed rows only");
    const text = names.length > 0 ? `Filtered. ${names.join("; ")}. ${count}.` : "";
    const notice = document.getElementById("filtered");
    notice.textContent = `${text} The filter applies to sections 3 and 4.`;
    setHidden(notice, !text);
    document.documentElement.style.setProperty("--filtered", `"${text.replace(/["\\\n]/g, (sign) => `\\${sign.charCodeAt(0).toString(16)} `)}"`);
  }

  function apply() {
    const { chapter, area, reason, size, rows, whole } = Object.fromEntries(new FormData(form));
    const narrowed = Boolean(chapter || area || reason || size);
    const [found, every] = [[], []];
    const matches = (change) => {
      const isMatch =
        (!chapter || change.chapters.includes(chapter)) &&
        (!area || change.area === area) &&
        (!reason || change.reasons.includes(reason)) &&
        (size === "beyond" ? change.beyond : change.percent >= Number(size));
      every.push(change);
      if (isMatch) found.push(change);
      return isMatch;
    };
    for (const list of lists) filterList(list, matches);
    for (const { section, tables } of chapters) {
      const left = tables.filter((table) => filterTable(table, matches, Boolean(rows || area || reason || size)));
      setHidden(section, narrowed && left.length === 0);
      for (const fold of all(".unchanged", section)) setHidden(fold, narrowed);
      if (area) for (const { table } of left) table.open = true;
    }
    document.body.classList.toggle("brief", !whole);
    form.querySelector("[role=status]").textContent = countText(found);
    nameFilters(countText(found, every));
  }

  for (const list of lists) {
    list.section.querySelector("button").addEventListener("click", () => {
      list.limit += MORE;
      apply();
    });
  }
  const update = () => {
    apply();
    remember();
  };
  form.addEventListener("change", update);
  // The fields take their first values only after the event.
  form.addEventListener("reset", () => setTimeout(update));
  form.hidden = false;
  recall();
  apply();
})();
