// Formats numbers and names for the page.

export function duration(seconds: number): string {
  if (seconds < 90) return `${seconds < 10 ? Math.max(seconds, 0.1).toFixed(1) : Math.round(seconds)} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

export const rounded = (value: number): string => value.toLocaleString("en", { maximumSignificantDigits: 2 });

export const pace = (tilesASecond: number): string => `${rounded(tilesASecond)} tiles/s`;

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);
