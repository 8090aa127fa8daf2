import { groupBy, once } from '../../../base/collections.ts';
import { folderOf, isInside, joinPath } from '../../../base/paths.ts';
import { autoloadOf } from '../../ecosystems/composer.ts';
import { isNamedAsTest } from '../../file-roles.ts';
import { likeliest } from '../lookup.ts';
import type { Reference } from '../name-facts.ts';
import type { Declaration, NameResolver, Program, Tie } from '../names.ts';
import { qualified } from '../names.ts';

/** A name leads to the file that declares it. Among several, Composer's autoloader decides. */
export function phpNameResolver({ files, declarations, settings }: Program): NameResolver {
  const byLowerCase = groupBy([...declarations.values()].flat(), ({ name }) => name.toLowerCase());
  const packages = once(() =>
    [...settings].map(([path, text]) => ({ folder: folderOf(path), ...autoloadOf(text) })),
  );

  function isAutoloaded({ name, path }: Declaration): boolean {
    return packages().some(({ folder, roots }) =>
      roots.some(({ prefix, root }) => {
        const below = name.slice(prefix.length).replaceAll('\\', '/');
        return name.startsWith(prefix) && path === joinPath(folder, `${root}/${below}.php`);
      }),
    );
  }

  function resolve(from: string, { name, scope = '' }: Reference): Declaration[] {
    const namesakes =
      byLowerCase.get(qualified('\\', scope, name).toLowerCase()) ??
      byLowerCase.get(name.toLowerCase()) ??
      [];
    if (namesakes.length < 2) return namesakes;
    const loaded = namesakes.filter((each) => each.path === from || isAutoloaded(each));
    return likeliest(from, loaded.length > 0 ? loaded : namesakes);
  }

  /** A file that Composer always loads, and that declares nothing, is there for its effects. */
  function ties(): Tie[] {
    const tests = [...files.keys()].filter(isNamedAsTest);
    return packages().flatMap(({ folder, always }) =>
      always
        .map((path) => joinPath(folder, path))
        .filter((path) => files.get(path)?.declares.length === 0)
        .flatMap((to) =>
          tests
            .filter((test) => isInside(folder, test))
            .map((from) => ({ from, to, line: 1, name: 'autoload' })),
        ),
    );
  }
  return { resolve, ties };
}
