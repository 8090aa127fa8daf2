import type { Node, Program } from 'oxc-parser';
import { pascalCase } from '../../../../base/letter-case.ts';
import { type Attribute, type Tag, walkMarkup } from '../../../formats/markup.ts';
import type { Namespace } from '../../conventions.ts';
import { parseWithOxc } from '../parse.ts';
import { boundNames } from '../syntax.ts';
import { NATIVE_TAGS, VOID_TAGS } from './native-tags.ts';
import { stringsAs, type Unbound, unboundIn } from './unbound.ts';

const INTERPOLATION = /\{\{([\s\S]*?)(?:\}\}|$)/g;
const LOOP = /^([\s\S]*?)\s(?:in|of)\s/;
const SLOT = /^(#|v-slot|slot-scope$)/;
const HANDLER = /^(@|v-on:)/;
const DIRECTIVE = /^([:.@]|v-)/;

/** The tags of a Vue template, and the names in its expressions that no loop or slot declares. */
export function unboundInTemplate(markup: string): Unbound[] {
  const found: Unbound[] = [];
  /** The names that each open element declares. */
  const scopes: string[][] = [];
  const addCode = (code: string, start: number, isStatement = false): void => {
    const program = parseCode(`(${code}\n)`) ?? (isStatement ? parseCode(` ${code}`) : undefined);
    for (const use of program ? unboundIn(program) : []) {
      if (use.space === 'binding' && scopes.some((names) => names.includes(use.name))) continue;
      found.push({ ...use, offset: start + use.offset - 1 });
    }
  };
  const addPattern = (pattern: string, start: number): string[] => {
    const code = `(${pattern.replace(/^\s*\(|\)\s*$/g, ' ')})=>0`;
    addCode(code, start - 1);
    const arrow = expressionOf(code);
    return arrow?.type === 'ArrowFunctionExpression' ? arrow.params.flatMap(boundNames) : [];
  };

  const open = (tag: Tag): void => {
    const declared: string[] = [];
    scopes.push(declared);
    found.push(...namedByTag(tag));
    const loop = tag.attributes.find(({ name }) => name === 'v-for');
    const [head, variables] = (loop && LOOP.exec(loop.value)) ?? [];
    if (loop && head && variables) {
      addCode(loop.value.slice(head.length), loop.start + head.length);
      declared.push(...addPattern(variables, loop.start));
    }
    for (const { name, value, start } of tag.attributes) {
      if (name === 'v-for' || SLOT.test(name) || !DIRECTIVE.test(name)) continue;
      const directive = /^v-([\w-]+)/.exec(name)?.[1];
      if (directive) addCode(`v${pascalCase(directive)}`, start);
      // `:size` is short for `:size="size"`.
      const implied = /^(?::|v-bind:)([\w-]+)/.exec(name)?.[1] ?? '';
      addCode(value || camelized(implied), start, HANDLER.test(name));
    }
    const slot = tag.attributes.find(({ name }) => SLOT.test(name));
    if (slot?.value) declared.push(...addPattern(slot.value, slot.start));
    if (VOID_TAGS.has(tag.name)) declared.length = 0;
  };

  // Within an interpolation, `<` opens no tag.
  const plain = markup.replace(INTERPOLATION, (code) => code.replaceAll('<', ' '));
  walkMarkup(plain, 'xml', {
    open,
    close: () => scopes.pop(),
    text(start, end) {
      for (const match of markup.slice(start, end).matchAll(INTERPOLATION))
        addCode(match[1] ?? '', start + match.index + '{{'.length);
    },
  });
  return found;
}

export function camelized(name: string): string {
  return name.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase());
}

function namedByTag({ name, start, attributes }: Tag): Unbound[] {
  const named = (space: Namespace, key: string): Unbound[] =>
    attributes.flatMap((attribute) => namedByAttribute(space, key, attribute));
  const found = named('component', 'is');
  if (!NATIVE_TAGS.has(name)) found.push({ space: 'component', name, offset: start });
  if (pascalCase(name) !== 'NuxtLayout') return found;
  const isFixed = attributes.some((attribute) => attribute.name === 'name');
  if (!isFixed) found.push({ space: 'layout', name: 'default', offset: start });
  return [...found, ...named('layout', 'name'), ...named('layout', 'fallback')];
}

function namedByAttribute(space: Namespace, key: string, attribute: Attribute): Unbound[] {
  const { name, value, start: offset } = attribute;
  const isBound = name === `:${key}` || name === `v-bind:${key}`;
  const literal = name === key ? [{ space, name: value.replace(/^vue:/, '') }] : [];
  return (isBound ? stringsAs(space, expressionOf(value)) : literal)
    .filter((use) => space !== 'component' || !NATIVE_TAGS.has(use.name))
    .map((use) => ({ ...use, offset }));
}

function parseCode(code: string): Program | undefined {
  const parsed = parseWithOxc(code, 'ts');
  return 'program' in parsed ? parsed.program : undefined;
}

function expressionOf(code: string): Node | undefined {
  const statement = parseCode(`(${code}\n)`)?.body[0];
  return statement?.type === 'ExpressionStatement' ? statement.expression : undefined;
}
