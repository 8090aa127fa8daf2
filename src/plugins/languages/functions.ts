import { groupBy } from '../../base/collections.ts';

/** One function, at any depth, as a recording knows it. */
export interface FunctionFacts {
  /** With all that it lies in, as in `Oven.heat` and `router.get(/cart)`. */
  name: string;
  /** The name, and its hash where others have that name too. */
  id: string;
  /** Of its own code, without the functions inside it. */
  hash: string;
  /** The names and properties in its own code. */
  mentions: string[];
  /** The position of the function around it. */
  parent?: number;
  line: number;
  /** The lines on which its body has anything, and those that hold nothing else. */
  lines: [first: number, last: number];
  inner: [first: number, last: number];
  /** The offsets of its start, its body and its end, where coverage gives offsets. */
  span?: [start: number, body: number, end: number];
}

export interface FileFunctions {
  /** In the order in which they start. */
  functions: FunctionFacts[];
  /** What runs as the file loads, less the statements that only declare a function. */
  topLevel: Pick<FunctionFacts, 'hash' | 'mentions'>;
  /** The hash of each declaration, with a blank for each function in it. */
  shells: Record<string, string>;
}

/** Callbacks often share a name, and a number would change when another is put before. */
export function withIds(functions: readonly Omit<FunctionFacts, 'id'>[]): FunctionFacts[] {
  const namesakes = groupBy(functions, ({ name }) => name);
  return functions.map((item) => ({
    ...item,
    id: namesakes.get(item.name)?.length === 1 ? item.name : `${item.name}#${item.hash}`,
  }));
}
