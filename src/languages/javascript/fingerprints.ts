import type { Function as FunctionNode, Node } from 'oxc-parser';
import { append } from '../../base/collections.ts';
import { digest } from '../../base/hash.ts';
import { EFFECTS, type Fingerprint } from '../symbols.ts';
import type { Module } from './module.ts';
import { isFunction, keyName, unwrap } from './syntax.ts';
import { DEFAULT_EXPORT, plainProperties } from './top-level.ts';
import { isErased, metadataNames, TYPE_KEYS } from './type-positions.ts';

/** `runtime` drops types, `surface` drops function bodies, and `contract` also drops what a caller cannot notice. */
type View = 'whole' | 'runtime' | 'surface' | 'contract';

/** The comments that change what runs. */
const PRAGMA = /@(?:(?:vitest|jest)-environment|jsx\w*)[ \t]+[^\s*]+/g;
const LAYOUT_KEYS = new Set([
  'start',
  'end',
  'range',
  'loc',
  'parent',
  'raw',
  'shorthand',
  'directive',
  'closingElement',
  'selfClosing',
]);
const TYPE_MODIFIERS = new Set([
  'accessibility',
  'readonly',
  'override',
  'definite',
  'abstract',
  'declare',
  'variance',
  'predicate',
]);

/** The tree as text, with nothing in it that a comment or a formatter can change. */
function serialize(value: unknown, view: View): string {
  if (Array.isArray(value)) return value.map((item) => (item === null ? ',' : serialize(item, view))).join('');
  if (typeof value !== 'object' || value === null) return `${typeof value}:${String(value).length}:${String(value)}`;
  const node =
    view === 'runtime' && (value as Node).type !== 'ChainExpression' ? unwrap(value as Node) : (value as Node);
  if (node.type === 'EmptyStatement' || (view === 'runtime' && isErased(node))) return '';
  if (node.type === 'JSXText') return renderedText(node.value);
  if (node.type === 'JSXExpressionContainer' && node.expression.type === 'JSXEmptyExpression') return '';
  if (node.type === 'JSXElement' || node.type === 'JSXFragment') return serializeJsx(node, view);
  if (view === 'contract' && node.type === 'Identifier' && node.typeAnnotation)
    return `(${node.optional}${serialize(node.typeAnnotation, view)})`;

  let text =
    view === 'runtime' && node.type?.startsWith('Class') && 'superClass' in node ? metadataNames(node).join() : '';
  for (const [key, child] of Object.entries(node)) {
    if (child === null || child === undefined || child === false || LAYOUT_KEYS.has(key)) continue;
    if (
      view === 'runtime' &&
      (TYPE_KEYS.has(key) || TYPE_MODIFIERS.has(key) || (key === 'optional' && !/^(Member|Call)/.test(node.type)))
    )
      continue;
    if ((view === 'surface' || view === 'contract') && isFunction(node) && (key === 'body' || key === 'expression'))
      continue;
    if (
      view === 'contract' &&
      (key === 'decorators' || key === 'id' || (key === 'right' && node.type === 'AssignmentPattern'))
    )
      continue;
    const name = key === 'key' && !(node as { computed?: boolean }).computed ? keyName(child) : undefined;
    const inner = name ?? serialize(child, view);
    if (inner !== '') text += `${key}=${inner};`;
  }
  return `(${text})`;
}

/** JSX drops the white space around line ends. */
function renderedText(text: string): string {
  return text.replace(/^\s*\n\s*|\s*\n\s*$/g, '').replace(/\s*\n\s*/g, ' ');
}

/** A formatter that wraps text writes a space at a line's end as `{' '}`. */
function serializeJsx(node: Extract<Node, { type: 'JSXElement' | 'JSXFragment' }>, view: View): string {
  const children = node.children.map((child) =>
    child.type === 'JSXExpressionContainer' && child.expression.type === 'Literal' && child.expression.value === ' '
      ? ' '
      : serialize(child, view),
  );
  return `<${node.type === 'JSXElement' ? serialize(node.openingElement, view) : ''}>${children.join('')}</>`;
}

/** Empty where nothing is left. */
function hashOf(nodes: readonly (Node | string)[], view: View): string {
  const text = nodes.map((node) => (typeof node === 'string' ? node : serialize(node, view))).join('');
  return text === '' ? '' : digest(text).slice(0, 12);
}

function membersOf(node: Node): Node[] | undefined {
  return node.type === 'ClassDeclaration' || node.type === 'TSInterfaceDeclaration' ? node.body.body : undefined;
}

function withoutMembers(node: Node): Node {
  return membersOf(node) ? ({ ...node, body: { type: 'ClassBody', body: [] } } as unknown as Node) : node;
}

function memberName(member: Node): string {
  if (!('key' in member) || (member.type === 'MethodDefinition' && member.kind === 'constructor')) return '';
  return member.key.type === 'PrivateIdentifier'
    ? `#${member.key.name}`
    : (keyName(member.key, 'computed' in member && member.computed) ?? '');
}

/** A function's parameters and result, a variable's declared type, a type, or each public member of a class. */
function contractOf(nodes: readonly Node[]): Fingerprint['contract'] {
  const parts = new Map<string, Node[]>();
  const add = (name: string, node: Node | null | undefined): void => {
    parts.set(name, [...(parts.get(name) ?? []), ...(node ? [node] : [])]);
  };
  const signatureOf = (value: Node | null | undefined): Node | undefined => {
    const inner = value && unwrap(value);
    if (
      !inner ||
      !(isFunction(inner) || inner.type === 'TSEmptyBodyFunctionExpression' || inner.type === 'TSDeclareFunction')
    )
      return undefined;
    // Neither the kind of function nor the names of its parameters matter to a caller.
    const { params, returnType, typeParameters, async, generator } = inner as FunctionNode;
    const unnamed = (param: Node): unknown => {
      if (param.type === 'TSParameterProperty') return unnamed(param.parameter);
      return param.type === 'AssignmentPattern'
        ? { ...(unnamed(param.left) as object), optional: true }
        : { ...param, name: undefined };
    };
    return {
      type: 'Signature',
      params: params.map(unnamed),
      returnType,
      typeParameters,
      async,
      generator,
    } as unknown as Node;
  };
  for (const node of nodes) {
    const members = membersOf(node) ?? (node.type === 'TSEnumDeclaration' ? node.body.members : undefined);
    for (const member of members ?? []) {
      const name = member.type === 'TSEnumMember' ? (keyName(member.id) ?? '') : memberName(member);
      if (
        name.startsWith('#') ||
        ('accessibility' in member && member.accessibility === 'private') ||
        member.type === 'StaticBlock'
      )
        continue;
      const typed =
        'value' in member
          ? (signatureOf(member.value as Node) ?? (member as { typeAnnotation?: Node }).typeAnnotation)
          : member;
      add(name, typed);
      // Whoever implements an interface must have every member that is not optional.
      if (node.type === 'TSInterfaceDeclaration' && !(member as { optional?: boolean }).optional)
        add('', (member as { key?: Node }).key);
    }
    if (members) add('', undefined);
    else if (node.type === 'VariableDeclarator') add('', node.id.typeAnnotation ?? signatureOf(node.init));
    else if (node.type === 'Property') add('', signatureOf(node.value));
    else if (node.type === 'ExpressionStatement' && node.expression.type === 'AssignmentExpression')
      add('', signatureOf(node.expression.right));
    else add('', node.type.includes('TypeAlias') ? node : signatureOf(node));
  }
  return Object.fromEntries([...parts].map(([name, list]) => [name, hashOf(list, 'contract')]));
}

/** By the name of each declaration. Its own name is left out, so that a renamed declaration can be recognised. */
export function readFingerprints(module: Module): Record<string, Fingerprint> {
  const { parts, imports, component, text, lineAt } = module;
  const byOwner = new Map<string, (Node | string)[]>();
  const add = (owner: string, node: Node | string): void => {
    append(byOwner, owner, node);
  };
  // Which files they lead to is compared elsewhere, so that a move does not count. Their order is compared here.
  for (const { names, specifier } of imports)
    if (names.length === 0) add(EFFECTS, `import ${specifier.slice(specifier.lastIndexOf('/'))};`);
  for (const [pragma] of text.matchAll(PRAGMA)) add(EFFECTS, pragma.replace(/\s+/, ' '));
  for (const { node, owners } of parts) {
    const id = 'id' in node && node.id?.type === 'Identifier' ? { id: { ...node.id, name: '' } } : undefined;
    for (const owner of owners) add(owner, { ...node, ...id } as Node);
  }
  if (component) {
    const outsideScripts = text
      .split('')
      .filter((_, at) => component.script[at] !== text[at])
      .join('');
    add(DEFAULT_EXPORT, outsideScripts.replace(/<!--[\s\S]*?-->/g, '').replace(/\s+/g, ''));
  }

  const fingerprintOf = (pieces: (Node | string)[]): Fingerprint => {
    const nodes = pieces.filter((piece) => typeof piece !== 'string');
    const fingerprint = {
      runtime: hashOf(pieces, 'runtime'),
      whole: hashOf(pieces, 'whole'),
      surface: hashOf(nodes, 'surface'),
      contract: contractOf(nodes),
    };
    const [only, other] = nodes;
    const properties = only && !other ? plainProperties(only, text) : undefined;
    if (!properties && !nodes.some(membersOf)) return fingerprint;
    const annotation = only?.type === 'VariableDeclarator' ? [only.id] : [];
    const members = new Map<string, Node[]>([['', properties ? annotation : nodes.map(withoutMembers)]]);
    for (const member of nodes.flatMap((node) => membersOf(node) ?? [])) append(members, memberName(member), member);
    for (const { name, node } of properties ?? []) append(members, name, node);
    const describe = (list: Node[]): NonNullable<Fingerprint['members']>[string] => ({
      runtime: hashOf(nodes.every(isErased) ? [] : list, 'runtime'),
      whole: hashOf(list, 'whole'),
      line: lineAt(list[0]?.start ?? 0),
    });
    return {
      ...fingerprint,
      ...(properties && { isPlainObject: true }),
      members: Object.fromEntries([...members].map(([name, list]) => [name, describe(list)])),
    };
  };
  return Object.fromEntries([...byOwner].map(([owner, pieces]) => [owner, fingerprintOf(pieces)]));
}
