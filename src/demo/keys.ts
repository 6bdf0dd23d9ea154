const numbers = new WeakMap<File, number>();
let count = 0;

/** Equal for equal settings and the very same files. It tells whether what is open can be kept. */
export function toStateKey(...parts: unknown[]): string {
  return JSON.stringify(parts, (_, value) => {
    if (!(value instanceof File)) return value;
    if (!numbers.has(value)) numbers.set(value, ++count);
    return { file: numbers.get(value) };
  });
}
