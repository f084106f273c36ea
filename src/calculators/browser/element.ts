const SVG_TAGS = new Set(["svg", "rect", "line", "text"]);

/** Makes an element. Strings become text nodes, so nothing that a user types can turn into markup. */
export function create(tag: string, attributes: Readonly<Record<string, string>> = {}, ...children: (Node | string)[]): Element {
  const made = SVG_TAGS.has(tag) ? document.createElementNS("http://www.w3.org/2000/svg", tag) : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}
