import { McpServer } from '@modelcontextprotocol/server';
import { serveStdio } from '@modelcontextprotocol/server/stdio';
import { z } from 'zod';
import { errorMessage, ToolkitError } from '../base/errors.ts';
import { loadOnNeed, packageFile } from '../base/load.ts';
import type { Answer, Options } from '../commands/answer.ts';
import { hotspots } from '../commands/hotspots.ts';
import { impact } from '../commands/impact.ts';
import { map } from '../commands/map.ts';
import { type NotesOptions, notes } from '../commands/notes.ts';
import { outline, unfold } from '../commands/outline.ts';
import { pack } from '../commands/pack.ts';
import { refs } from '../commands/refs.ts';
import { search } from '../commands/search.ts';
import { status } from '../commands/status.ts';
import { renderWarnings } from '../report/terminal/findings.ts';
import { hotspotsText } from '../report/terminal/history.ts';
import { impactText } from '../report/terminal/impact.ts';
import { statusText } from '../report/terminal/index-state.ts';
import { mapText } from '../report/terminal/map.ts';
import {
  notesText,
  outlineText,
  refsText,
  searchText,
  unfoldText,
} from '../report/terminal/query.ts';
import { type Screen, screenOf } from '../report/terminal/screen.ts';
import type { Traced } from './spans.ts';
import { startTracing, UNTRACED } from './spans.ts';

const INSTRUCTIONS =
  'Answers come from the work tree as it is now, and cite path:line. To read code cheaply: search, then outline the file, then unfold one symbol.';
const SCREEN = screenOf(false, 50);

const file = z.string().describe('Path from the root of the repository');
const base = z
  .string()
  .optional()
  .describe(
    'Branch or commit to compare with; HEAD for uncommitted work alone. Default: the default branch',
  );
const positive = z.int().min(1);
const optionalText = (description: string): z.ZodOptional<z.ZodString> =>
  z.string().optional().describe(description);

export function serveMcp(options: Options, sendsSpans: boolean): void {
  const traced = sendsSpans ? startTracing() : UNTRACED;
  serveStdio(() => createServer(options, traced));
}

function createServer(options: Options, traced: Traced): McpServer {
  const { name, version } = loadOnNeed<{ name: string; version: string }>(
    packageFile('package.json'),
  );
  const server = new McpServer({ name, version }, { instructions: INSTRUCTIONS });

  // Answers are the text of the command line, which takes a fraction of the tokens of its JSON.
  function tool<Shape extends z.ZodRawShape, Result extends Answer>(
    toolName: string,
    description: string,
    shape: Shape,
    run: (args: z.infer<z.ZodObject<Shape>> & Options) => Promise<Result>,
    render: (result: Result, screen: Screen) => string,
  ): void {
    const inputSchema: z.ZodObject = z.strictObject(shape);
    const annotations = { readOnlyHint: toolName !== 'edit_notes', openWorldHint: false };
    server.registerTool(toolName, { description, inputSchema, annotations }, async (args) => {
      try {
        const result = await traced(toolName, () =>
          run({ ...(args as z.infer<z.ZodObject<Shape>>), ...options }),
        );
        return {
          content: [
            {
              type: 'text',
              text: render(result, SCREEN) + renderWarnings(SCREEN, result.warnings, false),
            },
          ],
        };
      } catch (error) {
        const hint = error instanceof ToolkitError ? ` ${error.hint}` : '';
        return { isError: true, content: [{ type: 'text', text: errorMessage(error) + hint }] };
      }
    });
  }

  tool(
    'search',
    'Find functions, classes, types and headings by words of their name or doc comment, best first. With filters alone, lists a layer, a domain or a folder.',
    {
      query: optionalText('Words or a name, such as "parse config"'),
      regex: z.boolean().optional().describe('Read the query as a regular expression'),
      kind: optionalText(
        'function, class, method, component and so on; "text" searches every line',
      ),
      layer: optionalText(
        'router, service, repository, schema, component, test, or a layer of the config',
      ),
      domain: optionalText('A package, or a domain of the config'),
      path: optionalText('A folder, a file or a glob'),
      tests: z.boolean().optional().describe('Include tests'),
      fold: z.boolean().optional().describe('Also outline each file that has a hit'),
      limit: positive.max(200).optional(),
    },
    search,
    searchText,
  );
  tool(
    'outline',
    'List what a file declares, with lines and signatures. Use it in place of reading the file.',
    { file },
    outline,
    outlineText,
  );
  tool(
    'unfold',
    'Read one whole declaration, with its comment and decorators.',
    { file, symbol: z.string().describe('A name, Parent.name, or lines such as L10-L40') },
    unfold,
    unfoldText,
  );
  tool(
    'refs',
    'Find where a symbol is declared, each use with its line, and related types. Follows renames and re-exports.',
    {
      symbol: z.string().describe('A name, or Parent.name'),
      path: optionalText('The file or folder that declares it'),
    },
    refs,
    refsText,
  );
  tool(
    'pack',
    'Get the repository, some paths or the impact of a change as one document within a token budget, the most central code first.',
    {
      paths: z.array(file).optional(),
      budget: positive.default(8000).describe('The most tokens'),
      compress: z.boolean().optional().describe('Signatures only'),
      impact: z.boolean().optional().describe('Pack what the current change touches and affects'),
      base,
    },
    pack,
    ({ document }) => document,
  );
  tool(
    'notes',
    'Read the facts that the team keeps about the code. One marked "changed" or "gone" may no longer be true.',
    { query: optionalText('Words, a path or a symbol. Default: all notes') },
    ({ query, ...rest }) =>
      notes(query ? { ...rest, action: 'search', query } : { ...rest, action: 'list' }),
    notesText,
  );
  tool(
    'edit_notes',
    'Keep a fact (add: text, cites) or a relation (link: from, relation, to) in .toolkit/notes, or confirm or remove one (id). Cite code as path#Symbol or path:L10-L14.',
    {
      action: z.enum(['add', 'link', 'confirm', 'remove']),
      text: z.string().optional(),
      cites: z.array(z.string()).optional(),
      from: z.string().optional(),
      relation: z.enum(['depends_on', 'calls', 'owns']).optional(),
      to: z.string().optional(),
      id: z.string().optional(),
    },
    (args) => notes(args as NotesOptions),
    notesText,
  );
  tool(
    'impact',
    'See what the current change affects: dependents, the tests to run, new cycles and forgotten files.',
    { base, safe: z.boolean().optional().describe('Also list the tests that cannot be ruled out') },
    impact,
    impactText,
  );
  tool(
    'map',
    'List what an application offers and stores: routes with their handlers, models, jobs, services and environment variables.',
    { filter: optionalText('Keep only the items that hold this text, such as "order"') },
    async ({ filter = '', ...rest }) => {
      const all = await map(rest);
      const kept = <Item extends object>(items: Item[]): Item[] =>
        items.filter((item) =>
          JSON.stringify(Object.values(item)).toLowerCase().includes(filter.toLowerCase()),
        );
      return {
        ...all,
        routes: kept(all.routes),
        models: kept(all.models),
        jobs: kept(all.jobs),
        services: kept(all.services),
        variables: kept(all.variables),
      };
    },
    mapText,
  );
  tool(
    'hotspots',
    'List the complex files that change most, where a change needs most care.',
    {
      days: positive.optional().describe('How far to look back'),
      limit: positive.max(200).optional(),
    },
    hotspots,
    hotspotsText,
  );
  tool(
    'status',
    'See whether PROJECT_INDEX.md is fresh, and what has drifted.',
    {},
    status,
    statusText,
  );
  return server;
}
