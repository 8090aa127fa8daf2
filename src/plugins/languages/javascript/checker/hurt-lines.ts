import { ts } from 'ts-morph';
import { once } from '../../../../base/collections.ts';
import { stillBinds, type Target } from '../../breaks.ts';
import { builderLines } from './builders.ts';
import {
  argumentsOf,
  callOf,
  expressionOf,
  isChained,
  isPassedOut,
  isWaitedFor,
  statementOf,
  statementsReachedBy,
} from './outcomes.ts';
import { checkerMaker, type Scripts, scriptOfComponent } from './program.ts';
import { lineOf, sitesIn } from './sites.ts';
import { type UserFile, userFile } from './user-file.ts';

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

function isHurt(
  site: ts.Node,
  target: Target,
  { checker, newErrors, resolves }: UserFile,
): boolean {
  const { harms, isCertain } = target;
  const failsIn = (nodes: readonly ts.Node[]): boolean => newErrors(nodes).length > 0;
  // A type that is only named hurts nobody, unless its values may now be something else.
  if (ts.isTypeReferenceNode(site.parent) && !harms.includes('result')) return false;
  const call = callOf(site);
  const value = call ?? expressionOf(site);
  if (harms.includes('gone')) {
    // There is no error in JavaScript, or where a base is in an installed package.
    return (value !== site && !resolves(site)) || failsIn([site.parent]);
  }
  if (!call) {
    if (harms.includes('result') && isCertain && value !== site && isPassedOut(value)) return true;
    if (ts.isObjectLiteralElement(site.parent)) return failsIn([site.parent]);
    if (ts.isClassElement(site.parent)) return failsIn([site]);
    if (harms.includes('result')) return failsIn(statementsReachedBy(value));
    const element = ts.isJsxOpeningLikeElement(value.parent) ? value.parent : undefined;
    return !ts.isJsxClosingElement(value.parent) && failsIn([element ?? statementOf(value)]);
  }
  if (harms.includes('arguments') && !stillBinds(target, argumentsOf(call))) return true;
  if (harms.includes('now-async') && !isWaitedFor(call)) {
    const old = checker.getTypeAtLocation(call);
    const isUnknown = (old.flags & ts.TypeFlags.Any) !== 0;
    if (isCertain || (!isUnknown && !old.getProperty('then'))) return true;
  }
  if (harms.includes('now-sync') && isChained(call)) return true;
  if (harms.includes('result') && isCertain && isPassedOut(call)) return true;
  const changesResult = harms.some((harm) => harm === 'result' || harm.startsWith('now-'));
  if (changesResult) return failsIn(statementsReachedBy(call));
  return failsIn([call]);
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
