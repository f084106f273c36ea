// Conveniences only: without this script the page is complete.
(() => {
  const names = new Intl.Collator("en", { numeric: true });

  /** The figure is the cell's first text, before any marks. NaN for a blank. */
  function figureIn(cell) {
    return parseFloat((cell.firstChild?.textContent ?? "").replaceAll(",", "").replace("−", "-"));
  }

  /** Totals, unknowns and headings keep their places, and blanks go last whichever way the column is sorted. */
  function sortRows(body, column, sign) {
    const rows = [...body.rows];
    const moving = rows.filter((row) => row.classList.contains("data"));
    const sorted = moving.toSorted((a, b) => {
      if (column === 0) return sign * names.compare(a.cells[0].textContent, b.cells[0].textContent);
      const [x, y] = [figureIn(a.cells[column]), figureIn(b.cells[column])];
      return Number.isNaN(x) - Number.isNaN(y) || sign * (x - y) || 0;
    });
    body.append(...rows.map((row) => (moving.includes(row) ? sorted.shift() : row)));
  }

  for (const header of document.querySelectorAll("table.sortable th[data-sorts]")) {
    const table = header.closest("table");
    const column = Number(header.dataset.sorts);
    const button = document.createElement("button");
    button.type = "button";
    button.append(...header.childNodes);
    header.append(button);
    header.addEventListener("click", () => {
      const before = header.getAttribute("aria-sort");
      const ascending = before ? before === "descending" : column === 0;
      table.querySelector("[aria-sort]")?.removeAttribute("aria-sort");
      header.setAttribute("aria-sort", ascending ? "ascending" : "descending");
      for (const body of table.tBodies) sortRows(body, column, ascending ? 1 : -1);
    });
  }

  // What fits across the page needs no scrolling box, and no stop on the keyboard's way.
  const sizes = new ResizeObserver((entries) => {
    const fitting = entries.map(({ target }) => [
      target,
      target.firstElementChild.getBoundingClientRect().width <= target.clientWidth + 1,
    ]);
    requestAnimationFrame(() => {
      for (const [box, fits] of fitting) {
        box.classList.toggle("fits", fits);
        box.parentElement.classList.toggle("scrolls", !fits);
        if (fits) box.removeAttribute("tabindex");
        else box.tabIndex = 0;
      }
    });
  });
  for (const box of document.querySelectorAll(".scroller")) sizes.observe(box);

  const links = [...document.querySelectorAll(".navigation li a")];
  const reading = new IntersectionObserver(
    (entries) => {
      const part = entries.findLast((entry) => entry.isIntersecting)?.target;
      if (!part) return;
      for (const link of links) {
        if (link.hash !== `#${part.id}`) link.removeAttribute("aria-current");
        else link.setAttribute("aria-current", "location");
      }
    },
    { rootMargin: "-20% 0px -79% 0px" },
  );
  for (const part of document.querySelectorAll(".cover, .part")) reading.observe(part);
})();
