import type { Class } from "../model/model.js";

export type Rgb = [red: number, green: number, blue: number];

/** Bright hues that differ from each other, and from the greens and browns of most imagery. */
const PALETTE = ["19d3f3", "ffd21f", "ff4f9a", "7cf03d", "ff7f1e", "a678ff", "3d7bff", "ff3b30", "1fe0a8", "f5b8ff"];
const GOLDEN_ANGLE = 137.508;

export function fromHex(hex: string): Rgb {
  const value = Number.parseInt(hex.replace("#", ""), 16);
  return [value >> 16, (value >> 8) & 255, value & 255];
}

function fromHue(degrees: number): Rgb {
  const channel = (shift: number) => Math.round(155 + 100 * Math.cos(((degrees - shift) * Math.PI) / 180));
  return [channel(0), channel(120), channel(240)];
}

/** A class's own colour, else one derived from its value, so that it is the same in every run and file. */
export function getClassColour({ value, name, colour, nodata }: Class): Rgb {
  if (colour && /^[0-9a-f]{6}$/i.test(colour)) return fromHex(colour);
  if (nodata || name.toLowerCase() === "background") return [0, 0, 0];
  return PALETTE[value] ? fromHex(PALETTE[value]) : fromHue(value * GOLDEN_ANGLE);
}

export function formatColour(colour: Rgb): string {
  return colour.map((channel) => channel.toString(16).padStart(2, "0")).join("");
}
