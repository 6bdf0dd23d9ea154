/** For a failure that is met elsewhere, or that nobody is left to hear of. */
export function ignore(): void {}
