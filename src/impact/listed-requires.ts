import { memoize } from '../base/collections.ts';
import type { Edge } from '../code/graph/edges.ts';
import type { Incoming } from '../code/links.ts';
import { loadSources } from '../code/sources.ts';
import { readTexts } from '../code/texts.ts';
import { isProduct } from '../plugins/file-roles.ts';
import { dialectOf } from '../plugins/languages/all.ts';
import type { Project } from '../project/project.ts';

const FINDS_CLASSES = /\b(const_get|constantize|descendants|subclasses|inherited|each_object)\b/;
const REGISTERS =
  /^\s*(\S+\.)?(register|add|use|include|prepend|extend)\w*[ (].*\bself\b|^[A-Z][\w:]*\.\w+/m;

/**
 * A gem's main file requires every other, and uses few of them. Tells such a `require`, where the
 * users of the required file name its constants and so have edges of their own.
 */
export async function loadListedRequireTest(
  project: Project,
  incoming: Incoming,
  paths: Iterable<string>,
): Promise<(edge: Edge) => boolean> {
  if (![...paths].some(isRuby)) return () => false;
  const texts = await readTexts(
    project,
    [...project.snapshot.entries.keys()].filter((path) => isRuby(path) && isProduct(path)),
  );
  const { factsOf } = await loadSources(project);
  const namesConstant = ({ from, to }: Edge): boolean => {
    const { uses = [], declares = [] } = factsOf(from)?.names ?? {};
    const said = [...uses, ...declares.flatMap(({ bases = [] }) => bases)].flatMap(({ name }) =>
      name.split('::'),
    );
    return (factsOf(to)?.names?.declares ?? []).some(
      ({ name, role }) => role !== 'hollow' && said.includes(name.split('::').at(-1) ?? ''),
    );
  };
  const findsClasses = [...texts.values()].some((text) => FINDS_CLASSES.test(text));
  const hasKnownUsers = memoize((path: string) => {
    const text = texts.get(path);
    if (text === undefined || REGISTERS.test(text)) return false;
    return incoming
      .edgesInto(path)
      .some((edge) => namesConstant(edge) && (isProduct(edge.from) || !findsClasses));
  });
  return (edge) =>
    isRuby(edge.from) &&
    isProduct(edge.from) &&
    !edge.implied &&
    !namesConstant(edge) &&
    hasKnownUsers(edge.to);
}

function isRuby(path: string): boolean {
  return dialectOf(path) === 'ruby';
}
