import type { Wave } from '../change/edits.ts';
import type { Consumer, Links } from '../code/links.ts';
import type { Use } from '../plugins/languages/symbols.ts';

/** Stands for every export of a file, and for loading it. */
export const WHOLE_FILE = '*';

/** One place that a change has reached. */
export interface Step {
  path: string;
  kind: Consumer['kind'];
  name: string;
  /**
   * Where the name is a whole module or a plain object: the one name within it that was reached.
   */
  member?: string | undefined;
  /** Where the name is a class: the one method that was reached. */
  method?: string | undefined;
  /** Set where it calls the previous step as its file loads. */
  runsOnLoad?: boolean;
  wave: Wave;
  /** The line of the use that led here, or of the change itself. */
  line: number;
  /** How many files lie on the way. One that merely passes a name on does not count. */
  distance: number;
  /** How many declarations lie on the way. */
  hops: number;
  /**
   * Set where the change ends: a type that is used inside a function does not alter that function's
   * own.
   */
  isEnd?: boolean;
  previous?: Step;
  /** Every step that leads here, the first of them being `previous`. */
  sources: Step[];
}

export type Seed = Pick<Step, 'path' | 'kind' | 'name' | 'wave' | 'line'> &
  Partial<Pick<Step, 'member' | 'method' | 'distance' | 'hops' | 'isEnd' | 'previous'>>;

/** The uses by which `step` follows from one of its sources. */
export function usesBetween(step: Step, source: Step, links: Links): Use[] {
  const takesSource = ({ name }: Use): boolean =>
    source.name === WHOLE_FILE ||
    source.name === 'default' ||
    [source.name, '*', 'default'].includes(name);
  const isImported = source.kind === 'export';
  if (!isImported && (source.path !== step.path || source.method !== undefined)) return [];
  const consumers = isImported
    ? links
        .importersOf(source.path)
        .flatMap((edge) => (edge.from === step.path ? links.usersOf(edge) : []))
    : links.localUsers(step.path, source.name);
  return consumers
    .filter(
      ({ kind, name, use }) =>
        kind === 'declaration' &&
        name === step.name &&
        !use.asType &&
        (!isImported || takesSource(use)),
    )
    .map(({ use }) => use);
}
