import type { Class, Node } from 'oxc-parser';
import type { Access, ClassFacts, Use } from '../symbols.ts';
import { eachChild } from './children.ts';
import { memberName } from './contract.ts';
import { keyName, stringValue, unwrap } from './syntax.ts';
import { isErased } from './type-positions.ts';

/** Names that the language, a proxy, a stream or a common host calls by itself. */
export const CALLED_UNSEEN = new Set([
  ...['toString', 'toJSON', 'valueOf', 'then', 'next', 'return', 'throw', 'handleEvent'],
  ...['get', 'set', 'has', 'apply', 'construct', 'ownKeys', 'deleteProperty', 'defineProperty'],
  ...['start', 'pull', 'cancel', 'write', 'close', 'abort', 'transform', 'flush'],
]);

const IDENTIFIER = /^[A-Za-z_$][\w$]*$/;

/** The members of a class that run only where code names them. */
export function plainMethods(node: Class): { name: string; node: Node }[] {
  const named = node.body.body.map((member) => ({ name: memberName(member), node: member }));
  const isPlain = (member: Node): boolean =>
    member.type === 'MethodDefinition' && (member.decorators ?? []).length === 0;
  const special = new Set(named.flatMap(({ name, node }) => (isPlain(node) ? [] : name)));
  return named.filter(({ name }) => name !== '' && !special.has(name) && !CALLED_UNSEEN.has(name));
}

export function classFacts(node: Class, usesIn: (node: Node) => Use[]): ClassFacts {
  const bases = [node.superClass, ...(node.implements ?? []).map(({ expression }) => expression)]
    .filter((base) => base !== null && base !== undefined)
    .map((base) => (unwrap(base).type === 'CallExpression' ? undefined : usesIn(base)[0]));
  const decorators = (node.decorators ?? []).map(({ expression }) => expression);
  // Options can bring code of their own, such as a component's template.
  const takesOptions = (decorator: Node): boolean =>
    decorator.type === 'CallExpression' &&
    decorator.arguments.some((argument) => stringValue(argument) === undefined);
  const isOpen = bases.includes(undefined) || decorators.some(takesOptions) || picksOwnMember(node);
  return {
    methods: plainMethods(node).map(({ name }) => name),
    members: node.body.body.map(memberName),
    bases: bases.filter((base) => base !== undefined),
    ...(isOpen && { isOpen }),
    ...(decorators.length > 0 && { isManaged: true }),
  };
}

/** As a visitor does, with `this[name]`. */
function picksOwnMember(root: Node): boolean {
  let isFound = false;
  const visit = (node: Node): void => {
    isFound ||=
      node.type === 'MemberExpression' &&
      node.computed &&
      node.property.type !== 'MemberExpression' &&
      unwrap(node.object).type === 'ThisExpression';
    eachChild(node, visit);
  };
  visit(root);
  return isFound;
}

/** Each name that the code takes from an object, or holds as a string with which it could. */
export function accessesIn(root: Node, lineAt: (offset: number) => number): Access[] {
  const accesses: Access[] = [];
  let isExpected = false;
  const add = (name: string | undefined, node: Node, isOwn = false): void => {
    if (name) accesses.push({ name, line: lineAt(node.start), ...(isOwn && { isOwn }) });
  };
  const visit = (node: Node): void => {
    if (isErased(node)) return;
    if (node.type === 'MemberExpression') {
      const { property, computed, object } = node;
      const name =
        property.type === 'PrivateIdentifier' ? `#${property.name}` : keyName(property, computed);
      const start = computed ? fixedStart(property) : undefined;
      add(name ?? (start && `${start}*`), property, unwrap(object).type === 'ThisExpression');
    } else if (node.type === 'ObjectPattern' || (node.type === 'ObjectExpression' && isExpected)) {
      for (const item of node.properties)
        if (item.type === 'Property') add(keyName(item.key, item.computed), item);
    } else if (node.type === 'Literal' && typeof node.value === 'string') {
      if (IDENTIFIER.test(node.value)) add(node.value, node);
    }
    const wasExpected = isExpected;
    isExpected ||= node.type === 'CallExpression' && isMatcher(node.callee);
    eachChild(node, visit);
    isExpected = wasExpected;
  };
  visit(root);
  return accesses;
}

/** The text before the first hole of a template or a sum, as `on` in `'on' + event`. */
function fixedStart(node: Node): string | undefined {
  if (node.type === 'TemplateLiteral') return node.quasis[0]?.value.raw;
  if (node.type !== 'BinaryExpression') return undefined;
  return stringValue(node.left) ?? fixedStart(node.left);
}

/** These read each property that the expected object has. */
function isMatcher(callee: Node): boolean {
  const name = callee.type === 'MemberExpression' ? keyName(callee.property, callee.computed) : '';
  return /^(toMatchObject|objectContaining|include|like|match|partialDeepStrictEqual)$/.test(
    name ?? '',
  );
}
