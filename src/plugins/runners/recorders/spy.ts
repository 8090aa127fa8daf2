/**
 * Tells `note` of each call of these functions, whose arguments it may change. A proxy keeps the
 * properties that `promisify` needs.
 */
export function spyOn(
  owner: object,
  names: readonly string[],
  note: (given: unknown[]) => void,
): void {
  const functions = owner as Record<string, unknown>;
  for (const name of names) {
    const original = functions[name];
    if (typeof original !== 'function') continue;
    functions[name] = new Proxy(original, {
      apply(target, receiver, given) {
        note(given);
        return Reflect.apply(target, receiver, given);
      },
      construct(target, given, derived) {
        note(given);
        return Reflect.construct(target, given, derived);
      },
    });
  }
}
