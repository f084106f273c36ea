// Runs inside each page that the workbench shows in a frame.
import { figureAt, markChosen, moveByKeys } from "./figures.js";
import type { FromFrame, Place, ToFrame } from "./messages.js";
import { patch } from "./patch.js";

/** Further ones stand in if the nearest is gone from the next version. */
const MOST_ANCHORS = 8;
const SETTLING_FRAMES = 6;

let settling = 0;

const tell = (message: FromFrame): void => parent.postMessage(message, new URL(location.href).origin);

function placeNow(): Place {
  const blocks = [...document.querySelectorAll("body :is(section, div, details, h2, h3)[id]")].filter((one) =>
    one.checkVisibility({ contentVisibilityAuto: true }),
  );
  const tops = blocks.map((one) => [one.id, one.getBoundingClientRect().top] as const);
  return {
    anchors:
      scrollY === 0
        ? []
        : tops
            .filter(([, top]) => top < 80)
            .slice(-MOST_ANCHORS)
            .reverse(),
    search: location.search,
  };
}

/** Tables are laid out only as they come near, which moves those below them. So the scroll is repeated for a few frames. */
function scrollUntilAt(target: Element, top: number, frames: number = SETTLING_FRAMES): void {
  scrollBy({ top: target.getBoundingClientRect().top - top, behavior: "instant" });
  cancelAnimationFrame(settling);
  if (frames > 0) settling = requestAnimationFrame(() => scrollUntilAt(target, top, frames - 1));
}

function goTo(place: Place | undefined): void {
  const [id, top] = place?.anchors.find(([one]) => document.getElementById(one)) ?? [];
  if (id !== undefined) scrollUntilAt(document.getElementById(id)!, top!);
}

function show(id: string): void {
  const target = document.getElementById(id) ?? document.querySelector(`[data-table="${CSS.escape(id)}"]`);
  for (let folded = target?.closest("details"); folded; folded = folded.parentElement?.closest("details")) folded.open = true;
  if (!target?.checkVisibility()) return;
  // Not scrollIntoView, which would move the workbench too. The page keeps room for its sticky bar.
  const room = [getComputedStyle(target).scrollMarginTop, getComputedStyle(document.documentElement).scrollPaddingTop];
  const top = room.reduce((sum, length) => sum + (parseFloat(length) || 0), 0);
  scrollUntilAt(target, top);
}

let loadedAs: Document | undefined;
let lastChosen: HTMLElement | undefined;

function obey(message: ToFrame): void {
  if (message.type === "show") show(message.id);
  else if (message.type === "choose") {
    markChosen(message.name);
    // With its working closed, the keyboard goes on from the figure.
    if (message.name) return;
    if (document.hasFocus()) lastChosen?.focus({ preventScroll: true });
    lastChosen = undefined;
  } else if (message.type === "place") {
    goTo(message.place);
    tell({ type: "placed" });
  } else {
    const parse = (html: string): Document => new DOMParser().parseFromString(html, "text/html");
    const after = parse(message.after);
    const isDone = patch(loadedAs ?? parse(message.before!), after);
    if (isDone) loadedAs = after;
    else tell({ type: "moved", place: placeNow() });
    tell({ type: "patched", isDone });
  }
}

let timer: number | undefined;
for (const event of ["scroll", "change", "input", "click"]) {
  addEventListener(event, () => {
    clearTimeout(timer);
    timer = window.setTimeout(() => tell({ type: "moved", place: placeNow() }), 100);
  });
}
addEventListener("message", ({ source, data }: MessageEvent<ToFrame>) => source === parent && obey(data));
addEventListener("click", (event) => {
  const figure = figureAt(event.target);
  if (figure) tell({ type: "figure", name: (lastChosen = figure).dataset.figure! });
  const address = (event.target as Element).closest("a[href]:not([download])")?.getAttribute("href");
  if (!address || address.startsWith("#")) return;
  event.preventDefault();
  tell({ type: "link", address });
});
moveByKeys();
void document.fonts.ready.then(() => tell({ type: "loaded" }));
