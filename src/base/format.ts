// Numbers and tables, as people read them.

/** "1 tile", "1,200 tiles". */
export function counted(count: number, noun: string): string {
  // Not toLocaleString, which takes 20 ms to load its tables.
  return `${String(count).replace(/\B(?=(\d{3})+$)/g, ",")} ${noun}${count === 1 ? "" : "s"}`;
}

/** "a, b, ..." when there are more than `most`. */
export function firstFew(names: string[], most: number): string {
  return names.slice(0, most).join(", ") + (names.length > most ? ", ..." : "");
}

/** Quotes an argument of a command that is printed to be pasted into a shell. */
export function shellQuote(text: string): string {
  return /^[\w./:@][\w./:@%+=,#-]*$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

/** In powers of a thousand: "1.5 MB". */
export function formatSize(bytes: number): string {
  const units = ["kB", "MB", "GB", "TB"];
  const power = Math.min(Math.floor(Math.log10(bytes) / 3), units.length);
  return power >= 1 ? `${Number((bytes / 1000 ** power).toFixed(1))} ${units[power - 1]}` : `${bytes} bytes`;
}

/** A table's lines: the first `left` columns to the left, and the others to the right. */
export function alignColumns(rows: string[][], left = 1): string[] {
  const widths = rows[0].map((_, i) => rows.reduce((widest, row) => Math.max(widest, row[i].length), 0));
  const pad = (cell: string, i: number) => (i < left ? cell.padEnd(widths[i]) : cell.padStart(widths[i]));
  return rows.map((row) => row.map(pad).join("  ").trimEnd());
}

/** In double quotes, with its own doubled: a name in SQL, a text in WKT, or a cell in CSV. */
export const doubleQuote = (text: string): string => `"${text.replaceAll('"', '""')}"`;

/** Bounds in degrees, to about a metre. */
export const formatBounds = (bounds: readonly number[]): string => bounds.map((edge) => +edge.toFixed(5)).join(", ");
