import { folderOf } from '../../base/paths.ts';
import { splitLines } from '../../code/texts.ts';
import type { Project } from '../../project/project.ts';
import { readPages, titleOf } from './manual.ts';

/** What the manual of a Python distribution names, as in `kiln.ovens.Oven`. */
export interface Manual {
  /** By the examples of the README. */
  inReadme: Set<string>;
  /** By the examples of any page. */
  imported: Set<string>;
  /** By the directives from which Sphinx or mkdocstrings make a reference. */
  referenced: Set<string>;
}

// Examples are fragments behind prompts and indents, which no parser of Python takes.
const FROM_IMPORT = /^[ \t>]*from ([\w.]+) import (\([^()]*\)|[\w, ]+)/gm;
const PLAIN_IMPORT = /^[ \t>]*import ([\w.]+)/gm;
/** `.. autoclass:: Oven` in reStructuredText, and `{autoclass} Oven` after a fence in MyST. */
const SPHINX_DIRECTIVE = /^\s*(?:\.\. |[`:]{3,}\{)(?:py:)?(\w+)(?:::|\}) +([\w.]+)/;
const MKDOCSTRINGS_DIRECTIVE = /^::: +(\w+(?:\.\w+)+)\s*$/;
const MEMBERS = ':members:';
const MODULE_DIRECTIVES = ['module', 'currentmodule', 'automodule'];
const NAME_DIRECTIVES = ['class', 'function', 'exception', 'data', 'decorator'];

export async function readManual(project: Project, folder: string): Promise<Manual> {
  const texts = [...(await readPages(project, folder))];
  const readmes = texts.filter(([path]) => folderOf(path) === folder && titleOf(path) === 'readme');
  return {
    inReadme: new Set(readmes.flatMap(([, text]) => importedIn(text))),
    imported: new Set(texts.flatMap(([, text]) => importedIn(text))),
    referenced: new Set(texts.flatMap(([, text]) => referencedIn(text))),
  };
}

function importedIn(text: string): string[] {
  const names = [...text.matchAll(FROM_IMPORT)].flatMap(([, module, list = '']) =>
    list.split(',').flatMap((item) => {
      const name = /\w+/.exec(item)?.[0];
      return name === undefined ? [] : `${module}.${name}`;
    }),
  );
  return [...names, ...[...text.matchAll(PLAIN_IMPORT)].map(([, module = '']) => module)];
}

function referencedIn(text: string): string[] {
  const names: string[] = [];
  let module = '';
  const lines = splitLines(text);
  for (const [at, line] of lines.entries()) {
    const whole = MKDOCSTRINGS_DIRECTIVE.exec(line)?.[1];
    if (whole) names.push(whole);
    const [, directive = '', name = ''] = SPHINX_DIRECTIVE.exec(line) ?? [];
    if (MODULE_DIRECTIVES.includes(directive)) module = name;
    if (directive === 'automodule') names.push(...membersOf(name, lines.slice(at + 1)));
    // A name is either complete, or within the module that was named last.
    if (NAME_DIRECTIVES.includes(directive.replace('auto', '')))
      names.push(name, `${module}.${name}`);
  }
  return names;
}

/** What an `automodule` shows, by the options below it. Without `:members:` that is no name. */
function membersOf(module: string, below: readonly string[]): string[] {
  const end = below.findIndex((line) => !line.trimStart().startsWith(':'));
  const options = below.slice(0, end === -1 ? undefined : end).map((line) => line.trim());
  const listed = options.find((option) => option.startsWith(MEMBERS))?.slice(MEMBERS.length);
  if (listed === undefined) return [];
  return listed === '' ? [module] : listed.split(',').map((name) => `${module}.${name.trim()}`);
}
