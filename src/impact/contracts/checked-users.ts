import type { Change } from '../../change/change.ts';
import { loadEdgeFinder } from '../../code/graph/edges.ts';
import type { Links } from '../../code/links.ts';
import { loadSources } from '../../code/sources.ts';
import { readTexts } from '../../code/texts.ts';
import { dialectOf } from '../../plugins/languages/all.ts';
import type { Target } from '../../plugins/languages/breaks.ts';
import type { Scripts } from '../../plugins/languages/javascript/checker/program.ts';
import { isScriptDialect } from '../../plugins/languages/javascript/definition.ts';
import type { Project } from '../../project/project.ts';
import { importersAround, type Place, type Search } from './candidates.ts';

/** Asks the TypeScript checker which candidates are hurt. It is not loaded where there are none. */
export async function checkScripts(
  change: Change,
  searches: readonly Search[],
  links: Links,
): Promise<Map<Target, Place[]>> {
  if (searches.length === 0) return new Map();
  const owners = searches.map(({ target }) => target.path);
  const users = searches.flatMap(({ candidates }) => candidates.map(({ path }) => path));
  const roots = new Set([...owners, ...users]);
  const moved = (await change.files()).filter(({ oldPath }) => owners.includes(oldPath ?? ''));
  const changed = [...owners, ...moved.map(({ path }) => path)];
  // In a tangled repository nearly every file is on the way, which a mere doubt is not worth.
  const isCertain = searches.some(({ target }) => target.isCertain);
  const onTheWay = isCertain ? importersAround(changed, links) : new Set(changed);
  const [before, after, { hurtLineFinder }] = await Promise.all([
    change.base().then((base) => scriptsFor(base, roots, onTheWay)),
    scriptsFor(change.head, roots, onTheWay),
    import('../../plugins/languages/javascript/checker/hurt-lines.ts'),
  ]);
  const hurtLines = hurtLineFinder(before, after);
  return new Map(
    searches.map(({ target, candidates }) => [
      target,
      candidates.flatMap(({ path, lines }) =>
        hurtLines(target, path, lines).map((line) => ({ path, line })),
      ),
    ]),
  );
}

/**
 * The roots, what they import, and the files through which a changed type can get to them. All
 * other imports stay unresolved, which makes their types fit anything.
 */
async function scriptsFor(
  project: Project,
  roots: ReadonlySet<string>,
  onTheWay: ReadonlySet<string>,
): Promise<Scripts> {
  const [edgesOf, { factsOf }] = await Promise.all([loadEdgeFinder(project), loadSources(project)]);
  const isScript = (path: string): boolean =>
    isScriptDialect(dialectOf(path)) && project.snapshot.entries.has(path);
  const paths = new Set([...roots].filter(isScript));
  for (const path of paths) {
    const passedOn = new Set(factsOf(path)?.exports.map(({ from }) => from?.specifier));
    for (const { to, specifier } of edgesOf(path).edges) {
      const isNeeded = roots.has(path) || onTheWay.has(to) || passedOn.has(specifier);
      if (isNeeded && isScript(to)) paths.add(to);
    }
  }
  return {
    texts: await readTexts(project, paths),
    // A declaration file comes after the code that it describes, and wins.
    resolve: (from, specifier) =>
      edgesOf(from).edges.findLast((edge) => edge.specifier === specifier)?.to,
  };
}
