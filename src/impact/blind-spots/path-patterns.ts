import { extensionOf } from '../../base/paths.ts';
import { lineFinder } from '../../base/text.ts';
import { loadSources } from '../../code/sources.ts';
import { readTexts } from '../../code/texts.ts';
import { isProduct } from '../../plugins/file-roles.ts';
import { isToolSetting } from '../../plugins/tool-settings.ts';
import type { Project } from '../../project/project.ts';
import type { Naming } from './loose-namings.ts';

/** A glob's star, or the place of a variable in a template, a format or a translation's path. */
const HOLE = /\*\*\/|\*|\$?\{\{?[^{}]*\}\}?|%s/;
const WITH_EXTENSION = /(?<=['"`])[^\s'"`]{3,200}\.\w{1,8}(?=['"`])/g;

/** Whether these fixed parts stand in the path in this order, and the last at its end. */
function fits(parts: readonly string[], path: string): boolean {
  let from = 0;
  for (const part of parts) {
    const at = path.indexOf(part, from);
    if (at === -1) return false;
    from = at + part.length;
  }
  return path.endsWith(parts.at(-1) ?? '');
}

/**
 * Finds product code with a path that has holes, such as `locales/{{lng}}.json`, and fits a file.
 */
export async function patternNamings(
  project: Project,
  files: readonly string[],
): Promise<Naming[]> {
  if (files.length === 0) return [];
  const sources = [...(await loadSources(project)).files.keys()];
  const texts = await readTexts(
    project,
    sources.filter((path) => isProduct(path) && !isToolSetting(path)),
  );
  const patterns = [...texts].flatMap(([path, text]) =>
    [...text.matchAll(WITH_EXTENSION)].flatMap(({ 0: written, index }) => {
      const parts = written.replace(/\.\.?\//g, '').split(HOLE);
      // An extension alone would fit far too much.
      const hasWord = /\w{3}/.test(parts.join('').slice(0, -extensionOf(`a${written}`).length));
      if (parts.length < 2 || !hasWord || written.includes('://')) return [];
      return { parts, path, line: lineFinder(text)(index), word: `"${written}"` };
    }),
  );
  return files.flatMap((file) => {
    const found = patterns.find(({ parts, path }) => path !== file && fits(parts, `/${file}`));
    return found ? { file, path: found.path, line: found.line, word: found.word } : [];
  });
}
