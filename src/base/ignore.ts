/** For a failure that is handled elsewhere, or that has no listener left. */
export function ignore(): void {}
