import { ts } from 'ts-morph';
import type { Target } from '../../breaks.ts';
import { statementOf } from './outcomes.ts';
import { involvesOwner, lineOf, nodesWhere } from './sites.ts';
import type { UserFile } from './user-file.ts';

/**
 * The lines that build or implement a type in a way that no longer fits. An object that lacks a
 * property does not name it, so here the new errors are the way in.
 */
export function builderLines(target: Target, user: UserFile, sites: readonly ts.Node[]): number[] {
  // Checking a whole file is slow, and pays only where the break is certain.
  const within = target.isCertain
    ? undefined
    : likelyBuilders(target, user.file, sites).map(statementOf);
  return user
    .newErrors(within)
    .filter((error) => isAbout(error, target, user))
    .map(({ start }) => lineOf(user.file, start));
}

function likelyBuilders(
  { member, builtWith = [] }: Target,
  file: ts.SourceFile,
  sites: readonly ts.Node[],
): readonly ts.Node[] {
  if (member === undefined) return sites;
  const spellsOut = (members: readonly ts.NamedDeclaration[]): boolean =>
    builtWith.every((name) => members.some((own) => own.name?.getText() === name));
  return nodesWhere(file, (node) => {
    if (ts.isClassLike(node)) return node.heritageClauses !== undefined;
    return (
      (ts.isObjectLiteralExpression(node) || ts.isJsxAttributes(node)) && spellsOut(node.properties)
    );
  });
}

function isAbout(error: ts.Diagnostic, target: Target, { file, checker }: UserFile): boolean {
  const { member, owner } = target;
  const message = ts.flattenDiagnosticMessageText(error.messageText, ' ');
  // The members of a type that a message spells out are not what it is about.
  const words = message.replace(/'\{.*?\}'/g, '').split(/[^\w$]+/);
  if (member !== undefined) {
    if (words.includes(member) && words.includes('missing')) return true;
    // A long list of missing members ends in "and 3 more".
    if (!words.includes(member) && !words.includes('more')) return false;
  }
  if (words.includes(owner)) return true;
  const { start = 0 } = error;
  return nodesWhere(file, (node) => node.getStart() <= start && start < node.end).some(
    (node) => ts.isExpression(node) && involvesOwner(checker.getContextualType(node), target),
  );
}
