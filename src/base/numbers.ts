export const sumOf = (values: number[]): number => values.reduce((sum, value) => sum + value, 0);

/** `low` wins where the bounds cross. */
export const clamp = (value: number, low: number, high: number): number => Math.max(low, Math.min(high, value));

/** Rounded to so many significant digits. Unlike `toPrecision`'s text, it prints with no trailing zeros. */
export const significant = (value: number, digits: number): number => Number(value.toPrecision(digits));

/** NaN for blank text too, which `Number` takes for 0. */
export const parseNumber = (text: string): number => (text.trim() ? Number(text) : Number.NaN);
