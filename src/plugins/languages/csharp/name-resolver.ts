import { groupBy, memoize } from '../../../base/collections.ts';
import { declaredAlong, likeliest } from '../lookup.ts';
import type { Opening, Reference } from '../name-facts.ts';
import type { Declaration, NameResolver, Program } from '../names.ts';
import { qualified } from '../names.ts';
import { projectsIn } from './projects.ts';
import { CALLED, GLOBAL } from './spelling.ts';

/** `A.B` gives `A.B`, `A` and the global namespace. */
function scopesUpFrom(scope: string): string[] {
  const parts = scope === '' ? [] : scope.split('.');
  return [...parts.map((_, at) => parts.slice(0, parts.length - at).join('.')), ''];
}

/** A name is looked for in the types and namespaces around it, then behind the usings. */
export function csharpNameResolver(program: Program): NameResolver {
  const { files, declarations } = program;
  const projects = projectsIn(program.settings);
  const filesByProject = groupBy(files, ([path]) => projects.ownerOf(path));
  const globalUsings = memoize((project: string | undefined): Opening[] => [
    ...(project === undefined ? [] : projects.usingsOf(project)),
    ...(filesByProject.get(project) ?? []).flatMap(([, { opens }]) =>
      opens.filter(({ isShared }) => isShared),
    ),
  ]);
  const usingsOf = memoize((path: string) => [
    ...(files.get(path)?.opens ?? []),
    ...globalUsings(projects.ownerOf(path)),
  ]);

  function resolve(from: string, { name, scope = '' }: Reference): Declaration[] {
    const isVisible = ({ path }: Declaration): boolean => projects.sees(from, path);
    const around = scopesUpFrom(scope);
    const within = (outer: string, inner: string): Declaration[] =>
      declaredAlong(program, '.', outer, inner).filter(isVisible);
    const outwards = (inner: string): Declaration[] =>
      inner.startsWith(GLOBAL)
        ? within('', inner.slice(GLOBAL.length))
        : (around.map((outer) => within(outer, inner)).find((found) => found.length > 0) ?? []);
    // A using inside a namespace may be relative to that.
    const opened = (): string[] =>
      usingsOf(from)
        .filter(({ as }) => as === undefined)
        .flatMap(({ path }) =>
          around.map((outer) => qualified('.', outer, path.replace(GLOBAL, ''))),
        );

    if (name.startsWith(CALLED)) {
      if (!extensions.has(name)) return [];
      return [...around, ...opened()]
        .flatMap((outer) => declarations.get(outer + name) ?? [])
        .filter(isVisible);
    }
    const [first = '', ...rest] = name.split('.');
    const alias = usingsOf(from).find(({ as }) => as === first);
    if (alias) return chosen(from, outwards([alias.path, ...rest].join('.')));
    if (!name.startsWith(GLOBAL) && !knownParts.has(first)) return [];
    const near = outwards(name);
    if (near.length > 0) return chosen(from, near);
    // A using opens the types of a namespace, and not the namespaces below it.
    const holders = opened().filter((outer) => declarations.has(`${outer}.${first}`));
    return chosen(
      from,
      [...new Set(holders)].flatMap((outer) => within(outer, name)),
    );
  }

  /** Within one project, namesakes are the parts of one type, or its variants under `#if`. */
  function chosen(from: string, namesakes: Declaration[]): Declaration[] {
    const owners = new Set(likeliest(from, namesakes).map(({ path }) => projects.ownerOf(path)));
    return namesakes.filter(({ path }) => owners.has(projects.ownerOf(path)));
  }

  // Most mentions are of locals and of libraries, and these two turn them away at once.
  const fullNames = [...declarations.keys()];
  const knownParts = new Set(fullNames.flatMap((name) => name.split('.')));
  const extensions = new Set(
    fullNames
      .filter((name) => name.includes(CALLED))
      .map((name) => name.slice(name.indexOf(CALLED))),
  );
  return { resolve };
}
