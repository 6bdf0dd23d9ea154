// Numbers and tables, as people read them.

/** "1 tile", "1,200 tiles". */
export function counted(count: number, noun: string): string {
  // Intl takes milliseconds to start, which a small count need not pay.
  return `${count < 1000 ? count : count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

/** A table's lines: the first column to the left, and the others to the right. */
export function alignColumns(rows: string[][]): string[] {
  const widths = rows[0].map((_, i) => rows.reduce((widest, row) => Math.max(widest, row[i].length), 0));
  return rows.map((row) => row.map((cell, i) => (i ? cell.padStart(widths[i]) : cell.padEnd(widths[i]))).join("  "));
}
