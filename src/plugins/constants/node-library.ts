import { posix } from 'node:path';
import { sortedUnique } from '../../base/collections.ts';
import { pathWithin } from '../../base/paths.ts';
import type { Tree } from '../languages/resolver.ts';
import { absolutePath, Fields, fieldAt, repositoryPath, type Value } from './value.ts';

type NodeFunction = (args: Value[], where: { cwd: string; tree?: Tree }) => Value;

const FILE_URL = 'file://';

function withoutScheme(text: string): string {
  return text.startsWith(FILE_URL) ? text.slice(FILE_URL.length) : text;
}

function onTexts(work: (texts: string[], cwd: string) => Value): NodeFunction {
  return (args, { cwd }) =>
    args.every((arg) => typeof arg === 'string') ? work(args, absolutePath(cwd)) : undefined;
}

/** The snapshot stands in for the disk. A path that it lacks may still exist, and is unknown. */
function onDisk(work: (path: string, tree: Tree, options: Value) => Value): NodeFunction {
  return ([written, options], { cwd, tree }) => {
    if (typeof written !== 'string' || !tree) return undefined;
    const path = repositoryPath(posix.resolve(absolutePath(cwd), withoutScheme(written)));
    const exists = path !== undefined && (tree.find(path) !== undefined || tree.hasFolder(path));
    return exists ? work(path, tree, options) : undefined;
  };
}

function statusOf(path: string, tree: Tree): Fields {
  return new Fields([
    ['name', posix.basename(path)],
    ['isDirectory', () => tree.hasFolder(path)],
    ['isFile', () => !tree.hasFolder(path)],
  ]);
}

const newUrl = onTexts(([path = '', base = '']) => {
  if (path.startsWith(FILE_URL)) return path;
  if (!base.startsWith(FILE_URL)) return undefined;
  const folder = withoutScheme(base).slice(0, withoutScheme(base).lastIndexOf('/') + 1);
  const endsInFolder = ['.', '..'].includes(posix.basename(path));
  const joined = posix.join(path.startsWith('/') ? '' : folder, path, endsInFolder ? '/' : '');
  return FILE_URL + joined;
});

export const NODE_FUNCTIONS: Record<string, NodeFunction> = {
  'path.resolve': onTexts((parts, cwd) => posix.resolve(cwd, ...parts.map(withoutScheme))),
  'path.join': onTexts((parts) => posix.join(...parts)),
  'path.normalize': onTexts(([path = '']) => posix.normalize(path)),
  'path.dirname': onTexts(([path = '']) => posix.dirname(path)),
  'path.basename': onTexts(([path = '', ending]) => posix.basename(path, ending)),
  'path.extname': onTexts(([path = '']) => posix.extname(path)),
  'path.relative': onTexts(([from = '', to = ''], cwd) =>
    posix.relative(posix.resolve(cwd, from), posix.resolve(cwd, to)),
  ),
  'process.cwd': onTexts((_, cwd) => cwd),
  'url.fileURLToPath': onTexts(([url = '']) => withoutScheme(url)),
  'url.pathToFileURL': onTexts(([path = ''], cwd) => FILE_URL + posix.resolve(cwd, path)),
  'url.URL': newUrl,
  URL: newUrl,
  'fs.realpathSync': onTexts(([path]) => path),
  'fs.existsSync': onDisk(() => true),
  'fs.statSync': onDisk(statusOf),
  'fs.lstatSync': onDisk(statusOf),
  'fs.readdirSync': onDisk((folder, tree, options) => {
    if (fieldAt(options, 'recursive')) return undefined;
    const names = sortedUnique(
      tree.filesIn(folder).map((path) => pathWithin(folder, path).split('/')[0] ?? ''),
    );
    return fieldAt(options, 'withFileTypes')
      ? names.map((name) => statusOf(posix.join(folder, name), tree))
      : names;
  }),
};
