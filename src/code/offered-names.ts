import { memoize } from '../base/collections.ts';
import { perProject } from '../project/project.ts';
import { loadEdgeFinder } from './graph/edges.ts';
import { loadSources } from './sources.ts';

/** What can be imported from a file, with all that `export *` brings. */
export interface Offer {
  /** From each name to the file that lists it. */
  names: Map<string, string>;
  /** Set when some of it comes from a module that we cannot see into. */
  isOpen: boolean;
}

export const loadOffers = perProject(async (project): Promise<(path: string) => Offer> => {
  const [{ factsOf }, edgesOf] = await Promise.all([loadSources(project), loadEdgeFinder(project)]);
  return memoize((start: string) => {
    const offer: Offer = { names: new Map(), isOpen: false };
    const files = new Set([start]);
    for (const path of files) {
      const facts = factsOf(path);
      if (!facts || facts.problem) offer.isOpen = true;
      for (const { name, from } of facts?.exports ?? []) {
        if (name !== '*') {
          if (!offer.names.has(name) && (path === start || name !== 'default'))
            offer.names.set(name, path);
          continue;
        }
        const targets = edgesOf(path).edges.filter(
          ({ specifier }) => specifier === from?.specifier,
        );
        offer.isOpen ||= targets.length === 0;
        for (const { to } of targets) files.add(to);
      }
    }
    return offer;
  });
});
