import { memoize } from '../../base/collections.ts';
import { namedAs } from '../../change/blind-spots.ts';
import {
  findUnlinkedUses,
  isTagLibrary,
  type UnlinkedUse,
} from '../../code/blind-spots/unlinked-uses.ts';
import { isTemplate } from '../../plugins/formats/template-files.ts';
import { dialectOf, followsNames } from '../../plugins/languages/all.ts';
import type { Project } from '../../project/project.ts';
import type { Reach } from '../reach.ts';
import { type Step, WHOLE_FILE } from '../step.ts';

/** Of the exports that changed or went, and of those at the loose ends that the change reaches. */
export async function unlinkedUsesOfChange(
  head: Project,
  { files, steps, links, incoming }: Reach,
  looseEnds: readonly string[],
): Promise<UnlinkedUse[]> {
  const formerly = new Map(files.map(({ path, before }) => [path, before?.symbols]));
  const ownExportsOf = memoize((path: string) =>
    [formerly.get(path), links.symbolsOf(path)]
      .flatMap((symbols) => symbols?.exports ?? [])
      .flatMap(({ name, target }) => (target.specifier ? [] : name)),
  );
  const searched = new Set([...formerly.keys(), ...looseEnds].filter(followsNames));
  // All tags of a library share the object that registers them, and that changes none of them.
  const isOnlyNeighbour = (path: string, name: string): boolean =>
    isTagLibrary(path) &&
    links.symbolsOf(path)?.declarations.some((item) => item.name === name && item.isHandedOver) ===
      true &&
    steps.every(
      (step) =>
        step.path !== path ||
        step.kind !== 'declaration' ||
        step.name !== name ||
        (step.previous !== undefined && step.sources.every((source) => isRegistry(source, name))),
    );
  const isRegistry = ({ path, name }: Step, tag: string): boolean =>
    links.localUsers(path, tag).some((user) => user.kind === 'declaration' && user.name === name);
  const names = steps
    .filter(({ path, kind }) => kind === 'export' && searched.has(path))
    .flatMap(({ path, name }) =>
      ownExportsOf(path)
        .filter((own) => (name === own || name === WHOLE_FILE) && !isOnlyNeighbour(path, own))
        .flatMap((own) => namedAs(path, own)),
    );
  const distinct = new Map(names.map((named) => [`${named.path}\0${named.name}`, named]));
  const importersOf = memoize(
    (to: string) => new Set(incoming.edgesInto(to).map(({ from }) => from)),
  );
  const uses = await findUnlinkedUses(head, [...distinct.values()], (from, to) =>
    importersOf(to).has(from),
  );
  // Python hands a template its values in code that is followed. Only a lost name can be news
  // there.
  const isHandedIn = ({ from, path, name }: UnlinkedUse): boolean =>
    isTemplate(from) &&
    dialectOf(path) === 'python' &&
    !isTagLibrary(path) &&
    links.symbolsOf(path)?.exports.some((item) => item.name === name) === true;
  return uses.filter((use) => !isHandedIn(use));
}
