import { groupBy } from '../../base/collections.ts';
import { childOf, folderOf, isInside, nameOf, stemOf } from '../../base/paths.ts';
import type { Group } from './cycles.ts';
import { findGroups } from './cycles.ts';
import type { Edge } from './edges.ts';
import { isWithinUnit } from './file-cycles.ts';

/** Commands, widgets or plugins: one file imports them all, and each leads back to it. */
export interface Registry {
  /** The registering file. */
  through: string;
  /** Where the registered files are, as a pattern of the config. */
  pattern: string;
  registered: string[];
}

const FEWEST_SIBLINGS = 3;
/** Such a file stands for its folder, so its siblings are those of the folders beside it. */
const FOLDER_STEMS = ['__init__', 'index'];

/** Largest first. The files in `newcomers` are no evidence of one. */
export function registriesIn(group: Group<Edge>, newcomers: readonly string[] = []): Registry[] {
  const links = group.links.filter((edge) => !isWithinUnit(edge) && edge.from !== edge.to);
  const importers = groupBy(links, ({ to }) => to);
  const alike = groupBy(links, ({ from, to }) => `${from}\0${patternFor(to)}`);
  const registries = [...alike.values()].flatMap((edges): Registry[] => {
    const [{ from: through, to: first }] = edges;
    const pattern = patternFor(first);
    const siblings = new Set(edges.map(({ to }) => to));
    // A file that other members import is a part of the machinery, and no plugin.
    const candidates = [...siblings].filter((path) =>
      importers
        .get(path)
        ?.every(({ from }) => from === through || siblings.has(from) || isPartOf(path, from)),
    );
    if (pattern === '' || candidates.length < FEWEST_SIBLINGS) return [];
    const entangled = inLoopsWithout(through, group);
    const registered = candidates.filter(
      (path) => !entangled.has(path) && !newcomers.includes(path),
    );
    return registered.length < FEWEST_SIBLINGS ? [] : [{ through, pattern, registered }];
  });
  return registries.sort((a, b) => b.registered.length - a.registered.length);
}

/** The members that lie on a loop which does not pass this file. */
export function inLoopsWithout(path: string, { links }: Group<Edge>): Set<string> {
  const others = links.filter(({ from, to }) => from !== path && to !== path);
  return new Set(findGroups(others).flatMap(({ members }) => members));
}

function isPartOf(whole: string, path: string): boolean {
  return FOLDER_STEMS.includes(stemOf(whole)) && isInside(folderOf(whole), path);
}

/** Empty at the root, where it would stand for the whole repository. */
export function patternFor(path: string): string {
  const literal = (folder: string): string => folder.replace(/[[\](){}]/g, '\\$&');
  const folder = folderOf(path);
  if (folder === '' || !FOLDER_STEMS.includes(stemOf(path))) return literal(folder);
  return childOf(literal(folderOf(folder)), `*/${nameOf(path)}`);
}
