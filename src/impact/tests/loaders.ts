import type { Edge } from '../../code/graph/edges.ts';
import { reachOf } from '../../code/graph/importers.ts';
import type { Links } from '../../code/links.ts';
import { EFFECTS } from '../../plugins/languages/symbols.ts';
import type { Reach } from '../reach.ts';
import { spread } from '../spread.ts';
import type { Step } from '../step.ts';
import { usesBetween, WHOLE_FILE } from '../step.ts';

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
 * The files that now load differently: their top level changed, calls or reads what changed, or
 * imports what is gone.
 */
export function changedOnLoad(reach: Reach): string[] {
  const running = reach.steps.filter(({ wave }) => wave === 'runtime');
  const isEdit = ({ hops, previous, name, kind }: Step): boolean =>
    hops === 0 && !previous && (name === EFFECTS || (kind === 'export' && name === WHOLE_FILE));
  const usesEdit = (step: Step): boolean =>
    step.hops === 1 && (step.runsOnLoad === true || readsDataOnLoad(step, reach.links));
  return [
    ...running.filter((step) => isEdit(step) || usesEdit(step)).map(({ path }) => path),
    ...reach.lost.flatMap(({ from, kind }) => (kind === 'load' ? from : [])),
    ...importersOfRemovedNames(reach),
  ];
}

/** Those whose top level may get to the change by any number of calls. */
export function mayRunOnLoad({ steps, incoming, isOnlyListed, links }: Reach): string[] {
  const mayRun = ({ runsOnLoad, name, path }: Step): boolean =>
    runsOnLoad || name === EFFECTS || incoming.edgesInto(path).some(isOnlyListed);
  return steps
    .filter((step) => step.wave === 'runtime' && (mayRun(step) || readsDataOnLoad(step, links)))
    .map(({ path }) => path);
}

/** A function that is only named on load does not run. But `Object.keys(TABLE)` can throw. */
function readsDataOnLoad(step: Step, links: Links): boolean {
  const isData = ({ kind, path, name, sources }: Step): boolean =>
    kind === 'export'
      ? sources.slice(0, 1).some(isData)
      : links.symbolsOf(path)?.declarations.find((item) => item.name === name)?.isData === true;
  return (
    step.kind === 'declaration' &&
    // A table that takes in another is left to its own users.
    !isData(step) &&
    step.sources.some(
      (source) => isData(source) && usesBetween(step, source, links).some(({ onLoad }) => onLoad),
    )
  );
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
