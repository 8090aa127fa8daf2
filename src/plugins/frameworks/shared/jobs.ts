import { stemOf } from '../../../base/paths.ts';
import type { ClassValue } from '../../constants/classes.ts';
import { isClosure } from '../../constants/closures.ts';
import type { Place, Value } from '../../constants/value.ts';
import { callsIn } from '../../languages/program-walk.ts';
import { type JobFact, type JobKind, UNKNOWN_PART } from './found.ts';
import { codeAt, codeOf, isCode, spellingOf } from './values.ts';

const SAYS_NOTHING = /^(\(.*|(cron|scheduled?)?_?(job|task)?|handler|run|onTick|callback)$/i;

/** Without a name of its own, a job is called after its handler, or else after its file. */
export function jobOf(
  kind: JobKind,
  { path, line }: Place,
  name: Value,
  handler?: Value,
  schedule?: Value,
): JobFact {
  const code = isCode(handler) ? codeOf(handler) : undefined;
  const when = spellingOf(schedule);
  const telling = [spellingOf(name), code?.name, mainCallOf(handler)].find(
    (text) => text && !SAYS_NOTHING.test(text),
  );
  return {
    name: telling ?? (kind === 'scheduled' ? stemOf(path) : (spellingOf(name) ?? UNKNOWN_PART)),
    kind,
    path,
    line,
    schedule: when,
    handler: code,
  };
}

export function jobOfClass(kind: JobKind, { source }: ClassValue, name = source.name): JobFact {
  return { name, kind, path: source.path, line: source.line, handler: codeAt(source) };
}

/** Of a handler that has no name, the last call that is no report. */
function mainCallOf(handler: Value): string | undefined {
  if (!isClosure(handler)) return undefined;
  const calls = callsIn(handler.code.body).filter(
    ({ callee, call }) => !call && !/log|console|\(/i.test(callee),
  );
  return calls.length <= 2 ? calls.at(-1)?.callee : undefined;
}
