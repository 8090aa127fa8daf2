import type { Node } from 'web-tree-sitter';
import type { Mention, Mentions, Passed } from '../mentions.ts';
import type { Shape } from '../shapes.ts';
import { ancestorsOf, field, lineOf } from '../tree-sitter/grammar.ts';
import { chainOf } from './calls.ts';
import { importsIn } from './imports.ts';
import { definitionIn } from './top-level.ts';
import { typeShape, valueShape, withoutComments } from './type-shapes.ts';

/** From a variable in its scope to the classes that it is declared or built as. */
type Holders = Map<string, string[]>;

/** Every call and attribute of a file, with what the file itself says about their receivers. */
export function readMentions(root: Node): Mentions {
  const holders = holdersIn(root);
  const callees = root
    .descendantsOfType('call')
    .flatMap((call) => field(call, 'function') ?? [])
    .filter(({ type }) => type === 'identifier');
  return {
    mentions: [...callees, ...root.descendantsOfType('attribute')].map((node) =>
      mentionAt(node, holders),
    ),
    imported: Object.fromEntries(importsIn(root).map(({ local, name }) => [local, name ?? local])),
    classes: root.descendantsOfType('class_definition').map((node) => ({
      name: field(node, 'name')?.text ?? '',
      line: lineOf(node),
      bases: basesOf(node),
      members: (field(node, 'body')?.namedChildren ?? []).flatMap(
        (statement) => field(definitionIn(statement), 'name')?.text ?? [],
      ),
    })),
  };
}

function basesOf(definition: Node | undefined): string[] {
  const bases = field(definition, 'superclasses')?.namedChildren ?? [];
  return bases.map(typeShape).flatMap(namesIn);
}

function namesIn(shape: Shape): string[] {
  if (shape.kind === 'union') return shape.options.flatMap(namesIn);
  return shape.kind === 'named' || shape.kind === 'built-in' ? [shape.name] : [];
}

function enclosing(node: Node, type: string): Node | undefined {
  return [...ancestorsOf(node)].find((ancestor) => ancestor.type === type);
}

/** An attribute of `self` lives as long as its class, and a variable as its function. */
function keyOf(chain: string, at: Node): string {
  const scope = chain.startsWith('self.') ? 'class_definition' : 'function_definition';
  const around = enclosing(at, scope);
  return around ? `${around.id} ${chain}` : chain;
}

function holdersIn(root: Node): Holders {
  const holders: Holders = new Map();
  const kinds = ['assignment', 'typed_parameter', 'typed_default_parameter', 'as_pattern'];
  for (const node of root.descendantsOfType(kinds)) {
    const isWith = node.type === 'as_pattern';
    const target = isWith ? field(node, 'alias')?.firstNamedChild : node.firstNamedChild;
    const value = isWith ? node.firstNamedChild : field(node, 'right');
    const type = field(node, 'type');
    const classes = type ? namesIn(typeShape(type)) : classesOf(value ?? undefined, holders);
    const chain = chainOf(target ?? undefined);
    if (chain === '' || classes.length === 0) continue;
    const key = keyOf(chain, node);
    holders.set(key, [...new Set([...(holders.get(key) ?? []), ...classes])]);
  }
  return holders;
}

function classesOf(value: Node | undefined, holders: Holders): string[] {
  if (!value) return [];
  const chain = chainOf(value);
  if (chain === 'super()') return basesOf(enclosing(value, 'class_definition'));
  if (chain === 'self' || chain === 'cls')
    return [field(enclosing(value, 'class_definition'), 'name')?.text ?? ''];
  if (value.type === 'call') return [chainOf(field(value, 'function'))];
  return holders.get(keyOf(chain, value)) ?? holders.get(chain) ?? namesIn(valueShape(value));
}

function mentionAt(node: Node, holders: Holders): Mention {
  const call = field(node.parent, 'function')?.id === node.id ? node.parent : undefined;
  return {
    chain: chainOf(node),
    line: lineOf(field(node, 'attribute') ?? node),
    receivers: classesOf(field(node, 'object'), holders),
    outcome: outcomeOf(call ?? node),
    isAssigned: isTarget(node),
    call: call ? argumentsOf(call) : undefined,
  };
}

const TARGET_LISTS = ['pattern_list', 'tuple_pattern', 'list_pattern', 'list_splat_pattern'];
const ASSIGNING = ['assignment', 'augmented_assignment', 'for_statement'];

function isTarget(node: Node): boolean {
  const { parent } = node;
  if (!parent) return false;
  if (parent.type === 'as_pattern_target' || TARGET_LISTS.includes(parent.type)) return true;
  return ASSIGNING.includes(parent.type) && field(parent, 'left')?.id === node.id;
}

function outcomeOf(node: Node): Mention['outcome'] {
  const { parent } = node;
  if (parent?.type === 'await') return 'awaited';
  const isAssigned = parent?.type === 'assignment' && field(parent, 'left')?.id === node.id;
  return isAssigned || parent?.type === 'expression_statement' ? 'ignored' : 'used';
}

function argumentsOf(call: Node): Passed {
  const list = field(call, 'arguments');
  // A generator expression is the only argument, and has no list around it.
  const all = withoutComments(list?.type === 'argument_list' ? list.namedChildren : list && [list]);
  const written = all.filter(({ type }) => !type.endsWith('_splat'));
  const named = written
    .filter(({ type }) => type === 'keyword_argument')
    .map((node) => [field(node, 'name')?.text, valueShape(field(node, 'value'))]);
  return {
    positional: written.filter(({ type }) => type !== 'keyword_argument').map(valueShape),
    named: Object.fromEntries(named),
    isSpread: written.length < all.length,
    startsWithSelf: all[0]?.text === 'self',
  };
}
