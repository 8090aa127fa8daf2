import { append, groupBy, memoize, once } from '../base/collections.ts';
import { folderOf, stemOf } from '../base/paths.ts';
import { escapeRegExp } from '../base/text.ts';
import { isProgram } from '../map/entry-points.ts';
import type { Rule } from './rule.ts';
import { filesKeptByImports } from './shared/dead-code.ts';
import { risk } from './shared/risk.ts';

/** What a framework or a tool loads by its place or its name. */
const BY_CONVENTION = {
  folders: [
    ...[
      'pages',
      'app',
      'routes',
      'api',
      'server',
      'plugins',
      'middleware',
      'layouts',
      'composables',
    ],
    ...['public', 'static', 'bin', 'functions', 'migration', 'migrations', 'versions'],
    ...['management', 'templatetags', 'commands'],
  ],
  stems: [
    'index',
    'main',
    'setup',
    'conf',
    'env',
    'admin',
    'apps',
    'models',
    'tasks',
    'wsgi',
    'asgi',
    'middleware',
  ],
  /** As in `vite.config.ts`. */
  suffixes: ['config', 'conf', 'setup', 'stories', 'bench', 'server', 'client', 'workspace'],
  /** As in `.storybook`, `+page.ts`, `_app.tsx` and `gulpfile.js`. */
  otherName: /^[.+_]|^\w+file\./,
};

/** Where fewer of its neighbours are imported, something else loads the folder. */
const LEAST_IMPORTED = { files: 2, share: 0.6 };

/** Only where no other file of any kind even has its name. */
export const rule: Rule = {
  audit(context) {
    const { product, incoming, texts } = context;
    const siblings = groupBy(product, folderOf);
    const isAmongImported = memoize((folder: string) => {
      const beside = siblings.get(folder) ?? [];
      const imported = beside.filter((other) => incoming.has(other));
      return (
        imported.length >= Math.max(LEAST_IMPORTED.files, beside.length * LEAST_IMPORTED.share)
      );
    });
    const isNamedElsewhere = namingTest(texts);

    return [...filesKeptByImports(context)].flatMap(([path, [first]]) => {
      if (!first || incoming.has(path) || !isAmongImported(folderOf(path))) return [];
      if (isLoadedByConvention(path) || isProgram(texts.get(path) ?? '') || isNamedElsewhere(path))
        return [];
      const evidence = [{ path, line: first.line, detail: `exports ${first.name}` }];
      return risk([path], `No file imports ${path} or names it.`, evidence);
    });
  },
};

function isLoadedByConvention(path: string): boolean {
  const { folders, stems, suffixes, otherName } = BY_CONVENTION;
  const parts = path.split('/');
  return (
    parts.slice(0, -1).some((folder) => folders.includes(folder)) ||
    parts.some(
      (part) => otherName.test(part) || stems.some((stem) => part.startsWith(`${stem}.`)),
    ) ||
    suffixes.some((suffix) => path.includes(`.${suffix}.`))
  );
}

/**
 * Whether another file has a file's name as a path, a string or a tag. All texts are read once, not
 * once for each.
 */
function namingTest(texts: ReadonlyMap<string, string>): (path: string) => boolean {
  const holders = once(() => {
    const byWord = new Map<string, string[]>();
    for (const [path, text] of texts) {
      for (const word of new Set(text.match(/(?<=[./'"`<])[\w-]+/g))) append(byWord, word, path);
    }
    return byWord;
  });
  return (path) => {
    const stem = stemOf(path);
    const name = new RegExp(`[./'"\`<]${escapeRegExp(stem)}(?![\\w-])`);
    const word = /^[\w-]+/.exec(stem)?.[0];
    const others = word === undefined ? [...texts.keys()] : (holders().get(word) ?? []);
    return others.some((other) => other !== path && name.test(texts.get(other) ?? ''));
  };
}
