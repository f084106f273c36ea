// There is no browser to measure text when a chart is drawn, so labels are laid out from the font's own widths.

/** The advance widths of Source Sans 3 Regular from space to tilde, in hundredths of an em, rounded up. */
const ADVANCES = [
  20, 29, 43, 50, 50, 83, 61, 25, 31, 31, 42, 50, 25, 32, 25, 35, 50, 50, 50, 50, 50, 50, 50, 50, 50, 50, 25, 25, 50, 50, 50, 43,
  85, 55, 59, 58, 62, 53, 50, 62, 66, 27, 48, 58, 49, 73, 65, 67, 57, 67, 57, 54, 54, 65, 52, 79, 52, 48, 54, 31, 35, 31, 50, 50,
  55, 51, 56, 46, 56, 50, 30, 51, 55, 25, 25, 50, 26, 83, 55, 55, 56, 56, 35, 42, 34, 55, 47, 72, 45, 47, 43, 31, 25, 31, 50,
];

/** Enough for the semibold weight, and for a screen's rounding of each letter. */
const SLACK = 1.06;

export function textWidth(content: string, size: number = 12): number {
  let hundredths = 0;
  for (const character of content.normalize("NFD").replace(/\p{M}/gu, "")) {
    const code = character.codePointAt(0)!;
    hundredths += ADVANCES[code - 32] ?? (code < 0x2e80 ? 66 : 110);
  }
  return (hundredths / 100) * size * SLACK;
}

export function widest(labels: readonly string[], size: number = 12): number {
  return labels.reduce((most, label) => Math.max(most, textWidth(label, size)), 0);
}

/** Cuts from the middle, since long names often differ only at the end. The table behind the chart has them whole. */
export function shorten(content: string, width: number, size: number = 12): string {
  if (textWidth(content, size) <= width) return content;
  const letters = [...content.normalize("NFC")];
  for (let kept = Math.min(letters.length - 1, Math.ceil(width / 2)); kept > 2; kept--) {
    const tail = Math.floor(kept / 3);
    const cut = `${letters.slice(0, kept - tail).join("")}…${letters.slice(-tail).join("")}`;
    if (textWidth(cut, size) <= width) return cut;
  }
  return "…";
}

/** At most two lines, broken between words. */
export function wrap(content: string, width: number, size: number = 12): string[] {
  const lines: string[] = [];
  for (const word of content.split(" ")) {
    const last = lines.at(-1);
    if (last !== undefined && (lines.length === 2 || textWidth(`${last} ${word}`, size) <= width))
      lines[lines.length - 1] += ` ${word}`;
    else lines.push(word);
  }
  return lines.map((each) => shorten(each, width, size));
}

/** Moves labels along one axis, keeping their order, until they are `gap` apart and between `from` and `to`. */
export function spread(wanted: readonly number[], gap: number, from: number, to: number): number[] {
  const order = wanted.map((_, at) => at).sort((a, b) => wanted[a]! - wanted[b]!);
  const clusters: { members: number[]; start: number }[] = [];
  for (const at of order) {
    let members = [at];
    for (;;) {
      const centre = members.reduce((sum, member) => sum + wanted[member]!, 0) / members.length;
      const length = (members.length - 1) * gap;
      const start = Math.max(from, Math.min(to - length, centre - length / 2));
      const before = clusters.at(-1);
      if (!before || before.start + before.members.length * gap <= start) {
        clusters.push({ members, start });
        break;
      }
      members = [...clusters.pop()!.members, ...members];
    }
  }
  const placed = [...wanted];
  for (const { members, start } of clusters) members.forEach((member, at) => (placed[member] = start + at * gap));
  return placed;
}
