// The words on a picture.
export const [BACKGROUND, TEXT, FAINT] = ["#14181f", "#f2f4f7", "#9aa4b2"];
export const FONTS = "Inter, Segoe UI, Helvetica Neue, Arial, Liberation Sans, DejaVu Sans, sans-serif";

/** In ems. East Asian letters and emoji are square, and accents take no room. */
const WIDTHS: [letters: RegExp, width: number][] = [
  [/\p{Mn}/u, 0],
  [/[\u2e80-\u{10ffff}MWmw@%…]/u, 1],
  [/[\p{Lu}&<>#●]/u, 0.8],
  [/[ .,:;'ijl]/, 0.35],
];

/** In ems. A generous guess, since the font is whichever the machine has. */
export function estimateWidth(text: string): number {
  return [...text].reduce((sum, letter) => sum + (WIDTHS.find(([letters]) => letters.test(letter))?.[1] ?? 0.63), 0);
}

export function shorten(text: string, most: number): string {
  const letters = [...text.slice(0, 4 * most)];
  return letters.length > most ? `${letters.slice(0, most - 1).join("")}…` : text;
}

export const formatCount = (value: number): string => value.toLocaleString("en-US");
