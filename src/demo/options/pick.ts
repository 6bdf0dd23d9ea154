import type { OptionName, Options } from "../../options.js";

export const pickOptions = (options: Options, isKept: (name: OptionName) => boolean): Options =>
  Object.fromEntries(Object.entries(options).filter(([name]) => isKept(name as OptionName)));
