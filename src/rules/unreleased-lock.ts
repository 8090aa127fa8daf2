import { escapeRegExp } from '../base/text.ts';
import type { FunctionCode, Statement } from '../plugins/languages/constants.ts';
import { callsIn, writtenIn } from '../plugins/languages/program-walk.ts';
import { type Hazard, triageRule } from './shared/triaged-files.ts';

const TAKES = /^(.+)\.(R?Lock|acquire)$/;
const RELEASES = /^(.+)\.(R?Unlock|release)$/;
const ENDS_PROGRAM = /^(panic|os\.Exit|\w+\.(Fatal|Panic)\w*)$/;

/** From each lock that is held to the line that took it. */
type Held = Map<string, number>;

export const rule = triageRule(/\.(R?Lock|acquire)\(/, ({ program, text }) => {
  const lines = text.split('\n');
  return writtenIn(program).flatMap(({ node }) =>
    node.is === 'function'
      ? leaksOf(node, lines.slice(node.line - 1, node.lastLine).join('\n'))
      : [],
  );
});

/** A function that never releases a lock hands it on, so only one that does elsewhere counts. */
function leaksOf({ body }: FunctionCode, text: string): Hazard[] {
  const own = (statements: Statement[]) => callsIn(statements).filter(({ owner }) => !owner);
  const isReleasedInTheEnd = (lock: string): boolean =>
    new RegExp(`\\b(defer|finally)\\b[sS]{0,200}${escapeRegExp(lock)}\\.(R?Unlock|release)`).test(
      text,
    );
  const releasedAfter = (lock: string, line: number) =>
    own(body).find(({ callee, node }) => RELEASES.exec(callee)?.[1] === lock && node.line > line);
  const leaks: Hazard[] = [];

  /** Undefined where no way leads on. */
  const run = (statements: Statement[], before: Held): Held | undefined => {
    let held: Held | undefined = new Map(before);
    for (const statement of statements) {
      if (!held || statement.is === 'skip') return undefined;
      if (statement.is === 'block') held = run(statement.body, held);
      else if (statement.is === 'each') held = surelyHeld([held, run(statement.body, held)]);
      else if (statement.is === 'if')
        held = surelyHeld([run(statement.yes, held), run(statement.no, held)]);
      else if (statement.is === 'return') {
        const line = statement.value.line;
        for (const [lock, taken] of held) {
          const release = line > taken && !isReleasedInTheEnd(lock) && releasedAfter(lock, line);
          if (release && !own([statement]).some(({ callee }) => /unlock|release/i.test(callee)))
            leaks.push({
              problem: `${lock} is still held at a return`,
              lines: [
                [taken, 'takes it'],
                [release.node.line, 'releases it on another way'],
                [line, 'returns'],
              ],
            });
        }
        return undefined;
      } else held = afterCalls(own([statement]), held);
    }
    return held;
  };
  run(body, new Map());
  return leaks;
}

function afterCalls(calls: ReturnType<typeof callsIn>, held: Held): Held | undefined {
  for (const { callee, node, name } of calls) {
    if (ENDS_PROGRAM.test(callee)) return undefined;
    const lock = TAKES.exec(callee)?.[1];
    // One whose result is kept may have failed.
    if (lock && node.args.length === 0 && name === undefined) held.set(lock, node.line);
    else if (/unlock|release/i.test(callee)) {
      const released = RELEASES.exec(callee)?.[1];
      if (released) held.delete(released);
      else held.clear();
    }
  }
  return held;
}

function surelyHeld(ways: (Held | undefined)[]): Held | undefined {
  const [first, ...others] = ways.filter((way) => way !== undefined);
  return first && new Map([...first].filter(([lock]) => others.every((way) => way.has(lock))));
}
