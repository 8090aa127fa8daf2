import type { Call } from '../plugins/languages/calls.ts';
import { triageRule } from './shared/hazards.ts';

const WEAK = ['md5', 'sha1'];
const SECRET = /passw(or)?d|secret/i;

export const rule = triageRule({
  id: 'weak-hash',
  hints: [/\b(md5|sha1)\b/i, SECRET],
  hazardsIn: ({ calls }) =>
    calls.flatMap((call) => {
      const algorithm = algorithmOf(call, calls) ?? '';
      const hashesSecret = call.args[0]?.names.some((name) => SECRET.test(name));
      if (!WEAK.includes(algorithm.toLowerCase()) || !hashesSecret) return [];
      return [{ problem: `A secret is hashed with ${algorithm}`, lines: [call.line] }];
    }),
});

/** Of `hashlib.md5(a)`, or of `createHash('md5').update(a)`. */
function algorithmOf({ callee, line }: Call, calls: readonly Call[]): string | undefined {
  if (callee.startsWith('hashlib.')) return callee.slice('hashlib.'.length);
  if (!callee.endsWith('createHash().update')) return undefined;
  return calls.findLast((call) => call.callee.endsWith('createHash') && call.line <= line)?.args[0]
    ?.string;
}
