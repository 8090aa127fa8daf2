import { childOf, folderOf, isInside, joinPath, nameOf } from '../../../base/paths.ts';
import { isNamedAsTest } from '../../file-roles.ts';
import type { Program, Tie } from '../names.ts';

const HELPERS = ['spec_helper.rb', 'rails_helper.rb', 'test_helper.rb'];
const LOADED_BY_GLOB = ['support', 'factories'];

function requiredBy(options: string): string[] {
  const words = options.split(/[\s=]+/);
  return words.filter((_, at) => words[at - 1] === '--require' || words[at - 1] === '-r');
}

/** What runs before tests although they do not require it. */
export function specHelperTies({ files, settings }: Program): Tie[] {
  const paths = [...files.keys()];
  const ofOptions = [...settings].flatMap(([config, options]) => {
    const folder = folderOf(config);
    const specs = paths.filter((path) => isInside(folder, path) && path.endsWith('_spec.rb'));
    return requiredBy(options).flatMap((name) => {
      const file = name.endsWith('.rb') ? name : `${name}.rb`;
      const to = ['spec', 'lib', '.']
        .map((root) => joinPath(folder, `${root}/${file}`))
        .find((path) => files.has(path));
      return to ? specs.map((from) => ({ from, to, line: 1, name })) : [];
    });
  });
  const ofHelpers = paths
    .filter((path) => HELPERS.includes(nameOf(path)))
    .flatMap((from) =>
      LOADED_BY_GLOB.flatMap((name) =>
        paths
          .filter((path) => isInside(childOf(folderOf(from), name), path) && !isNamedAsTest(path))
          .map((to) => ({ from, to, line: 1, name })),
      ),
    );
  return [...ofOptions, ...ofHelpers];
}
