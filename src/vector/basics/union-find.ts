/** The root of a member's set, in a forest where each member names its parent. Shortens the path as it goes. */
export function rootOf(parents: Int32Array, member: number): number {
  let at = member;
  while (parents[at] !== at) {
    parents[at] = parents[parents[at]];
    at = parents[at];
  }
  return at;
}
