import type { Call } from '../plugins/languages/calls.ts';
import { python } from '../plugins/languages/python/definition.ts';
import type { TriagedFile } from './shared/hazards.ts';
import { triageRule } from './shared/hazards.ts';
import { inputHazards, inputReaching, MAY_READ_INPUT } from './shared/request-input.ts';

const EXEC = /^((child_process|childProcess|cp|require\(\))\.)?exec(Sync)?$/;

export const rule = triageRule({
  id: 'shell-injection',
  hints: [MAY_READ_INPUT, /child_process|subprocess|system|popen/],
  hazardsIn: (file) =>
    file.calls
      .filter((call) => startsShell(call, file))
      .flatMap((call) =>
        inputHazards('reaches a shell', inputReaching(call.args[0], call, file), call),
      ),
});

function startsShell({ callee, named }: Call, { language, text }: TriagedFile): boolean {
  if (language !== python) return EXEC.test(callee) && text.includes('child_process');
  if (callee.startsWith('subprocess.')) return named.shell?.text === 'True';
  return callee === 'os.system' || callee === 'os.popen';
}
