import { ts } from 'ts-morph';
import { once } from '../../../../base/collections.ts';
import { type Harm, stillBinds, type Target } from '../../breaks.ts';
import { builderLines } from './builders.ts';
import {
  argumentsOf,
  callOf,
  expressionOf,
  isAssigned,
  isChained,
  isPassedOut,
  isWaitedFor,
  statementOf,
  statementsReachedBy,
} from './outcomes.ts';
import { checkerMaker, type Scripts, scriptOfComponent } from './program.ts';
import { lineOf, sitesIn } from './sites.ts';
import { type UserFile, userFile } from './user-file.ts';

const RESULT_HARMS: Harm[] = ['result', 'now-async', 'now-sync'];

/**
 * Finds the lines of a file that a break hurts. Arguments are counted and `await` is looked for,
 * since a compiler misses those in JavaScript. For types, the proof is an error that is new.
 */
export function hurtLineFinder(
  before: Scripts,
  after: Scripts,
): (target: Target, path: string, lines: readonly number[]) => number[] {
  const makeChecker = checkerMaker();
  const base = makeChecker(before);
  const head = once(() => makeChecker(after));
  return (target, path, lines) => {
    const file = base.fileAt(path);
    if (!file) return [];
    const user = userFile(path, file, base, head);
    const sites = sitesIn(file, lines, target, base.checker);
    return [
      ...sites.filter((site) => isHurt(site, target, user)).map((site) => lineOf(site)),
      ...(target.harms.includes('building') ? builderLines(target, user, sites) : []),
      ...markupLines(target, path, before.texts.get(path) ?? '', lines),
    ];
  };
}

function isHurt(site: ts.Node, target: Target, user: UserFile): boolean {
  if (target.harms.includes('gone')) {
    // There is no error in JavaScript, or where a base is in an installed package.
    const isAccess = expressionOf(site) !== site;
    return (isAccess && !user.resolves(site)) || fails([site.parent], user);
  }
  if (target.harms.includes('assigning')) {
    const access = expressionOf(site);
    // The checker also finds a target inside a pattern.
    return access !== site && (isAssigned(access) || fails([site], user));
  }
  const call = callOf(site);
  return call ? isCallHurt(call, target, user) : isReferenceHurt(site, target, user);
}

function fails(nodes: readonly ts.Node[], user: UserFile): boolean {
  return user.newErrors(nodes).length > 0;
}

function isCallHurt(
  call: ts.CallExpression | ts.NewExpression,
  target: Target,
  user: UserFile,
): boolean {
  const { harms, isCertain } = target;
  if (harms.includes('arguments') && !stillBinds(target, argumentsOf(call))) return true;
  if (harms.includes('now-lazy')) return true;
  if (harms.includes('now-async') && !isWaitedFor(call)) {
    // It may have given a promise all along.
    const old = user.checker.getTypeAtLocation(call);
    const isUnknown = (old.flags & ts.TypeFlags.Any) !== 0;
    if (isCertain || (!isUnknown && !old.getProperty('then'))) return true;
  }
  if (harms.includes('now-sync') && isChained(call)) return true;
  if (harms.includes('result') && isCertain && isPassedOut(call)) return true;
  const changesResult = RESULT_HARMS.some((harm) => harms.includes(harm));
  return fails(changesResult ? statementsReachedBy(call) : [call], user);
}

/** For a name that is read, passed on, given a value or used as a type. */
function isReferenceHurt(site: ts.Node, { harms, isCertain }: Target, user: UserFile): boolean {
  const value = expressionOf(site);
  if (ts.isObjectLiteralElement(site.parent)) return fails([site.parent], user);
  if (ts.isClassElement(site.parent)) return fails([site], user);
  if (ts.isJsxClosingElement(value.parent)) return false;
  if (ts.isJsxOpeningLikeElement(value.parent)) return fails([value.parent], user);
  if (harms.includes('result')) {
    const leavesFile = isCertain && value !== site && isPassedOut(value);
    return leavesFile || fails(statementsReachedBy(value), user);
  }
  // To name a type is not yet to build it.
  return !ts.isTypeReferenceNode(site.parent) && fails([statementOf(value)], user);
}

/** The checker cannot see the markup of a component, so each use there counts. */
function markupLines(
  target: Target,
  path: string,
  text: string,
  lines: readonly number[],
): number[] {
  if (!target.isCertain || target.member !== undefined) return [];
  const script = scriptOfComponent(path, text)?.split('\n');
  return lines.filter((line) => script?.[line - 1]?.trim() === '');
}
