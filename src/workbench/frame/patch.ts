// Changes a page's words in place, which is much quicker than loading it again.

type Replacement = readonly [live: Element, fresh: Element];

/** The page's own script has worked on these, and would not do so again. */
const SCRIPTED = ".scroller, .navigation, script";

/** Undefined if the difference reaches something that cannot simply be swapped. */
function replacements(live: Element | undefined, before: Element, after: Element): Replacement[] | undefined {
  if (before.isEqualNode(after)) return [];
  if (live?.tagName !== before.tagName) return undefined;
  if (![before, after].some((one) => one.matches(SCRIPTED) || one.querySelector(SCRIPTED))) return [[live, after]];
  const ownText = (one: Element): string =>
    [...one.childNodes].map((node) => (node.nodeType === Node.TEXT_NODE ? node.textContent!.trim() : "")).join("");
  const isAlike = before.cloneNode().isEqualNode(after.cloneNode()) && ownText(before) === ownText(after);
  if (before.matches(SCRIPTED) || !isAlike || before.children.length !== after.children.length) return undefined;
  const parts = [...before.children].map((child, at) => replacements(live.children[at], child, after.children[at]!));
  return parts.includes(undefined) ? undefined : (parts as Replacement[][]).flat();
}

/** Whether the page, which was loaded as `before`, now reads as `after`. If not, it is as it was. */
export function patch(before: Document, after: Document): boolean {
  const found = replacements(document.documentElement, before.documentElement, after.documentElement);
  for (const [live, fresh] of found ?? []) live.replaceWith(document.importNode(fresh, true));
  return found !== undefined;
}
