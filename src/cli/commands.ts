import type { Focus } from '../audit/audit.ts';
import { ToolkitError } from '../base/errors.ts';
import type { Grouping } from '../code/graph/grouping.ts';
import type { Answer } from '../commands/answer.ts';
import type { EdgeKind } from '../plugins/languages/facts.ts';
import { checkCommand } from './check-command.ts';
import { ciCommand } from './ci-command.ts';
import { type Command, command } from './command.ts';
import {
  BASE_FLAG,
  type Flag,
  type Input,
  RECORDING_FLAGS,
  ROWS_FLAG,
  recordingOf,
  SNAPSHOT_FLAGS,
} from './flags.ts';
import { QUERY_COMMANDS } from './query-commands.ts';
import { recordCommand } from './record-command.ts';
import { serveCommand } from './serve-command.ts';
import { hooksCommand, initCommand } from './setup-commands.ts';
import { withHookAdvice } from './stale-advice.ts';

const limit: Flag = { value: 'N', help: 'How many to list (default: 10)' };

function kindsOf(input: Input): EdgeKind[] | undefined {
  return input
    .text('kinds')
    ?.split(',')
    .map((kind) => kind.trim() as EdgeKind);
}

const MOST_EDGES_IN_MERMAID = 500;

function withDiagramWarning<Result extends Answer>(
  result: Result,
  edges: number,
  input: Input,
): Result {
  if (input.text('format') !== 'mermaid' || edges <= MOST_EDGES_IN_MERMAID) return result;
  const message = `The diagram has ${edges} edges, and Mermaid draws at most ${MOST_EDGES_IN_MERMAID} unless its maxEdges is raised. GitHub does not raise it.`;
  return { ...result, warnings: [...result.warnings, { message }] };
}

export const COMMANDS: Record<string, Command> = {
  init: initCommand,
  index: command({
    summary: 'Write PROJECT_INDEX.json, PROJECT_INDEX.md and the local index',
    flags: {
      repin: { help: 'Move the pin to the newest commit shared with the default branch' },
      ...SNAPSHOT_FLAGS,
    },
    examples: [
      ['index', 'write the index, or mend a stale one'],
      ['index --repin', 'also renew totals, rankings and hotspots'],
    ],
    run: async (options, input) =>
      (await import('../commands/write-index.ts')).writeIndex({
        ...options,
        repin: input.has('repin'),
      }),
    formats: { text: async () => (await import('../report/terminal/index-state.ts')).indexText },
  }),
  check: checkCommand,
  ci: ciCommand,
  status: command({
    summary: 'Show how fresh the index is, and what drifted',
    flags: { limit: ROWS_FLAG, ...SNAPSHOT_FLAGS },
    examples: [
      ['status', 'the pin, the score and the tier'],
      ['status --ref origin/main', 'the same for the remote branch'],
    ],
    async run(options, input) {
      const result = await (await import('../commands/status.ts')).status(options);
      return withHookAdvice(result, result.tier, options, input);
    },
    formats: { text: async () => (await import('../report/terminal/index-state.ts')).statusText },
  }),
  cycles: command({
    summary: 'List import cycles, and fail if there are any',
    flags: {
      by: { value: 'UNIT', help: 'file (default), or package for the packages of a workspace' },
      kinds: { value: 'LIST', help: 'Imports that count: load (default), deferred, type, asset' },
      limit: ROWS_FLAG,
      ...SNAPSHOT_FLAGS,
    },
    examples: [
      ['cycles', 'cycles that run when modules load'],
      ['cycles --kinds load,deferred,type', 'also through lazy and type-only imports'],
      ['cycles --by package', 'packages that depend on each other'],
    ],
    run: async (options, input) =>
      (await import('../commands/cycles.ts')).cycles({
        ...options,
        kinds: kindsOf(input),
        by: input.text('by') as 'file' | undefined,
      }),
    formats: { text: async () => (await import('../report/terminal/cycles.ts')).cyclesText },
  }),
  graph: command({
    summary: 'Show the import graph, with fan-in, fan-out and instability',
    operands: '[PATH...]',
    flags: {
      by: { value: 'UNIT', help: 'file (default), folder or package' },
      depth: { value: 'N', help: 'Group by the first N folders of each path' },
      kinds: { value: 'LIST', help: 'Imports to keep: load, deferred, type, asset (default: all)' },
      limit: ROWS_FLAG,
      ...SNAPSHOT_FLAGS,
    },
    examples: [
      ['graph src/cart.ts', 'what a file imports, and what imports it'],
      ['graph --by package --format mermaid', 'a diagram of the workspace'],
      ['graph --depth 2 --format dot | dot -Tsvg > graph.svg', 'a picture of the folders'],
    ],
    async run(options, input) {
      const result = await (await import('../commands/graph.ts')).graph({
        ...options,
        paths: input.operands,
        by: input.text('by') as Grouping | undefined,
        depth: input.number('depth'),
        kinds: kindsOf(input),
      });
      return withDiagramWarning(result, result.links.length, input);
    },
    formats: {
      text: async () => (await import('../report/terminal/graph.ts')).graphText,
      dot: async () => (await import('../report/dot.ts')).graphDot,
      mermaid: async () => (await import('../report/mermaid.ts')).graphMermaid,
      madge: async () => (await import('../report/json.ts')).graphMadge,
    },
  }),
  map: command({
    summary: 'List the routes, models, jobs, services and variables of an application',
    flags: { limit: ROWS_FLAG, ...SNAPSHOT_FLAGS },
    examples: [
      ['map --limit 500', 'what the application offers, stores and runs'],
      ['map --format mermaid', 'a diagram of its services'],
    ],
    async run(options, input) {
      const result = await (await import('../commands/map.ts')).map(options);
      return withDiagramWarning(result, result.services.flatMap(({ uses }) => uses).length, input);
    },
    formats: {
      text: async () => (await import('../report/terminal/map.ts')).mapText,
      mermaid: async () => (await import('../report/mermaid.ts')).servicesMermaid,
    },
  }),
  hotspots: command({
    summary: 'Rank the code that is both complex and often changed',
    flags: {
      days: { value: 'N', help: 'The window, ending at the analysed commit (default: 90)' },
      limit,
      ...SNAPSHOT_FLAGS,
    },
    examples: [
      ['hotspots', 'the top ten of the last 90 days'],
      ['hotspots --days 365 --limit 30', 'a longer list, over a year'],
    ],
    run: async (options, input) =>
      (await import('../commands/hotspots.ts')).hotspots({
        ...options,
        days: input.number('days'),
        limit: input.number('limit'),
      }),
    formats: { text: async () => (await import('../report/terminal/history.ts')).hotspotsText },
  }),
  cochange: command({
    summary: 'List the files that tend to change together',
    operands: '[FILE...]',
    flags: {
      days: { value: 'N', help: 'Look back N days (default: 2,000 commits)' },
      backtest: { help: 'Replay history, and measure partners and warnings on it' },
      limit,
      ...SNAPSHOT_FLAGS,
    },
    examples: [
      ['cochange src/tax.ts', 'what usually changes with this file'],
      ['cochange', 'the strongest pairs of the repository'],
      ['cochange --backtest', 'how far to trust it here'],
    ],
    run: async (options, input) =>
      (await import('../commands/cochange.ts')).cochange({
        ...options,
        files: input.operands,
        backtest: input.has('backtest'),
        days: input.number('days'),
        limit: input.number('limit'),
      }),
    formats: { text: async () => (await import('../report/terminal/history.ts')).cochangeText },
  }),
  impact: command({
    summary: 'Map what a change affects: dependents, packages and tests',
    flags: {
      base: BASE_FLAG,
      precise: { help: 'Follow changed class and interface members to their callers (slower)' },
      safe: { help: 'Also list every test that cannot be ruled out, as in a blind spot' },
      ...RECORDING_FLAGS,
      limit: ROWS_FLAG,
      ...SNAPSHOT_FLAGS,
    },
    examples: [
      ['impact', 'this branch and uncommitted work'],
      ['impact --base HEAD', 'uncommitted work alone'],
      ['impact --format tests | xargs -r vitest run', 'run just the tests that it reaches'],
    ],
    run: async (options, input) =>
      (await import('../commands/impact.ts')).impact({
        ...options,
        base: input.text('base'),
        precise: input.has('precise'),
        safe: input.has('safe'),
        recording: recordingOf(input),
      }),
    formats: {
      text: async () => (await import('../report/terminal/impact.ts')).impactText,
      markdown: async () => (await import('../report/markdown/impact.ts')).impactMarkdown,
      mermaid: async () => (await import('../report/mermaid.ts')).impactMermaid,
      tests: async () => (await import('../report/test-list.ts')).testList,
    },
  }),
  record: recordCommand,
  audit: command({
    summary: 'Explain the repository and its risks, with evidence for every claim',
    operands: '[PATH]',
    flags: {
      focus: { value: 'NAME', help: 'security, concurrency, architecture, or skill for SKILL.md' },
      online: { help: 'Ask npm for advisories and newer major versions' },
      limit: ROWS_FLAG,
      ...SNAPSHOT_FLAGS,
    },
    examples: [
      ['audit', 'what it is, how it starts, and where the risk is'],
      ['audit server --focus security', "where a request's input does harm, in one folder"],
      ['audit --format html', 'one page with charts, to save and open'],
    ],
    async run(options, input) {
      const [path, other] = input.operands;
      if (other !== undefined)
        throw new ToolkitError('An audit is of one folder.', 'Name one, or none.');
      return (await import('../commands/audit.ts')).audit({
        ...options,
        path,
        focus: input.text('focus') as Focus | undefined,
        online: input.has('online'),
      });
    },
    formats: {
      text: async () => (await import('../report/terminal/audit.ts')).auditText,
      markdown: async () => (await import('../report/markdown/audit.ts')).auditMarkdown,
      sarif: async () => (await import('../report/sarif.ts')).sarif,
      html: async () => (await import('../report/html/audit.ts')).auditHtml,
    },
  }),
  ...QUERY_COMMANDS,
  verify: command({
    summary: 'Check the citations, paths and claims of Markdown documents',
    operands: '[FILE...]',
    flags: {
      fix: { help: 'Rewrite citations whose lines have moved' },
      limit: ROWS_FLAG,
      ...SNAPSHOT_FLAGS,
    },
    examples: [
      ['verify AGENTS.md report.md', 'fail if they cite what is not there'],
      ['verify --fix', 'follow moved lines in the documents of the config'],
    ],
    run: async (options, input) =>
      (await import('../commands/verify.ts')).verify({
        ...options,
        files: input.operands,
        fix: input.has('fix'),
      }),
    formats: {
      text: async () => (await import('../report/terminal/verify.ts')).verifyText,
      sarif: async () => (await import('../report/sarif.ts')).sarif,
    },
  }),
  serve: serveCommand,
  hooks: hooksCommand,
};
