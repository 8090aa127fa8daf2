import { z } from 'zod';
import type { Config, RuleIds } from './config.ts';
import { DEFAULT_CONFIG, RULE_SETTINGS } from './config.ts';

const text = z.string().min(1);
const globs = z.array(text);
const wholeNumber = z.int().min(0);

const layer = z.strictObject({
  name: text,
  paths: globs
    .min(1)
    .describe('Globs or folders. A file belongs to the first layer that matches it.'),
  mayImport: z.array(text).default([]).describe('The other layers that this one may import.'),
  allowTypes: z
    .boolean()
    .default(false)
    .describe('Lets imports that are erased at compile time go anywhere.'),
  reason: text.optional().describe('Shown with each violation.'),
});

const acceptance = z.strictObject({
  rule: text,
  paths: globs.min(1).describe('Globs or folders that together cover every file of the finding.'),
  through: text
    .optional()
    .describe(
      'For a cycle: the file that registers those in paths. They may join its cycle, and nothing else is accepted.',
    ),
  reason: text.describe('Why the finding may stay.'),
});

const grammar = z.strictObject({
  wasm: text.describe(
    'A tree-sitter grammar built as WebAssembly, by its path from the repository root.',
  ),
  extensions: z.array(z.string().regex(/^\.[^./]+$/, 'write it with one dot, as in ".kt"')).min(1),
});

const { cycles, index, history } = DEFAULT_CONFIG;

const withAnyRule = z.strictObject({
  $schema: z.string().optional(),
  defaultBranch: text
    .optional()
    .describe('The branch that changes are merged into. Detected when absent.'),
  exclude: globs.default([]).describe('Globs or folders to leave out of every analysis.'),
  entries: globs
    .default([])
    .describe('Globs or folders of files that are started, or that users import directly.'),
  aliases: z
    .record(text, text)
    .default({})
    .describe(
      'Import prefixes that only a bundler knows, each with its path from the repository root.',
    ),
  layers: z.array(layer).default([]).describe('Parts of the code, and what each may import.'),
  domains: z
    .record(text, globs)
    .default({})
    .describe('Names for parts of the product, each with its globs or folders.'),
  grammars: z.array(grammar).default([]).describe('More languages for search, outline and unfold.'),
  documents: globs.default([]).describe('Markdown files whose citations and paths check verifies.'),
  accept: z.array(acceptance),
  rules: z.record(text, z.enum(RULE_SETTINGS)),
  cycles: z
    .strictObject({
      strict: z
        .boolean()
        .default(cycles.strict)
        .describe(
          'With false, a harmless cycle among tests and a harmless import inside an old cycle only warn.',
        ),
    })
    .prefault({}),
  index: z
    .strictObject({
      track: z
        .boolean()
        .default(index.track)
        .describe('With false, the index is written to .toolkit/local only.'),
      purposes: z
        .record(text, text)
        .default({})
        .describe('What each folder is for, where nothing in it says so.'),
      priority: globs.default([]).describe('Folders that the map shows first.'),
      warnAfterDays: wholeNumber
        .default(index.warnAfterDays)
        .describe('Age of the pin past which the hooks renew it, and check warns.'),
      failAfterDays: wholeNumber
        .default(index.failAfterDays)
        .describe('Age of the pin past which check fails.'),
      failAfterCommits: wholeNumber
        .optional()
        .describe('Commits since the pin past which check fails.'),
    })
    .prefault({}),
  history: z
    .strictObject({
      bots: z
        .array(text)
        .default([])
        .describe('Names or e-mail addresses of more bots, beside the usual ones.'),
      sweepingCommitFiles: z
        .int()
        .min(2)
        .default(history.sweepingCommitFiles)
        .describe('A commit that changes more files than this makes no co-change pairs.'),
    })
    .prefault({}),
});

export function configSchema(ruleIds: RuleIds): z.ZodType<Config> {
  const accept = z
    .array(acceptance.extend({ rule: z.enum(ruleIds.acceptable) }))
    .default([])
    .describe('Findings that are known and may stay.');
  const setting = z.enum(RULE_SETTINGS).optional();
  const rules = z
    .strictObject(Object.fromEntries(ruleIds.all.map((id) => [id, setting])))
    .default({})
    .describe('The severity of any rule. An error fails the build.');
  return withAnyRule.extend({ accept, rules }).meta({
    title: 'freshness-toolkit config',
    description: 'The optional file .toolkit/config.yml.',
  });
}

export function configJsonSchema(ruleIds: RuleIds): z.core.JSONSchema.BaseSchema {
  return z.toJSONSchema(configSchema(ruleIds), { io: 'input', target: 'draft-7' });
}
