import type { Node } from 'oxc-parser';
import type { OutlineSymbol } from '../outline.ts';
import { eachChild } from './children.ts';
import { dottedName, isFunction, unwrap } from './syntax.ts';

const KINDS: Record<string, string> = {
  ClassDeclaration: 'class',
  ClassExpression: 'class',
  TSInterfaceDeclaration: 'interface',
  TSTypeAliasDeclaration: 'type',
  TSEnumDeclaration: 'enum',
  TSModuleDeclaration: 'namespace',
  TypeAlias: 'type',
  OpaqueType: 'type',
};
const COMPONENT_WRAPPERS = /(^|\.)(memo|forwardRef|defineComponent|observer)$/;

/** The function inside `memo(…)` and its kin. */
export function innermost(value: Node | null | undefined): Node | undefined {
  const node = value ? unwrap(value) : undefined;
  return node?.type === 'CallExpression' && COMPONENT_WRAPPERS.test(dottedName(node.callee))
    ? (innermost(node.arguments[0]) ?? node)
    : node;
}

function holdsJsx(node: Node): boolean {
  let found = node.type === 'JSXElement' || node.type === 'JSXFragment';
  eachChild(node, (child) => {
    found ||= holdsJsx(child);
  });
  return found;
}

export function kindOf(
  name: string,
  whole: Node,
  value: Node | null | undefined,
  parent: OutlineSymbol | undefined,
): string {
  const inner = innermost(value);
  const isCallable =
    whole.type === 'TSMethodSignature' ||
    (inner !== undefined && (isFunction(inner) || /^TS(Declare|EmptyBody)/.test(inner.type)));
  if ('key' in whole && name === 'constructor') return name;
  if ('key' in whole) return isCallable ? 'method' : 'property';
  if (inner && value && inner !== unwrap(value) && !parent) return 'component';
  if (isCallable && /^use[A-Z0-9]/.test(name)) return 'hook';
  if (isCallable)
    return /^([A-Z]|default$)/.test(name) && inner && holdsJsx(inner) ? 'component' : 'function';
  if (inner && 'superClass' in inner) {
    const marks = [
      inner.superClass,
      ...inner.decorators.map(({ expression }) =>
        'callee' in expression ? expression.callee : expression,
      ),
    ];
    if (marks.some((mark) => mark && /(^|\.)(Pure)?Component$/.test(dottedName(mark))))
      return 'component';
  }
  return KINDS[inner?.type ?? ''] ?? 'variable';
}
