import type { Node } from 'web-tree-sitter';
import type { ImportFact } from '../facts.ts';
import type { Opening } from '../name-facts.ts';
import { ancestorsOf, field } from '../tree-sitter/grammar.ts';
import { loadFact } from '../tree-sitter/reader.ts';
import { DECLARES_MODULE } from './spelling.ts';

/** `a::{b, c::*}` as `a::b` under the name `b`, and all of `a::c`. */
export function usedPaths(node: Node | undefined): Opening[] {
  if (!node || node.type.includes('comment')) return [];
  if (node.type === 'use_list') return node.namedChildren.flatMap(usedPaths);
  if (node.type === 'use_as_clause') {
    const as = field(node, 'alias')?.text ?? '';
    return usedPaths(field(node, 'path')).map(({ path }) => ({ path, as }));
  }
  if (node.type !== 'scoped_use_list') {
    const path = node.text.replace(/\s|::\*$/g, '');
    return [node.type === 'use_wildcard' ? { path } : { path, as: lastPart(path) }];
  }
  const prefix = field(node, 'path')?.text;
  return usedPaths(field(node, 'list')).map((inner) => {
    if (!prefix) return inner;
    const path = `${prefix}::${inner.path}`.replace(/::(self|\*)$/, '');
    return inner.as === 'self' ? { path, as: lastPart(prefix) } : { ...inner, path };
  });
}

function lastPart(path: string): string {
  return path.split('::').at(-1) ?? '';
}

/** A path as seen from the file, where it is written inside `mod a { … }`. */
export function fromFile(node: Node, path: string): string {
  if (!/^(self|super)\b/.test(path)) return path;
  const inline = [...ancestorsOf(node)]
    .filter(({ type }) => type === 'mod_item')
    .map((module) => field(module, 'name')?.text ?? '')
    .reverse();
  const parts = path.split('::');
  if (inline.length === 0) return path;
  if (parts[0] === 'self') parts.shift();
  for (; parts[0] === 'super' && inline.length > 0; parts.shift()) inline.pop();
  return (parts[0] === 'super' ? parts : ['self', ...inline, ...parts]).join('::');
}

export function attributesOf(item: Node): string[] {
  const attributes: string[] = [];
  for (
    let above = item.previousNamedSibling;
    above && /^attribute_item$|comment$/.test(above.type);
    above = above.previousNamedSibling
  ) {
    attributes.push(above.text);
  }
  return attributes;
}

/** Declaring a module runs nothing of it, so only the compiler follows this. */
export function moduleFile(node: Node): ImportFact {
  const attribute = attributesOf(node)
    .map((text) => /^#\[path\s*=\s*"(.*)"\]$/.exec(text)?.[1])
    .find(Boolean);
  const fact: ImportFact = attribute
    ? { ...loadFact(node, attribute), via: 'path' }
    : loadFact(
        node,
        `${DECLARES_MODULE}${fromFile(node, `self::${field(node, 'name')?.text}`).slice('self::'.length)}`,
      );
  return { ...fact, kind: 'type' };
}
