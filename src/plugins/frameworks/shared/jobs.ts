import type { ClassValue } from '../../constants/classes.ts';
import type { Place, Value } from '../../constants/value.ts';
import { type JobFact, type JobKind, UNKNOWN_PART } from './found.ts';
import { codeAt, codeOf, isCode, spellingOf } from './values.ts';

/** Without a name of its own, a job is called after its handler. */
export function jobOf(
  kind: JobKind,
  { path, line }: Place,
  name: Value,
  handler?: Value,
  schedule?: Value,
): JobFact {
  const code = isCode(handler) ? codeOf(handler) : undefined;
  const when = spellingOf(schedule);
  const own = code?.name.startsWith('(') ? undefined : code?.name;
  return {
    name: spellingOf(name) ?? own ?? when ?? UNKNOWN_PART,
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
