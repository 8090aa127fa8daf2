import { childOf, extensionOf } from '../../../../base/paths.ts';
import type { FindFile } from '../../resolver.ts';

/**
 * Whose order of extensions to follow: TypeScript's, Node's and the bundlers', or that for
 * declarations.
 */
export type Style = 'ts' | 'js' | 'dts';

export interface Probing {
  find: FindFile;
  style: Style;
  /** TypeScript's `moduleSuffixes`. */
  suffixes?: readonly string[] | undefined;
}

const APPENDED: Record<Style, string[]> = {
  ts: ['.ts', '.tsx', '.js', '.jsx', '.mts', '.mjs', '.cts', '.cjs', '.json', '.vue', '.svelte'],
  js: ['.js', '.jsx', '.ts', '.tsx', '.json', '.mjs', '.cjs', '.mts', '.cts', '.vue', '.svelte'],
  dts: ['.d.ts'],
};

/** A specifier names the file that compiling will make. */
const COMPILED_FROM: Record<string, { source: string[]; declaration: string }> = {
  '.js': { source: ['.ts', '.tsx', '.jsx'], declaration: '.d.ts' },
  '.jsx': { source: ['.tsx', '.ts'], declaration: '.d.ts' },
  '.mjs': { source: ['.mts'], declaration: '.d.mts' },
  '.cjs': { source: ['.cts'], declaration: '.d.cts' },
};

const NO_SUFFIX = [''];

/** The file that a path means, with its extension swapped or added. */
export function probeFile(
  path: string,
  { find, style, suffixes = NO_SUFFIX }: Probing,
): string | undefined {
  const first = (stem: string, extensions: readonly string[]): string | undefined => {
    for (const extension of extensions) {
      for (const suffix of suffixes) {
        const found = find(stem + suffix + extension);
        if (found !== undefined) return found;
      }
    }
    return undefined;
  };
  const extension = extensionOf(path);
  const stem = path.slice(0, path.length - extension.length);
  const compiled = COMPILED_FROM[extension];
  if (style === 'dts') {
    if (/\.d\.[cm]?ts$/.test(path)) return find(path);
    const declaration =
      compiled?.declaration ??
      (/^\.[cm]?ts$/.test(extension) ? `.d${extension}` : `.d${extension}.ts`);
    return (extension ? first(stem, [declaration]) : undefined) ?? first(path, APPENDED.dts);
  }
  if (compiled) {
    const typed = compiled.source.filter((source) => source !== '.jsx');
    return (
      first(stem, [...(style === 'ts' ? typed : []), extension, ...compiled.source]) ??
      first(path, APPENDED[style])
    );
  }
  return extension
    ? (find(path) ?? first(path, APPENDED[style]))
    : (first(path, APPENDED[style]) ?? find(path));
}

export function probeIndex(folder: string, probing: Probing): string | undefined {
  return probeFile(childOf(folder, 'index'), probing);
}

export function probeFileOrIndex(path: string, probing: Probing): string | undefined {
  return probeFile(path, probing) ?? probeIndex(path, probing);
}
