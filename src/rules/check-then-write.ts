import type { Expression, Statement } from '../plugins/languages/constants.ts';
import { dottedName, writtenIn, writtenWithin } from '../plugins/languages/program-walk.ts';
import { type Hazard, triageRule } from './shared/triaged-files.ts';

const GUARDED = /\b(lock|mutex|semaphore|queue)\b|Lock\b|Mutex/i;

/** Only state that a whole server shares counts, and only in code that serves requests. */
export const rule = triageRule(/\bawait\b/, ({ program, text, path }) => {
  if (GUARDED.test(text) || !/\b(req|request)\b/.test(text) || /\.(vue|svelte|[jt]sx)$/.test(path))
    return [];
  const shared = new Set(
    writtenIn(program).flatMap(({ owner, target }) => (owner ? [] : (target ?? []))),
  );
  return writtenIn(program).flatMap(({ node }) => {
    if (node.is !== 'function' || !node.isAsync) return [];
    const locals = new Set([...node.params.map(dottedName), ...declaredIn(node.body)]);
    return racesIn(node.body, (name) => name !== '' && shared.has(name) && !locals.has(name));
  });
});

function declaredIn(body: Statement[]): string[] {
  return body.flatMap((statement) => {
    if (statement.is === 'block') return declaredIn(statement.body);
    return statement.is === 'declare' ? dottedName(statement.target) : [];
  });
}

const rootOf = (node: Expression): string => dottedName(node).replace(/[.(].*/, '');

function racesIn(body: Statement[], isShared: (name: string) => boolean): Hazard[] {
  return body.flatMap((statement, at): Hazard[] => {
    if (statement.is === 'block') return racesIn(statement.body, isShared);
    if (statement.is !== 'if') return [];
    const inner = racesIn([...statement.yes, ...statement.no], isShared);
    const checked = writtenWithin(statement.test)
      .map(({ node }) => rootOf(node))
      .filter(isShared);
    // What a check lets through follows it, where it returns otherwise.
    const [block] = statement.yes;
    const leaves = (block?.is === 'block' ? block.body : statement.yes).at(-1)?.is === 'return';
    const race = raceIn(leaves ? body.slice(at + 1) : statement.yes, checked);
    if (!race) return inner;
    const [name, wait, write] = race;
    return [
      {
        problem: `${name} is checked, and changed only after an await,`,
        lines: [
          [statement.test.line, 'the check'],
          [wait, 'lets other requests run'],
          [write, 'the change'],
        ],
      },
    ];
  });
}

/**
 * Filling a cache twice costs only time, so the write must build on the old value or claim a key:
 * a counter, a balance, or a set of what is taken.
 */
function raceIn(body: Statement[], checked: string[]): [string, number, number] | undefined {
  const all = writtenIn(body).filter(({ owner }) => !owner);
  const wait = all.find(({ node }) => node.is === 'call' && node.isAwaited)?.node.line;
  const write = all.find(({ node, target }) => {
    if (node.is === 'call' && /^\w+\.(add|push|append)$/.test(dottedName(node.callee)))
      return checked.includes(rootOf(node));
    const name = target?.replace(/\..*/, '') ?? '';
    const counts =
      node.is === 'opaque' || (node.is === 'operation' && /^[+-]=?$/.test(node.operator));
    return checked.includes(name) && counts;
  });
  if (!write || wait === undefined || write.node.line <= wait) return undefined;
  return [write.target?.replace(/\..*/, '') ?? rootOf(write.node), wait, write.node.line];
}
