import { lineFinder } from '../../../base/text.ts';
import { type FileFacts, type ImportFact, noFacts } from '../facts.ts';
import { jsxPragmaNames, readCommentImports } from './comment-imports.ts';
import { type Component, namesMentioned, splitComponent } from './components.ts';
import type { ScriptDialect } from './definition.ts';
import { readExports } from './exports.ts';
import { type Parsed, parse } from './parse.ts';
import { recover } from './recover.ts';
import { type Binding, readStaticImports, recordUse } from './static-imports.ts';
import { walkCode } from './walk.ts';

const IMPORT_IN_TYPE = /\bimport\s*\(|\bmodule\s+['"]/;

export function readJavaScript(text: string, dialect: ScriptDialect): FileFacts {
  const lineAt = lineFinder(text);
  const facts: FileFacts = { ...noFacts(), lines: text === '' ? 0 : lineAt(text.length - 1) };
  const component = splitSource(text, dialect);
  try {
    let parsed: Parsed | undefined;
    let unparsed = component.markup;
    const result = parse(component.script, component.syntax);
    if ('program' in result) parsed = result;
    else {
      const line = lineAt(Math.min(result.offset, text.length - 1));
      facts.problem = {
        line,
        message: `only partly read, because of a syntax error: ${result.message}`,
      };
      const recovered = recover(component.script, component.syntax);
      parsed = recovered.parsed;
      unparsed += recovered.lost;
    }
    if (parsed) readProgram(parsed, component, unparsed, lineAt, facts);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    facts.problem = { line: 1, message: 'only partly read, because its code is nested too deeply' };
  }
  if (component.script !== text) addComponentFacts(component, lineAt, facts);
  facts.imports.sort((a, b) => a.line - b.line);
  return facts;
}

export function splitSource(text: string, dialect: ScriptDialect): Component {
  if (dialect === 'vue' || dialect === 'svelte' || dialect === 'astro')
    return splitComponent(text, dialect);
  return { script: text, syntax: dialect, markup: '', references: [], clientRanges: [] };
}

/** `unparsed` is text that may use imported names where the parser cannot see it. */
function readProgram(
  { program, comments }: Parsed,
  { script, syntax }: Component,
  unparsed: string,
  lineAt: (offset: number) => number,
  facts: FileFacts,
): void {
  const { imports, bindings } = readStaticImports(program, script, lineAt);
  facts.imports = [...imports, ...readCommentImports(comments, syntax === 'js', lineAt)];
  facts.exports = readExports(program, bindings, lineAt);
  const { hasJsx } = walkCode(
    { program, bindings, lineAt, searchTypes: IMPORT_IN_TYPE.test(script) },
    facts,
  );

  for (const name of namesMentioned(unparsed)) recordUse(bindings.get(name), 'passed');
  if (hasJsx && syntax === 'tsx') noteJsxCandidates(bindings, jsxPragmaNames(comments));
  for (const fact of imports) settleErasure(fact, syntax !== 'js');
  if (syntax === 'dts') for (const fact of facts.imports) fact.kind = 'type';
}

function noteJsxCandidates(bindings: Map<string, Binding>, pragmaNames: string[]): void {
  for (const name of pragmaNames) recordUse(bindings.get(name), 'value');
  for (const [local, { fact, index }] of bindings) {
    if (fact.uses[index] !== 'none' || fact.uses.includes('value')) continue;
    fact.locals = [...(fact.locals ?? []), local];
  }
}

/** Leaves `uses` only on the statements whose fate depends on TypeScript's settings. */
function settleErasure(fact: ImportFact, isTypeScript: boolean): void {
  // Flow removes a statement whose names are all marked as types, and keeps every other.
  if (!isTypeScript && fact.uses?.length && fact.uses.every((use) => use === 'marked'))
    fact.kind = 'type';
  if (!isTypeScript || fact.kind === 'type') delete fact.uses;
}

function addComponentFacts(
  { references, clientRanges }: Component,
  lineAt: (offset: number) => number,
  facts: FileFacts,
): void {
  for (const fact of facts.imports) {
    const inClient = clientRanges.some(
      ([start, end]) => fact.line >= lineAt(start) && fact.line <= lineAt(end),
    );
    if (inClient && fact.kind === 'load') fact.kind = 'deferred';
  }
  for (const { specifier, offset, kind } of references) {
    facts.imports.push({ specifier, line: lineAt(offset), kind, names: ['*'] });
  }
  if (!facts.exports.some(({ name }) => name === 'default'))
    facts.exports.push({ name: 'default', line: 1, kind: 'value' });
}
