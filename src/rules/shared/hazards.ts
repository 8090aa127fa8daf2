import { deriveFromCalls } from '../../code/from-calls.ts';
import type { Calls } from '../../plugins/languages/calls.ts';
import type { Language } from '../../plugins/languages/language.ts';
import type { RuleId } from '../all.ts';
import type { Problem, Rule } from '../rule.ts';
import { risk } from './risk.ts';

// Triage by syntax, within one function. It shows places to look at, and cannot show that there are
// no others.

export interface Hazard {
  /** Completes the sentence "… in FILE". */
  problem: string;
  /** From the source of the input to the call. */
  lines: number[];
}

export interface TriagedFile extends Calls {
  text: string;
  language: Language;
}

interface Triage {
  id: RuleId;
  /** A file is parsed only if its text matches all of these. */
  hints: RegExp[];
  hazardsIn(file: TriagedFile): Hazard[];
}

export function triageRule({ id, hints, hazardsIn }: Triage): Rule {
  return {
    async audit({ project, product }) {
      const byFile = await deriveFromCalls(
        project,
        product,
        id,
        async ({ text, language, loadCalls }) =>
          hints.every((hint) => hint.test(text))
            ? hazardsIn({ ...(await loadCalls()), text, language })
            : [],
      );
      return [...byFile].flatMap(([path, hazards]) =>
        hazards.map((hazard) => riskOf(path, hazard)),
      );
    },
  };
}

function riskOf(path: string, { problem, lines }: Hazard): Problem {
  const detailAt = (at: number): string => {
    if (at === lines.length - 1) return 'the use';
    return at === 0 ? 'the input' : 'passed on';
  };
  const evidence = lines.map((line, at) => ({ path, line, detail: detailAt(at) }));
  return risk([path], `${problem} in ${path}.`, evidence);
}
