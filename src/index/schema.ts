import { z } from 'zod';
import { FORMAT_VERSION } from './format.ts';

const names = z.array(z.string());
const amount = z.int().min(0);
const commitId = z.string().regex(/^[0-9a-f]{40,64}$/);
const date = z.iso.datetime();

const holds = z
  .object({ routes: names, models: names, names })
  .optional()
  .describe('What is there, apart from what has a row of its own.');

export const pinSchema = z
  .object({
    commit: commitId,
    date: date.describe('The committer date of that commit.'),
    staleness: z
      .object({ warnAfterDays: amount, failAfterDays: amount, failAfterCommits: amount.optional() })
      .describe('The limits in force when the pin was set. The config has the current ones.'),
    name: z.string().optional(),
    description: z.string().optional(),
    complete: z
      .object({ files: z.boolean(), history: z.boolean() })
      .describe('False where a shallow or partial clone hid a part from the figures below.'),
    totals: z.object({
      files: amount,
      sourceFiles: amount,
      testFiles: amount,
      lines: amount,
      imports: amount,
      cycles: amount,
    }),
    languages: z.array(z.object({ name: z.string(), files: amount })),
    linked: names
      .optional()
      .describe('Those of C#, PHP and Ruby whose imports the totals count. Earlier pins had none.'),
    packages: z.array(
      z.object({
        path: z.string(),
        name: z.string(),
        version: z.string().optional(),
        purpose: z.string().optional(),
        holds,
        files: amount,
        dependsOn: names.describe('The packages of this repository that its code imports.'),
        dependencies: z.record(z.string(), z.string()),
      }),
    ),
    folders: z
      .array(
        z.object({
          path: z.string(),
          files: amount,
          role: z.string().optional(),
          purpose: z.string().optional(),
          holds,
          isData: z.literal(true).optional().describe('Set where it has no source file.'),
        }),
      )
      .describe('Files at or below each folder, with tests apart.'),
    kinds: names.describe('Any of monorepo, microservices, application, library and CLI.'),
    frameworks: names,
    testRunners: names,
    buildOrder: names.describe(
      'Folders of packages, each after those that it needs. Empty where any order will do.',
    ),
    commands: z.array(z.object({ path: z.string(), run: names })),
    entryPoints: z.array(
      z.object({ kind: z.string(), path: z.string(), name: z.string().optional() }),
    ),
    services: z.array(z.object({ name: z.string(), source: z.string(), dependsOn: names })),
    routes: z.array(z.object({ path: z.string(), routes: amount, examples: names })),
    models: names.optional().describe('Those that most others refer to come first.'),
    jobs: names.optional(),
    features: z
      .array(
        z.object({
          name: z.string(),
          routes: amount,
          start: z.string().optional(),
          models: names,
          folders: names,
          tests: amount,
        }),
      )
      .optional()
      .describe('What routes, models, files and tests are named after.'),
    modules: z.array(z.object({ path: z.string(), uses: names })).optional(),
    tests: z.array(z.object({ place: z.string(), files: amount })),
    catalogue: z.array(z.object({ kind: z.string(), files: amount, examples: names })),
    environment: names.describe('Names of environment variables, the most used first.'),
    keyFiles: z.array(z.object({ path: z.string(), importers: amount, exports: names })),
    hotspots: z.array(
      z.object({
        path: z.string(),
        commits: amount,
        fixes: amount,
        authors: amount,
        complexity: amount.nullable(),
      }),
    ),
    cochange: z.array(z.object({ files: names.length(2), together: amount, outOf: amount })),
    cycles: z.array(z.object({ files: amount, loop: names })),
    recent: z.array(z.object({ commit: commitId, date, subject: z.string() })),
    lengths: z
      .record(z.string(), amount)
      .optional()
      .describe('How long each list was before it was cut. Earlier pins had none.'),
    shown: z
      .record(z.string(), amount)
      .describe('How many rows of each list PROJECT_INDEX.md shows.'),
    tokens: z
      .object({ markdown: amount })
      .describe('By the o200k_base encoding, without the user section.'),
  })
  .describe('Everything that holds as of one commit.');

const packageBlock = z.object({
  name: z.string().nullable(),
  dependencies: names,
  devDependencies: names,
});
const fileBlock = z.object({
  exports: names,
  imports: names.describe('Specifiers as the file writes them.'),
});
const directoryBlock = z.object({ roles: names });

const structureSchema = z
  .object({
    packages: z.record(z.string(), packageBlock),
    directories: z.record(
      z.string(),
      directoryBlock.extend({ files: z.record(z.string(), fileBlock) }),
    ),
  })
  .describe(
    'Exact for the tree that holds it. Each block depends on one package, directory or file alone.',
  );

const indexSchema = z
  .object({
    formatVersion: z.literal(FORMAT_VERSION),
    readerVersion: z
      .int()
      .min(1)
      .optional()
      .describe('Which reader made the blocks. Absent for the first.'),
    pin: pinSchema.nullable().describe('Null until the repository has a commit.'),
    structure: structureSchema,
  })
  .meta({ title: 'freshness-toolkit index', description: 'The file PROJECT_INDEX.json.' });

export type Pin = z.infer<typeof pinSchema>;

/** In memory the files are a section of their own. */
export interface Structure {
  packages: Record<string, z.infer<typeof packageBlock>>;
  directories: Record<string, z.infer<typeof directoryBlock>>;
  files: Record<string, z.infer<typeof fileBlock>>;
}

export function indexJsonSchema(): z.core.JSONSchema.BaseSchema {
  return z.toJSONSchema(indexSchema, { io: 'input', target: 'draft-7' });
}
