import { firstOf, stringsIn } from '../../base/collections.ts';
import { globTest } from '../../base/globs.ts';
import { childOf, extensionOf, folderOf, joinPath, nameOf, pathWithin } from '../../base/paths.ts';
import { splitSpecifier } from '../languages/javascript/resolve/workspace.ts';
import type { Finder } from './format.ts';
import { searchPath } from './search-path.ts';

const EXTENSIONS = ['.scss', '.sass', '.less', '.styl', '.css', '.pcss'];
const LOAD_PATH = /(^|\/)(styles?|stylesheets|s?css|sass|less|stylus)$/;

/** Beside the importer, then through aliases and packages, then on a likely load path. */
export function locateStylesheet(from: string, written: string, finder: Finder): string[] {
  const target = written.replace(/^(pkg:|~(?![/~]))/, '').replace(/\?.*/s, '');
  if (/^([\w+.-]+:|\/\/)/.test(target)) return [];
  if (target.includes('*')) return matchesOf(joinPath(folderOf(from), target), finder);
  const spellings = spellingsOf(target, extensionOf(from));
  const beside = firstOf(spellings, (path) => finder.tree.find(joinPath(folderOf(from), path)));
  if (beside !== undefined && beside !== from) return [beside];
  if (target.startsWith('.')) return [];
  const imported =
    firstOf(spellings, (specifier) => {
      const file = finder.asImport(from, specifier);
      return file && EXTENSIONS.includes(extensionOf(file)) ? file : undefined;
    }) ?? inPackage(target, finder);
  return imported ? [imported] : searchPath(from, spellings, LOAD_PATH, finder);
}

/** With Sass's partials, and a folder's index. The importer's own extension comes first. */
function spellingsOf(target: string, own: string): string[] {
  const partial = childOf(folderOf(target), `_${nameOf(target)}`);
  if (EXTENSIONS.includes(extensionOf(target))) return [target, partial];
  const extensions = [...new Set([own, ...EXTENSIONS])].filter((one) => EXTENSIONS.includes(one));
  const withExtensions = (stems: string[]): string[] =>
    extensions.flatMap((extension) => stems.map((stem) => stem + extension));
  return [
    ...withExtensions([target, partial]),
    ...withExtensions(['index', '_index'].map((name) => childOf(target, name))),
    target,
  ];
}

/** Style compilers read a package's folder whatever its `exports` say. */
function inPackage(specifier: string, { packageNamed, tree }: Finder): string | undefined {
  const { name, subpath } = splitSpecifier(specifier);
  const found = packageNamed(name);
  if (!found) return undefined;
  const { sass, less, style } = found.manifest;
  const entries = subpath === '' ? stringsIn([sass, less, style]) : [];
  return firstOf(
    [...entries, subpath].flatMap((entry) => spellingsOf(joinPath(found.folder, entry), '')),
    tree.find,
  );
}

/** Stylus, and a plugin of Sass, import a folder as `parts/*`. */
function matchesOf(pattern: string, { tree }: Finder): string[] {
  const folder = folderOf(pattern.slice(0, pattern.indexOf('*')));
  const matches = globTest(pathWithin(folder, pattern));
  return tree
    .filesIn(folder)
    .filter((file) => EXTENSIONS.includes(extensionOf(file)) && matches(pathWithin(folder, file)));
}
