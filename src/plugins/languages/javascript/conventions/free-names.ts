import type { Program } from 'oxc-parser';
import { pascalCase } from '../../../../base/letter-case.ts';
import { lineFinder } from '../../../../base/text.ts';
import type { FreeName } from '../../conventions.ts';
import { namesMentioned } from '../components.ts';
import type { ScriptDialect } from '../definition.ts';
import { parse } from '../parse.ts';
import { splitSource } from '../read.ts';
import { type Binding, readStaticImports } from '../static-imports.ts';
import { splitTopLevel } from '../top-level.ts';
import { NATIVE_TAGS } from './native-tags.ts';
import { type Unbound, unboundIn } from './unbound.ts';
import { camelized, unboundInTemplate } from './vue-template.ts';

/** Nuxt's modules that hand out by name what is otherwise imported unasked. */
const REGISTRIES = new Map<string, FreeName['space']>([
  ['#imports', 'binding'],
  ['#components', 'component'],
]);
const OTHER_TEMPLATE_LANGUAGE = /<template\s[^>]*\blang=["']?(?!html)\w/;

/** One for each line that uses a name. */
export function readFreeNames(text: string, dialect: ScriptDialect): FreeName[] {
  const lineAt = lineFinder(text);
  const { script, syntax, markup } = splitSource(text, dialect);
  const parsed = parse(script, syntax);
  const isTemplateRead = dialect === 'vue' && !OTHER_TEMPLATE_LANGUAGE.test(markup);
  const inMarkup = isTemplateRead ? unboundInTemplate(markup) : everyWord(markup);
  const uses =
    'program' in parsed
      ? notInModule(parsed.program, script, [...unboundIn(parsed.program), ...inMarkup])
      : [...everyWord(script), ...inMarkup];

  const distinct = new Map<string, FreeName>();
  for (const { offset, ...use } of uses) {
    const name = use.space === 'component' ? pascalCase(use.name) : use.name;
    const free = { ...use, name, line: lineAt(offset) };
    distinct.set(`${free.space} ${name} ${free.line} ${free.asType}`, free);
  }
  return [...distinct.values()].sort((a, b) => a.line - b.line);
}

function notInModule(program: Program, script: string, uses: Unbound[]): Unbound[] {
  const { bindings } = readStaticImports(program, script, () => 0);
  const declared = new Set(splitTopLevel(program).parts.flatMap(({ owners }) => owners));
  return uses.flatMap((use) => {
    const local = spellingsOf(use).find((name) => bindings.has(name) || declared.has(name));
    return local === undefined ? use : fromRegistry(use, bindings.get(local));
  });
}

/** The variables that would stand for it. */
function spellingsOf({ space, name }: Unbound): string[] {
  if (space === 'component') return [name, camelized(name), pascalCase(name)];
  return space === 'binding' ? [name] : [];
}

function fromRegistry(use: Unbound, binding: Binding | undefined): Unbound[] {
  const space = binding && REGISTRIES.get(binding.fact.specifier);
  const name = binding?.fact.names[binding.index];
  return space && name ? [{ ...use, space, name }] : [];
}

/** For text that no parser here reads. It finds too much, and so misses no user. */
function everyWord(text: string): Unbound[] {
  const found: Unbound[] = [];
  for (const { 0: word, index: offset } of text.matchAll(/[\w$-]+/g)) {
    if (!NATIVE_TAGS.has(word)) found.push({ space: 'component', name: word, offset });
    for (const name of namesMentioned(word)) found.push({ space: 'binding', name, offset });
  }
  return found;
}
