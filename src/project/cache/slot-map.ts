import type { Slot } from './segment.ts';

/**
 * A map of cached values, each of which is parsed when it is first reached. Keys and size cost
 * nothing.
 */
export class SlotMap<Value> implements ReadonlyMap<string, Value> {
  readonly #slots: ReadonlyMap<string, Slot<Value>>;

  constructor(slots: ReadonlyMap<string, Slot<Value>>) {
    this.#slots = slots;
  }

  get size(): number {
    return this.#slots.size;
  }

  has(key: string): boolean {
    return this.#slots.has(key);
  }

  get(key: string): Value | undefined {
    return this.#slots.get(key)?.value;
  }

  keys(): MapIterator<string> {
    return this.#slots.keys();
  }

  *values(): MapIterator<Value> {
    for (const slot of this.#slots.values()) yield slot.value;
  }

  *entries(): MapIterator<[string, Value]> {
    for (const [key, slot] of this.#slots) yield [key, slot.value];
  }

  forEach(visit: (value: Value, key: string, map: this) => void): void {
    for (const [key, value] of this) visit(value, key, this);
  }

  [Symbol.iterator](): MapIterator<[string, Value]> {
    return this.entries();
  }
}
