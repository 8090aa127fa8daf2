import { ts } from 'ts-morph';
import { isNamedAfter, type Target } from '../../breaks.ts';
import { fileNameOf } from './program.ts';

export function lineOf(node: ts.Node, offset = node.getStart()): number {
  return node.getSourceFile().getLineAndCharacterOfPosition(offset).line + 1;
}

export function nodesWhere(root: ts.Node, test: (node: ts.Node) => boolean): ts.Node[] {
  const found: ts.Node[] = [];
  const visit = (node: ts.Node): void => {
    if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) return;
    if (test(node)) found.push(node);
    node.forEachChild(visit);
  };
  visit(root);
  return found;
}

/** Whether a declaration is the target's owner, or lies within it. */
function isInOwner(declaration: ts.Node, { path, ranges, owner }: Target): boolean {
  if (declaration.getSourceFile().fileName !== fileNameOf(path)) return false;
  const line = lineOf(declaration);
  if (!ranges.some(([first, last]) => first <= line && line <= last)) return false;
  // One line may hold several declarations.
  const top = ts.findAncestor(declaration, (node) => node.parent && ts.isSourceFile(node.parent));
  if (!top || !ts.isDeclarationStatement(top) || !top.name) return true;
  return top.name.getText() === owner;
}

function isOwned(symbol: ts.Symbol | undefined, target: Target): boolean {
  return symbol?.declarations?.some((declaration) => isInOwner(declaration, target)) ?? false;
}

/** Whether a type is the owner, or is made of it. */
export function involvesOwner(type: ts.Type | undefined, target: Target): boolean {
  if (!type) return false;
  if (isOwned(type.aliasSymbol, target) || isOwned(type.getSymbol(), target)) return true;
  const parts = type.isUnionOrIntersection() ? type.types : (type.getBaseTypes() ?? []);
  return parts.some((part) => involvesOwner(part, target));
}

/**
 * The nodes of a file that name the target, as the base's checker sees them: a member that is gone
 * can be resolved only there. `lines` are those that name the export.
 */
export function sitesIn(
  file: ts.SourceFile,
  lines: readonly number[],
  target: Target,
  checker: ts.TypeChecker,
): ts.Node[] {
  if (target.isConstructor) return nodesWhere(file, (node) => constructs(node, target, checker));
  if (target.member !== undefined)
    return nodesWhere(file, (node) => namesMember(node, target, checker));
  return nodesWhere(
    file,
    (node) =>
      ts.isIdentifier(node) && lines.includes(lineOf(node)) && namesOwner(node, target, checker),
  );
}

function namesOwner(node: ts.Node, target: Target, checker: ts.TypeChecker): boolean {
  const symbol = checker.getSymbolAtLocation(node);
  const isAlias = symbol && symbol.flags & ts.SymbolFlags.Alias;
  if (isOwned(isAlias ? checker.getAliasedSymbol(symbol) : symbol, target)) return true;
  // What CommonJS exports is a property, and only its type leads to the function.
  const type = checker.getTypeAtLocation(node);
  if (type.flags & ts.TypeFlags.Any) return node.getText() === target.symbol;
  return type.getCallSignatures().length > 0 && isOwned(type.getSymbol(), target);
}

function constructs(node: ts.Node, target: Target, checker: ts.TypeChecker): boolean {
  const call = node.parent;
  if (!call || !(ts.isNewExpression(call) || ts.isCallExpression(call))) return false;
  if (call.expression !== node) return false;
  if (ts.isCallExpression(call) && node.kind !== ts.SyntaxKind.SuperKeyword) return false;
  if (isOwned(checker.getTypeAtLocation(node).getSymbol(), target)) return true;
  const inherited = checker.getResolvedSignature(call)?.declaration;
  if (inherited) return isInOwner(inherited, target);
  return involvesOwner(checker.getTypeAtLocation(call), target);
}

function namesMember(node: ts.Node, target: Target, checker: ts.TypeChecker): boolean {
  if (!ts.isIdentifier(node) && !ts.isStringLiteralLike(node)) return false;
  if (node.text !== target.member) return false;
  if (ts.isQualifiedName(node.parent)) return isOwned(checker.getSymbolAtLocation(node), target);
  const holder = holderOf(node, checker);
  if (!holder) return false;
  const type = checker.getApparentType(holder.getNonNullableType());
  if (type.flags & ts.TypeFlags.Any) {
    const { parent } = node;
    const receiver = ts.isPropertyAccessExpression(parent) ? parent.expression.getText() : '';
    return isNamedAfter(receiver, target.owner);
  }
  return (type.isUnion() ? type.types : [type]).some((option) => {
    const property = option.getProperty(node.text);
    if (!property) return false;
    // What the owner had from a base that it has dropped is declared elsewhere.
    return isOwned(property, target) || isOwned(option.getSymbol(), target);
  });
}

/** The type of which a name is taken as a member, or for which it is given as one. */
function holderOf(name: ts.Node, checker: ts.TypeChecker): ts.Type | undefined {
  const { parent } = name;
  if (ts.isPropertyAccessExpression(parent) || ts.isElementAccessExpression(parent))
    return parent.expression === name ? undefined : checker.getTypeAtLocation(parent.expression);
  if (ts.isBindingElement(parent))
    return (parent.propertyName ?? parent.name) === name
      ? checker.getTypeAtLocation(parent.parent)
      : undefined;
  const around = parent.parent;
  if (!around || !('name' in parent) || parent.name !== name) return undefined;
  if (ts.isObjectLiteralExpression(around) || ts.isJsxAttributes(around))
    return checker.getContextualType(around);
  const [base] = ts.isClassLike(around) ? (around.heritageClauses?.[0]?.types ?? []) : [];
  return base && checker.getTypeAtLocation(base);
}
