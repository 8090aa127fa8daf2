import { findKeys } from '../base/secrets.ts';
import { lineFinder } from '../base/text.ts';
import { isSideline } from '../map/folders.ts';
import type { Rule } from './rule.ts';
import { risk } from './shared/risk.ts';

export const rule: Rule = {
  audit({ texts }) {
    return [...texts].flatMap(([path, text]) => {
      if (isSideline(path) && /test|e2e|fixture/.test(path)) return [];
      return findKeys(text).map(({ offset, shown }) =>
        risk([path], `${path} holds ${shown}.`, [{ path, line: lineFinder(text)(offset) }]),
      );
    });
  },
};
