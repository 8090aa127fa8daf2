import { LARGEST_SOURCE, MOST_SECONDS_PER_FILE } from '../../base/limits.ts';
import { noFacts } from '../../plugins/languages/facts.ts';
import type { Job, Results } from './job.ts';
import { ParserPool } from './pool.ts';

const pool = new ParserPool(MOST_SECONDS_PER_FILE);

/** What stands in for a file that cannot be parsed, or a language that offers no such reading. */
const NOTHING: { [Read in keyof Results]: (failure: string) => Results[Read] } = {
  facts: (failure) => ({
    ...noFacts(),
    problem: { line: 1, message: `not read, because ${failure}` },
  }),
  outline: () => [],
  branches: () => [],
  freeNames: () => [],
  toolRequests: () => ({ mocks: [] }),
  declaredGlobals: () => [],
  calls: () => ({ calls: [], assignments: [] }),
  constants: () => false,
  loading: () => false,
  mentions: () => ({ mentions: [], imported: {}, classes: [] }),
  functions: () => false,
  symbols: () => false,
  fingerprints: () => false,
};

export function startParser(): void {
  pool.start();
}

/** For a run that will most likely parse TypeScript, and has other work to do first. */
export function warmUpParser(): void {
  pool
    .run({
      read: 'facts',
      language: 'ts',
      content: Buffer.from("import a from 'a'; export const b = a;"),
    })
    .catch(() => {
      // If a file does need the parser, its own job reports the failure.
    });
}

/** The only way to a parser. */
export async function readSource<Read extends keyof Results>(
  job: Job & { read: Read },
): Promise<Results[Read]> {
  if (job.content.length > LARGEST_SOURCE) {
    return (
      job.read === 'facts' ? { ...noFacts(), skip: 'too large' } : NOTHING[job.read]('')
    ) as Results[Read];
  }
  const outcome = await pool.run(job);
  if ('failure' in outcome) return NOTHING[job.read as Read](outcome.failure);
  return (outcome.value ?? NOTHING[job.read]('')) as Results[Read];
}
