import type { Node } from 'oxc-parser';
import { type FileFunctions, type FunctionFacts, withIds } from '../functions.ts';
import { childKeys, eachChild } from './children.ts';
import { piecesByOwner } from './fingerprints.ts';
import type { Module } from './module.ts';
import { dottedName, isFunction, keyName, stringValue } from './syntax.ts';
import { hashOf } from './tree-hash.ts';
import { isErased, TYPE_KEYS } from './type-positions.ts';

type FunctionNode = Node & { params: Node[]; body: Node; async: boolean; generator: boolean };

interface Place {
  names: string[];
  /** Gathers what the code here mentions. */
  mentions: Set<string>;
  parent?: number;
}

const LONGEST_LABEL = 60;
/** These only pass names on. */
const MENTIONS_NOTHING = /^(ImportDeclaration|ExportSpecifier|ExportAllDeclaration)$/;

export function readFunctions(module: Module): FileFunctions {
  const { program, lineAt } = module;
  const found: (Omit<FunctionFacts, 'id' | 'mentions'> & Pick<Place, 'mentions'>)[] = [];

  const enter = (node: FunctionNode, holder: Node, { names, parent }: Place): Place => {
    const { params, body } = node;
    const isMember =
      holder.type === 'MethodDefinition' ||
      (holder.type === 'Property' && (holder.method || holder.kind !== 'init'));
    const start = isMember ? holder.key.start : node.start;
    const [first, last] = [lineAt(body.start), lineAt(node.end)];
    const mentions = new Set<string>();
    found.push({
      name: names.join('.') || 'default',
      hash: hashOf([`${node.type} ${node.async} ${node.generator}`, ...params, body], 'shell'),
      mentions,
      ...(parent !== undefined && { parent }),
      line: lineAt(start),
      lines: [lineAt(node.start), last],
      inner: [first + 1, last - 1],
      span: [isMember ? holder.start : node.start, body.start, node.end],
    });
    return { names, mentions, parent: found.length - 1 };
  };

  const visit = (node: Node, holder: Node, around: Place): void => {
    if (isErased(node) || MENTIONS_NOTHING.test(node.type)) return;
    if (node.type === 'Identifier' || node.type === 'JSXIdentifier') around.mentions.add(node.name);
    const label = labelOf(node, holder);
    let place = label === undefined ? around : { ...around, names: [...around.names, label] };
    if (isFunction(node) && 'body' in node && node.body)
      place = enter(node as FunctionNode, holder, place);
    const keys = childKeys(node).filter((key) => !TYPE_KEYS.has(key) && !isOwnName(node, key));
    eachChild(node, (child) => visit(child, node, place), keys);
  };

  const topLevel = new Set<string>();
  visit(program, program, { names: [], mentions: topLevel });
  const owners = [...piecesByOwner(module)];
  const shells = owners.map(([owner, pieces]) => [owner, hashOf(pieces, 'shell')]);
  const onLoad = owners.flatMap(([owner, pieces]) =>
    pieces.every(onlyDeclares) ? [] : [owner, ...pieces],
  );
  return {
    functions: withIds(found.map((item) => ({ ...item, mentions: [...item.mentions] }))),
    topLevel: { hash: hashOf(onLoad, 'shell'), mentions: [...topLevel] },
    shells: Object.fromEntries(shells),
  };
}

function onlyDeclares(piece: Node | string): boolean {
  if (typeof piece === 'string') return false;
  const value = piece.type === 'VariableDeclarator' ? piece.init : piece;
  return isErased(piece) || (value !== null && isFunction(value));
}

/** To declare a name is not to mention it. */
function isOwnName(node: Node, key: string): boolean {
  if (key === 'id') return 'id' in node && node.id?.type === 'Identifier';
  return key === 'key' && 'computed' in node && !node.computed;
}

/** The part that a node adds to the names of the functions in it. */
function labelOf(node: Node, holder: Node): string | undefined {
  switch (node.type) {
    case 'FunctionDeclaration':
    case 'ClassDeclaration':
      return node.id?.name ?? 'default';
    case 'VariableDeclarator':
      return node.id.type === 'Identifier' ? node.id.name : undefined;
    case 'AssignmentExpression':
      return dottedName(node.left) || undefined;
    case 'MethodDefinition':
    case 'PropertyDefinition':
    case 'Property': {
      const { key, computed } = node;
      const name = key.type === 'PrivateIdentifier' ? `#${key.name}` : keyName(key, computed);
      const isSetter = 'kind' in node && node.kind === 'set';
      return `${name ?? `[${dottedName(key)}]`}${isSetter ? '=' : ''}`;
    }
    default:
      return isFunction(node) ? callbackLabel(holder) : undefined;
  }
}

/** `get(/cart)`, for a function that is handed to `router.get('/cart', …)`. */
function callbackLabel(holder: Node): string | undefined {
  if (holder.type === 'ReturnStatement' || isFunction(holder)) return '(result)';
  if (holder.type !== 'CallExpression' && holder.type !== 'NewExpression') return undefined;
  const { callee, arguments: given } = holder;
  const method = callee.type === 'MemberExpression' ? keyName(callee.property) : undefined;
  const subject = stringValue(given[0])?.slice(0, LONGEST_LABEL) ?? '';
  return `${dottedName(callee) || (method ?? '')}(${subject})`;
}
