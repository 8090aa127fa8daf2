import {
  type ClassDeclaration,
  type InterfaceDeclaration,
  Node,
  Project,
  type SourceFile,
  SyntaxKind,
  type Type,
  ts,
} from 'ts-morph';
import { memoize } from '../base/collections.ts';
import type { Edge } from '../code/graph/edges.ts';
import { CALLED_UNSEEN } from '../plugins/languages/javascript/methods.ts';

export interface Member {
  path: string;
  owner: string;
  member: string;
}

export interface Callers {
  /** Each use outside the class or interface itself. */
  sites: { path: string; line: number }[];
  /**
   * False where it may also run without being named: by a base class, a framework or the language.
   */
  isOnlyCalledByName: boolean;
}

/** A type checker over just these files, which resolves imports as the graph does. */
export function callerFinder(
  texts: ReadonlyMap<string, string>,
  edges: readonly Edge[],
  searched: ReadonlySet<string>,
): (member: Member) => Callers {
  const targets = new Map<string, string>();
  // A declaration file comes after the code that it describes, and wins.
  for (const { from, specifier, to } of edges)
    if (texts.has(to)) targets.set(`/${from}\0${specifier}`, `/${to}`);
  const project = new Project({
    useInMemoryFileSystem: true,
    compilerOptions: {
      allowJs: true,
      jsx: ts.JsxEmit.Preserve,
      target: ts.ScriptTarget.ESNext,
      lib: ['lib.es2022.d.ts'],
      types: [],
      strict: true,
    },
    resolutionHost: () => ({
      resolveModuleNames: (specifiers, from) =>
        specifiers.map((specifier) => {
          const resolvedFileName = targets.get(`${from}\0${specifier}`);
          return resolvedFileName === undefined ? undefined : { resolvedFileName };
        }),
    }),
  });
  const files = new Map(
    [...texts].map(([path, text]) => [path, project.createSourceFile(`/${path}`, text)]),
  );

  const accessesOf = memoize((name: string) =>
    [...searched].flatMap((path) => {
      const file = texts.get(path)?.includes(name) ? files.get(path) : undefined;
      return file ? accessesIn(file, name).map((access) => ({ path, ...access })) : [];
    }),
  );

  return ({ path, owner, member }) => {
    const declaration = files.get(path)?.getClass(owner) ?? files.get(path)?.getInterface(owner);
    const callers: Callers = { sites: [], isOnlyCalledByName: declaration !== undefined };
    // A member that uses a changed one has changed too.
    const names = new Set([member]);
    for (const name of declaration ? names : []) {
      const owned = declaration as ClassDeclaration | InterfaceDeclaration;
      callers.isOnlyCalledByName &&= isPlainMember(owned, name);
      const accesses = accessesOf(name).filter(({ receiver }) => mayHold(receiver, owned, name));
      if (accesses.length === 0) callers.isOnlyCalledByName = false;
      for (const { node, path: user } of accesses) {
        const inside = node.getFirstAncestor((ancestor) => ancestor.getParent() === owned);
        if (!inside) callers.sites.push({ path: user, line: node.getStartLineNumber() });
        else if (Node.hasName(inside)) names.add(inside.getName());
        else callers.isOnlyCalledByName = false;
      }
    }
    return callers;
  };
}

/** `a.name`, `a['name']` and `{ name } = a`, with the type of `a`. */
function accessesIn(file: SourceFile, name: string): { node: Node; receiver: Type }[] {
  const accesses: { node: Node; receiver: Type }[] = [];
  file.forEachDescendant((node) => {
    if (Node.isPropertyAccessExpression(node) && node.getName() === name) {
      accesses.push({ node: node.getNameNode(), receiver: node.getExpression().getType() });
    } else if (
      Node.isElementAccessExpression(node) &&
      node.getArgumentExpression()?.asKind(SyntaxKind.StringLiteral)?.getLiteralText() === name
    ) {
      accesses.push({ node, receiver: node.getExpression().getType() });
    } else if (
      Node.isBindingElement(node) &&
      (node.getPropertyNameNode()?.getText() ?? node.getName()) === name
    ) {
      accesses.push({ node, receiver: node.getParent().getType() });
    }
  });
  return accesses;
}

/**
 * Whether a value of this type can be the owner: by name, by shape, or because its type is unknown.
 */
function mayHold(
  receiver: Type,
  owner: ClassDeclaration | InterfaceDeclaration,
  name: string,
): boolean {
  const type = receiver.getNonNullableType().getApparentType();
  if (type.isAny() || receiver.isUnknown()) return Node.isClassDeclaration(owner);
  return (type.isUnion() ? type.getUnionTypes() : [type]).some((option) => {
    const declarations =
      option
        .getProperties()
        .find((property) => property.getName() === name)
        ?.getDeclarations() ?? [];
    if (declarations.some((declared) => declared.getParent() === owner)) return true;
    return (
      Node.isClassDeclaration(owner) &&
      !option.isClass() &&
      declarations.length > 0 &&
      owner.getType().isAssignableTo(option)
    );
  });
}

/**
 * A method or accessor of a class that stands alone. An interface's members are needed by all who
 * implement it.
 */
function isPlainMember(owner: ClassDeclaration | InterfaceDeclaration, name: string): boolean {
  if (
    !Node.isClassDeclaration(owner) ||
    owner.getHeritageClauses().length > 0 ||
    owner.getDecorators().length > 0
  )
    return false;
  const members = owner
    .getMembers()
    .filter((member) => Node.hasName(member) && member.getName() === name);
  const isPlain = (member: Node): boolean =>
    !Node.isPropertyDeclaration(member) &&
    !(Node.isDecoratable(member) && member.getDecorators().length > 0);
  return !CALLED_UNSEEN.has(name) && members.length > 0 && members.every(isPlain);
}
