import { append, memoize } from '../base/collections.ts';
import { commonFolder, folderOf, stemOf } from '../base/paths.ts';
import { escapeRegExp } from '../base/text.ts';
import { lastPartOf } from '../plugins/constants/evaluation.ts';
import type { Program } from '../plugins/frameworks/shared/program.ts';
import { languageOf } from '../plugins/languages/all.ts';
import type { Language } from '../plugins/languages/language.ts';
import type { LanguageResolver } from '../plugins/languages/resolver.ts';

export function fileFinders(
  language: Language,
  texts: ReadonlyMap<string, string>,
  resolver: LanguageResolver,
): Pick<Program, 'declaring' | 'fileOfPackage'> {
  return {
    declaring: declarationFinder(language, texts),
    fileOfPackage(specifier, from) {
      const found = language.importsFolders && resolver.resolve(from, { specifier });
      return found && found.outcome === 'several' ? found.files[0] : undefined;
    },
  };
}

/**
 * Finds the files that may declare a name, the likeliest first. It goes by their text, so that only
 * those need to be parsed. A name may have its namespace before `\` or `::`.
 */
function declarationFinder(
  language: Language,
  texts: ReadonlyMap<string, string>,
): (name: string, from: string) => string[] {
  const { declarations, importsFolders } = language;
  const byName = new Map<string, string[]>();
  for (const [path, text] of declarations ? texts : [])
    for (const { groups: { owner, name } = {} } of languageOf(path) === language && declarations
      ? text.matchAll(declarations)
      : [])
      append(byName, owner ? `${owner}.${name}` : (name ?? ''), path);

  const find = memoize((key: string): string[] => {
    const [name = '', from = ''] = key.split('\0');
    const own = lastPartOf(name);
    const all = [...new Set(byName.get(own))];
    if (importsFolders) return all.filter((path) => folderOf(path) === folderOf(from));
    const namespace = name.slice(0, -own.length).split(/\\|::/).filter(Boolean);
    const plain = (text: string): string => text.toLowerCase().replaceAll('_', '');
    const liesIn = (path: string): boolean =>
      plain(`/${path}`).includes(plain(`/${namespace.join('/')}/`)) ||
      ['\\', '.', '::'].some((sign) =>
        new RegExp(
          `^\\s*(namespace|package|module|class) (.*\\W)?${escapeRegExp(namespace.join(sign))}\\b(?![\\\\.])`,
          'm',
        ).test(texts.get(path) ?? ''),
      );
    const isTopLevel = name !== own && namespace.length === 0;
    const fitting = all.filter((path) =>
      namespace.length > 0
        ? liesIn(path)
        : !isTopLevel || !/^namespace /m.test(texts.get(path) ?? ''),
    );
    // A file that is named after it declares it, where others only open it again.
    const rank = (path: string): number =>
      commonFolder(folderOf(from), path).length +
      (plain(stemOf(path)) === plain(own) ? 1000 : 0) -
      (path === from ? 2000 : 0);
    return fitting.sort((a, b) => rank(b) - rank(a) || a.length - b.length);
  });
  return (name, from) => find(`${name}\0${from}`);
}
