import type { Call, Value } from '../plugins/languages/calls.ts';
import type { Language } from '../plugins/languages/language.ts';
import { python } from '../plugins/languages/python/definition.ts';
import { triageRule } from './shared/hazards.ts';
import { inputHazards, inputReaching, MAY_READ_INPUT } from './shared/request-input.ts';

export const rule = triageRule({
  id: 'eval',
  hints: [MAY_READ_INPUT, /eval|exec|Function|runIn/],
  hazardsIn: (file) =>
    file.calls.flatMap((call) => {
      const code = codeRunBy(call, file.language);
      return code ? inputHazards('is run as code', inputReaching(code, call, file), call) : [];
    }),
});

function codeRunBy({ callee, args }: Call, language: Language): Value | undefined {
  if (language === python) return callee === 'eval' || callee === 'exec' ? args[0] : undefined;
  // The names of the parameters come before the body.
  if (callee === 'Function') return args.at(-1);
  return callee === 'eval' || callee.startsWith('vm.runIn') ? args[0] : undefined;
}
