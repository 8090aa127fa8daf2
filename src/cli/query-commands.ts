import { ToolkitError } from '../base/errors.ts';
import type { NotesOptions } from '../commands/notes.ts';
import type { PackOptions, PackResult } from '../commands/pack.ts';
import type { Relation } from '../notes/note.ts';
import { type Command, command } from './command.ts';
import { BASE_FLAG, type Input, SNAPSHOT_FLAGS } from './flags.ts';

const renderers = (): Promise<typeof import('../report/terminal/query.ts')> =>
  import('../report/terminal/query.ts');
const packDocument =
  async (): Promise<(result: PackResult) => string> =>
  ({ document }) =>
    document;

function exactly(operands: readonly string[], usage: string): string[] {
  const needed = usage.split(' ').filter((word) => /^[A-Z]+$/.test(word)).length;
  if (operands.length === needed) return [...operands];
  throw new ToolkitError(
    `${operands.length < needed ? 'An argument is missing' : 'There are too many arguments'}.`,
    `Write it as \`toolkit ${usage}\`.`,
  );
}

function noteRequest({ operands: [action = 'list', ...rest] }: Input): NotesOptions {
  const [first = '', ...others] = rest;
  if (action === 'add') return { action, text: first, cites: others };
  if (action === 'confirm') return { action, id: first, cites: others };
  if (action === 'search') return { action, query: rest.join(' ') };
  if (action === 'remove') return { action, id: exactly(rest, 'notes remove ID')[0] ?? '' };
  if (action === 'list' && exactly(rest, 'notes list')) return { action };
  if (action !== 'link') {
    throw new ToolkitError(
      `\`toolkit notes\` takes no "${action}".`,
      'Choose add, link, search, list, confirm or remove.',
    );
  }
  const [from = '', relation, to = ''] = exactly(rest.slice(0, 3), 'notes link FROM RELATION TO');
  return { action, from, relation: relation as Relation, to, text: rest.slice(3).join(' ') };
}

export const QUERY_COMMANDS: Record<string, Command> = {
  search: command({
    summary: 'Find symbols by their words, or list a layer or a domain',
    operands: '[WORDS...]',
    flags: {
      regex: { help: 'Read the words as a regular expression' },
      kind: {
        value: 'KIND',
        help: 'function, class, component and so on; text searches every line',
      },
      layer: { value: 'NAME', help: 'A layer of the config, or router, service, schema and so on' },
      domain: { value: 'NAME', help: 'A domain of the config, or a package' },
      path: { value: 'GLOB', help: 'A folder, a file or a glob, from the root' },
      tests: { help: 'Include tests' },
      fold: { help: 'Also show each file that has a hit, without its bodies' },
      limit: { value: 'N', help: 'How many to list (default: 10, or 100 without words)' },
      ...SNAPSHOT_FLAGS,
    },
    examples: [
      ['search parse config', 'finds parseConfig, parse_configs and more'],
      ['search --regex ^use[A-Z]', 'names that fit a pattern'],
      ['search --layer service', 'everything in one layer'],
    ],
    run: async (options, input) =>
      (await import('../commands/search.ts')).search({
        ...options,
        query: input.operands.join(' '),
        regex: input.has('regex'),
        kind: input.text('kind'),
        layer: input.text('layer'),
        domain: input.text('domain'),
        path: input.text('path'),
        tests: input.has('tests'),
        fold: input.has('fold'),
        limit: input.number('limit'),
      }),
    formats: { text: async () => (await renderers()).searchText },
  }),
  outline: command({
    summary: 'List what a file declares, with lines and signatures',
    operands: 'FILE',
    flags: SNAPSHOT_FLAGS,
    examples: [
      ['outline src/cart.ts', 'the file without its bodies'],
      ['outline src/cart.ts --json', 'also kinds, summaries, layer and domain'],
    ],
    async run(options, input) {
      const [file = ''] = exactly(input.operands, 'outline FILE');
      return (await import('../commands/outline.ts')).outline({ ...options, file });
    },
    formats: { text: async () => (await renderers()).outlineText },
  }),
  unfold: command({
    summary: 'Print one declaration, with its comment and decorators',
    operands: 'FILE SYMBOL',
    flags: SNAPSHOT_FLAGS,
    examples: [
      ['unfold src/cart.ts Cart.add', 'one method'],
      ['unfold schema.sql L10-L40', 'lines of any text file'],
    ],
    printsCode: true,
    async run(options, input) {
      const [file = '', symbol = ''] = exactly(input.operands, 'unfold FILE SYMBOL');
      return (await import('../commands/outline.ts')).unfold({ ...options, file, symbol });
    },
    formats: { text: async () => (await renderers()).unfoldText },
  }),
  refs: command({
    summary: 'Show where a symbol is declared and used',
    operands: 'SYMBOL',
    flags: {
      path: { value: 'PATH', help: 'The file or folder that declares it' },
      limit: { value: 'N', help: 'Uses to list in the text (default: 50)' },
      ...SNAPSHOT_FLAGS,
    },
    examples: [
      ['refs formatPrice', 'its uses, also under other names'],
      ['refs Cart.add --path src/cart.ts', 'one of several with that name'],
    ],
    async run(options, input) {
      const [symbol = ''] = exactly(input.operands, 'refs SYMBOL');
      return (await import('../commands/refs.ts')).refs({
        ...options,
        symbol,
        path: input.text('path'),
      });
    },
    defaultRows: 50,
    formats: { text: async () => (await renderers()).refsText },
  }),
  pack: command({
    summary: 'Write code as one document for a model, within a token budget',
    operands: '[PATH...]',
    flags: {
      budget: { value: 'N', help: 'The most tokens that the document may have' },
      compress: { help: 'Signatures only' },
      impact: { help: 'Pack what the change touches and affects' },
      base: BASE_FLAG,
      remote: { value: 'URL', help: 'Pack another repository, at its HEAD or at --ref' },
      ...SNAPSHOT_FLAGS,
    },
    examples: [
      ['pack --compress --budget 8000', 'a map of the most central code'],
      ['pack src/billing --format xml', 'one folder in full'],
      ['pack --impact --budget 30000', 'what a reviewer of this branch needs'],
    ],
    printsCode: true,
    async run(options, input) {
      const format = input.has('json') ? 'json' : input.text('format');
      return (await import('../commands/pack.ts')).pack({
        ...options,
        paths: input.operands,
        budget: input.number('budget'),
        compress: input.has('compress'),
        impact: input.has('impact'),
        base: input.text('base'),
        remote: input.text('remote'),
        format: format === 'text' ? undefined : (format as PackOptions['format']),
      });
    },
    formats: { text: packDocument, json: packDocument, markdown: packDocument, xml: packDocument },
  }),
  notes: command({
    summary: 'Keep facts about the code, which expire when it changes',
    operands: 'add | link | search | list | confirm | remove',
    flags: SNAPSHOT_FLAGS,
    examples: [
      ['notes add "In cents" src/cart.ts#total', 'also FILE:L10-L14, or several'],
      ['notes link checkout calls Cart.total', 'also depends_on and owns'],
      ['notes search cents', 'by their words, paths and symbols'],
      ['notes confirm ID', 'it still holds for the changed code'],
    ],
    run: async (options, input) =>
      (await import('../commands/notes.ts')).notes({ ...options, ...noteRequest(input) }),
    formats: { text: async () => (await renderers()).notesText },
  }),
};
