import { type Comment, type Node, type Program, parseSync, rawTransferSupported } from 'oxc-parser';
import { loadOnNeed } from '../../../base/load.ts';
import { isFromMachine } from '../../../base/machine-failure.ts';

export type Syntax = 'js' | 'ts' | 'tsx' | 'dts';

export interface Parsed {
  program: Program;
  comments: Comment[];
}

export interface ParseFailure {
  offset: number;
  message: string;
}

/**
 * A direct transfer of the tree is three times as fast, but reserves gigabytes of address space,
 * which sets off a full garbage collection. So it starts only once this much text has been parsed
 * without it.
 */
const RAW_TRANSFER_FROM = 40_000;
let parsedLength = 0;
let mayTransferRaw = rawTransferSupported();

/**
 * Tolerates what old and loose code contains. JavaScript may hold JSX, and Flow types with or
 * without a pragma.
 */
export function parse(text: string, syntax: Syntax): Parsed | ParseFailure {
  const result = parseWithOxc(text, syntax);
  return 'program' in result || syntax !== 'js' ? result : (parseFlow(text) ?? result);
}

export function parseWithOxc(text: string, syntax: Syntax): Parsed | ParseFailure {
  const options = {
    lang: syntax === 'js' ? 'jsx' : syntax,
    sourceType: 'unambiguous',
    preserveParens: false,
  } as const;
  parsedLength += text.length;
  const rawTransfer = mayTransferRaw && parsedLength > RAW_TRANSFER_FROM;
  let result: ReturnType<typeof parseSync>;
  try {
    result = parseSync('source', text, { ...options, rawTransfer });
  } catch (error) {
    if (!rawTransfer || error instanceof RangeError) throw error;
    mayTransferRaw = false;
    result = parseSync('source', text, options);
  }
  // After an error that it can get past, oxc still gives the whole tree. After any other it gives
  // an empty one.
  const fatal = result.program.body.length === 0 ? result.errors.at(-1) : undefined;
  return fatal ? { offset: fatal.labels[0]?.start ?? 0, message: fatal.message } : result;
}

type Ranged = { range: [number, number]; start?: number; end?: number };
type Hermes = {
  parse(text: string, options: object): Program & { comments: (Comment & Ranged)[] };
  SimpleTraverser: {
    traverse(root: Node, visitor: { enter(node: Ranged): void; leave(): void }): void;
  };
};

function parseFlow(text: string): Parsed | undefined {
  const hermes = loadOnNeed<Hermes>('hermes-parser');
  const addOffsets = (node: Ranged): void => {
    [node.start, node.end] = node.range;
  };
  try {
    const program = hermes.parse(text, { flow: 'all', allowReturnOutsideFunction: true });
    hermes.SimpleTraverser.traverse(program, { enter: addOffsets, leave() {} });
    program.comments.forEach(addOffsets);
    return { program, comments: program.comments };
  } catch (error) {
    if (isFromMachine(error)) throw error;
    return undefined;
  }
}
