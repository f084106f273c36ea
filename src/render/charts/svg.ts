// SVG that is written without Plot: labels that hold users' text, and shapes that are drawn hundreds of times.

/** Every figure is drawn this wide, about the text width of a printed page, so that 12px type prints at 9 points. */
export const WIDTH = 680;
/** For the web page it is drawn again at this width, which is a screen of 390 pixels less its margins. */
export const PHONE_WIDTH = 358;

export const INK = "#22272e";
export const MUTED = "#57606a";
export const RULE = "#8c959f";
export const GRID = "#e1e4e8";

/** A rectangle, with `top` less than `bottom`. */
export interface Bounds {
  readonly left: number;
  readonly right: number;
  readonly top: number;
  readonly bottom: number;
}

export function escapeXml(value: string): string {
  return value.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function round(value: number): number {
  return Math.round(value * 10) / 10;
}

type Attributes = Readonly<Record<string, string | number | undefined>>;

export function element(name: string, attributes: Attributes, content: string = ""): string {
  let pairs = "";
  for (const key in attributes) {
    const value = attributes[key];
    if (value !== undefined) pairs += ` ${key}="${typeof value === "number" ? round(value) : escapeXml(value)}"`;
  }
  return `<${name}${pairs}${content ? `>${content}</${name}>` : "/>"}`;
}

interface TextStyle {
  readonly anchor?: "start" | "end";
  readonly size?: number;
  readonly bold?: boolean;
  readonly fill?: string;
}

/** One line of text, centred on `y`. */
export function text(x: number, y: number, content: string, { anchor, size, bold, fill }: TextStyle = {}): string {
  const style = { "text-anchor": anchor, "font-size": size, "font-weight": bold ? 600 : undefined, fill };
  return element("text", { x, y: y + (size ?? 12) * 0.33, ...style }, escapeXml(content));
}

/** Lines of text, `leading` apart and together centred on `y`. */
export function textLines(x: number, y: number, lines: readonly string[], leading: number, style: TextStyle): string[] {
  return lines.map((content, at) => text(x, y + (at - (lines.length - 1) / 2) * leading, content, style));
}

export function line(x1: number, y1: number, x2: number, y2: number, stroke: string, width: number = 1, dash?: string): string {
  return element("line", { x1, y1, x2, y2, stroke, "stroke-width": width, "stroke-dasharray": dash });
}

export function dot(x: number, y: number, color: string, open: boolean): string {
  return element("circle", { cx: x, cy: y, r: 3.2, fill: open ? "#fff" : color, stroke: color, "stroke-width": 1.2 });
}
