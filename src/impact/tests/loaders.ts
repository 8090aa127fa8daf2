import type { Edge } from '../../code/graph/edges.ts';
import { reachOf } from '../../code/graph/importers.ts';
import { EFFECTS } from '../../plugins/languages/symbols.ts';
import type { Reach } from '../reach.ts';
import { spread } from '../spread.ts';
import type { Step } from '../step.ts';
import { WHOLE_FILE } from '../step.ts';

/** The files themselves, and all that load one of them, whether they use any of it or not. */
export function loadersOf(
  { incoming }: Reach,
  paths: Iterable<string>,
  counts: (edge: Edge) => boolean = () => true,
): Set<string> {
  const loading = (path: string): string[] =>
    incoming
      .edgesInto(path)
      .flatMap((edge) => (edge.kind !== 'type' && counts(edge) ? edge.from : []));
  return reachOf(loading, paths);
}

/**
 * The files that now load differently: their top level changed, calls what changed, or imports what
 * is gone.
 */
export function changedOnLoad(reach: Reach): string[] {
  const running = reach.steps.filter(({ wave }) => wave === 'runtime');
  const isEdit = ({ hops, previous, name, kind }: Step): boolean =>
    hops === 0 && !previous && (name === EFFECTS || (kind === 'export' && name === WHOLE_FILE));
  const callsEdit = ({ runsOnLoad, hops }: Step): boolean => runsOnLoad === true && hops === 1;
  return [
    ...running.filter((step) => isEdit(step) || callsEdit(step)).map(({ path }) => path),
    ...reach.lost.flatMap(({ from, kind }) => (kind === 'load' ? from : [])),
    ...importersOfRemovedNames(reach),
  ];
}

/** Those whose top level may get to the change by any number of calls. */
export function mayRunOnLoad({ steps, incoming, isOnlyListed }: Reach): string[] {
  const mayRun = ({ runsOnLoad, name, path }: Step): boolean =>
    runsOnLoad || name === EFFECTS || incoming.edgesInto(path).some(isOnlyListed);
  return steps.filter((step) => step.wave === 'runtime' && mayRun(step)).map(({ path }) => path);
}

function importersOfRemovedNames({ files, links }: Reach): string[] {
  const removed = files.flatMap(({ path, edits = [] }) =>
    edits
      .filter(({ kind, isGone, name }) => kind === 'export' && isGone && name !== WHOLE_FILE)
      .map(({ name, line }) => ({ path, kind: 'export', name, line, wave: 'runtime' }) as const),
  );
  const offers = spread(links, removed, ({ kind }) => kind === 'export').filter(
    ({ kind }) => kind === 'export',
  );
  return offers.flatMap(({ path, name }) =>
    links
      .importersOf(path)
      .filter(({ kind, names }) => kind === 'load' && names.includes(name))
      .map(({ from }) => from),
  );
}
