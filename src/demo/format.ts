// Formats numbers and names for the page.

export function formatSeconds(seconds: number): string {
  if (seconds < 90) return `${seconds < 10 ? Math.max(seconds, 0.1).toFixed(1) : Math.round(seconds)} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

export const formatNumber = (value: number): string => value.toLocaleString("en", { maximumSignificantDigits: 2 });

export const formatSpeed = (tilesPerSecond: number): string => `${formatNumber(tilesPerSecond)} tiles/s`;

/** The first sentence, and the rest if there is any. */
export const splitLead = (text = ""): (string | undefined)[] => text.split(/(?<=\.) (?=[A-Z])(.*)/s);

export const capitalise = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

export const formatTask = (task: string): string => capitalise(task.replaceAll("-", " "));

export const formatCount = (count: number): string => count.toLocaleString("en");
