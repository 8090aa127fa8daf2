import { ts } from 'ts-morph';
import { once } from '../../../../base/collections.ts';
import { stillBinds, type Target } from '../../breaks.ts';
import {
  argumentsOf,
  callOf,
  expressionOf,
  isChained,
  isPassedOut,
  isWaitedFor,
  type Span,
  spanOf,
  spansReachedBy,
  statementOf,
} from './outcomes.ts';
import { checkerMaker, type Scripts, scriptOfComponent } from './program.ts';
import { involvesOwner, lineOf, nodesWhere, sitesIn } from './sites.ts';

/** A file that is the same in both versions, so that its offsets are too. */
interface UserFile {
  file: ts.SourceFile;
  /** The base's. */
  checker: ts.TypeChecker;
  /** The errors that only the head has, among those that pass a test. */
  newErrors(test: (error: ts.Diagnostic) => boolean): ts.Diagnostic[];
}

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
    const isOld = ({ start, code }: ts.Diagnostic): boolean =>
      base.errorsIn(path).some((error) => error.start === start && error.code === code);
    const user: UserFile = {
      file,
      checker: base.checker,
      newErrors: (test) =>
        head()
          .errorsIn(path)
          .filter((error) => test(error) && !isOld(error)),
    };
    const sites = sitesIn(file, lines, target, base.checker);
    return [
      ...sites.filter((site) => isHurt(site, target, user)).map((site) => lineOf(site)),
      ...(target.harms.includes('building') ? builderLines(target, user) : []),
      ...markupLines(target, path, before.texts.get(path) ?? '', lines),
    ];
  };
}

function isHurt(site: ts.Node, target: Target, { file, checker, newErrors }: UserFile): boolean {
  const { harms, isCertain } = target;
  const failsIn = (spans: readonly Span[]): boolean =>
    newErrors(({ start: at = -1 }) => spans.some(({ start, end }) => start <= at && at < end))
      .length > 0;
  const call = callOf(site);
  const value = call ?? expressionOf(site);
  if (harms.includes('gone')) {
    const isUntyped = (checker.getTypeAtLocation(value).flags & ts.TypeFlags.Any) !== 0;
    const isLoose = (file.flags & ts.NodeFlags.JavaScriptFile) !== 0 && value !== site;
    return (isCertain && isLoose && (isUntyped || !!call)) || failsIn([spanOf(site.parent)]);
  }
  if (!call) {
    if (harms.includes('result') && isCertain && value !== site && isPassedOut(value)) return true;
    const isGiven = ts.isObjectLiteralElement(site.parent) || ts.isClassElement(site.parent);
    if (isGiven && !ts.isShorthandPropertyAssignment(site.parent)) return failsIn([spanOf(site)]);
    if (harms.includes('result')) return failsIn(spansReachedBy(value));
    const element = ts.isJsxOpeningLikeElement(value.parent) ? value.parent : undefined;
    return (
      !ts.isJsxClosingElement(value.parent) && failsIn([spanOf(element ?? statementOf(value))])
    );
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
  if (changesResult) return failsIn(spansReachedBy(call));
  return failsIn([{ start: expressionOf(site).getStart(), end: call.end }]);
}

/** An object that lacks a property does not name it, so here the errors are the way in. */
function builderLines(target: Target, { file, checker, newErrors }: UserFile): number[] {
  const { member, owner } = target;
  const isAbout = (error: ts.Diagnostic): boolean => {
    const message = ts.flattenDiagnosticMessageText(error.messageText, ' ');
    // The members of a type that a message spells out are not what it is about.
    const words = message.replace(/'\{.*?\}'/g, '').split(/[^\w$]+/);
    const isCut = words.includes('more');
    if (member !== undefined && !words.includes(member) && !isCut) return false;
    return (
      words.includes(owner) ||
      expectsOwnerAt(error.start ?? 0) ||
      (member !== undefined && !isCut && words.includes('missing'))
    );
  };
  const expectsOwnerAt = (offset: number): boolean =>
    nodesWhere(file, (node) => node.getStart() <= offset && offset < node.end).some(
      (node) => ts.isExpression(node) && involvesOwner(checker.getContextualType(node), target),
    );
  return newErrors(isAbout).map(({ start }) => lineOf(file, start));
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
