import { increment } from '../base/collections.ts';
import { someOf } from '../base/wording.ts';
import { takesWholeModule } from '../code/graph/edges.ts';
import { loadOutlines } from '../code/outlines.ts';
import { dialectOf } from '../plugins/languages/all.ts';
import { isScriptDialect } from '../plugins/languages/javascript/definition.ts';
import type { Rule } from './rule.ts';
import { filesKeptByImports, wordsIn } from './shared/dead-code.ts';
import { risk } from './shared/risk.ts';

/** A constant or a one-liner is not worth anybody's time. */
const LEAST_DEAD_LINES = 15;
/** Such components are copied in whole, and stay as they came. */
const COPIED_KIT = /(^|\/)components\/ui\//;

/** Only where the name stands once in the whole repository. */
export const rule: Rule = {
  async audit(context) {
    const { incoming, texts } = context;
    const filesWithWord = new Map<string, number>();
    for (const text of texts.values())
      for (const word of new Set(wordsIn(text))) increment(filesWithWord, word);

    const risks = [...filesKeptByImports(context)].flatMap(([path, exports]) => {
      const importers = incoming.get(path);
      if (!importers || !isScriptDialect(dialectOf(path)) || importers.some(takesWholeModule))
        return [];
      const words = wordsIn(texts.get(path) ?? '');
      const standsOnce = (name: string): boolean =>
        filesWithWord.get(name) === 1 && words.filter((word) => word === name).length === 1;
      const unused = exports.filter(
        ({ name, kind }) => kind !== 'type' && name !== 'default' && standsOnce(name),
      );
      if (unused.length === 0) return [];

      const names = unused.map(({ name }) => name);
      const evidence = unused.map(({ name, line }) => ({ path, line, detail: name }));
      return risk(
        [path],
        `${path} exports ${someOf(names, 4)}, which nothing in the repository uses.`,
        evidence,
      );
    });
    const outlines = await loadOutlines(
      context.project,
      risks.flatMap(({ paths = [] }) => paths),
    );
    return risks.filter(({ paths: [path = ''] = [], evidence }) => {
      const dead = (outlines.get(path) ?? []).filter(
        ({ name, parent }) => !parent && evidence.some(({ detail }) => detail === name),
      );
      return (
        !COPIED_KIT.test(path) &&
        dead.reduce((sum, { line, endLine }) => sum + endLine - line + 1, 0) >= LEAST_DEAD_LINES
      );
    });
  },
};
