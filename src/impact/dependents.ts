import { compareText, groupBy, sortedUnique } from '../base/collections.ts';
import type { Wave } from '../change/edits.ts';
import { EFFECTS } from '../plugins/languages/symbols.ts';
import type { Step } from './step.ts';
import { WHOLE_FILE } from './step.ts';

export interface ChainLink {
  path: string;
  line: number;
  /** Absent where the whole file counts. */
  symbol?: string;
}

export interface Dependent {
  path: string;
  /** The line that uses what changed. */
  line: number;
  /** 1 for a direct user. A file that merely passes a name on does not count. */
  distance: number;
  /** `type` where only what it is compiled against changed. */
  reach: Wave;
  /** The declarations in it that are reached. */
  symbols: string[];
  /** From this file back to the change. A long one has its middle left out. */
  chain: ChainLink[];
  /** Set where it only exports again what changed. */
  passesOn?: true;
  /** Why all of its exports count as reached. */
  wholeFile?: string;
}

const LONGEST_CHAIN = 12;

export function symbolName(name: string): string | undefined {
  return name === EFFECTS || name === WHOLE_FILE ? undefined : name.replace(/^exports\./, '');
}

/** Nearest first. `steps` are in the order in which they were reached. */
export function dependentsOf(
  steps: readonly Step[],
  whyOpaque: (path: string) => string | undefined,
): Dependent[] {
  const origins = new Map<Step, Step>();
  const dependents = [...groupBy(steps, ({ path }) => path)].map(
    ([path, own]): Dependent & { hops: number } => {
      const uses = own.filter(({ kind }) => kind === 'declaration');
      const first = uses.find(({ wave }) => wave === 'runtime') ?? uses[0] ?? own[0];
      const hasEffects = uses.some(({ name, isEnd }) => name === EFFECTS && !isEnd);
      return {
        path,
        line: first.line,
        distance: first.distance + Number(uses.length === 0),
        reach: first.wave,
        symbols: sortedUnique(uses.flatMap(({ name }) => symbolName(name) ?? [])),
        chain: chainOf(first, origins),
        ...(uses.length === 0 && { passesOn: true }),
        ...(hasEffects && { wholeFile: whyOpaque(path) ?? 'it uses the change as it loads' }),
        hops: first.hops,
      };
    },
  );
  return dependents
    .sort((a, b) => a.distance - b.distance || a.hops - b.hops || compareText(a.path, b.path))
    .map(({ hops: _, ...dependent }) => dependent);
}

function chainOf(last: Step, origins: Map<Step, Step>): ChainLink[] {
  const steps: Step[] = [];
  let step: Step | undefined = last;
  for (; step && steps.length < LONGEST_CHAIN - 1; step = step.previous) {
    // A file's export of its own declaration adds nothing to that declaration.
    if (step.kind === 'declaration' || step.previous?.path !== step.path) steps.push(step);
  }
  if (step) steps.push(originOf(step, origins));
  return steps.map(({ path, line, name }) => {
    const symbol = symbolName(name);
    return { path, line, ...(symbol !== undefined && { symbol }) };
  });
}

/** Remembers its answers, so that many long chains cost no more than one. */
function originOf(from: Step, origins: Map<Step, Step>): Step {
  const walked: Step[] = [];
  let step = from;
  for (; step.previous && !origins.has(step); step = step.previous) walked.push(step);
  const origin = origins.get(step) ?? step;
  for (const passed of walked) origins.set(passed, origin);
  return origin;
}
