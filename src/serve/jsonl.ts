import { appendFileSync } from 'node:fs';
import { isRecord, recordOf } from '../base/collections.ts';
import { errorMessage, ToolkitError } from '../base/errors.ts';
import { inMebibytes, LONGEST_REQUEST } from '../base/limits.ts';
import type { Request } from '../base/requests.ts';
import type { Options } from '../commands/answer.ts';
import { perform } from '../commands/operations.ts';
import { linesOf } from './lines.ts';
import { startTracing, UNTRACED } from './spans.ts';
import { Unread } from './unread.ts';

export interface Limits {
  operations: number;
  lines: number;
  /** A file that gets one line for each passage that is shown. */
  ledger?: string | undefined;
}

type Failure = {
  code: 'bad_request' | 'budget_exhausted' | 'failed';
  message: string;
  hint?: string;
  /** For an exhausted budget: what to ask a new server. */
  requests?: Request[];
};
type Reply = { ok: true; result: unknown } | { ok: false; error: Failure };

/** Answers one request a line, in order, until the input ends. */
export async function serveJsonLines(
  options: Options,
  limits: Limits,
  sendsSpans: boolean,
): Promise<void> {
  const traced = sendsSpans ? startTracing() : UNTRACED;
  const unread = new Unread();
  const used = { operations: 0, lines: 0 };
  const record = (entries: object[]): void => {
    try {
      if (limits.ledger)
        appendFileSync(
          limits.ledger,
          entries.map((entry) => `${JSON.stringify(entry)}\n`).join(''),
        );
    } catch (error) {
      throw new ToolkitError(
        `The ledger cannot be written: ${errorMessage(error)}.`,
        'Give --ledger a file in a folder that exists.',
      );
    }
  };
  record([]);

  const reply = async (request: unknown): Promise<Reply> => {
    const { id = null, op, args } = recordOf(request);
    if (typeof op !== 'string' || !isRecord(args ?? {})) {
      return {
        ok: false,
        error: {
          code: 'bad_request',
          message: `A request is one line of JSON, of at most ${inMebibytes(LONGEST_REQUEST)}: {"id", "op", "args": {}}.`,
        },
      };
    }
    const spent = (['operations', 'lines'] as const).find(
      (budget) => used[budget] >= limits[budget],
    );
    if (spent) {
      const message = `The budget of ${limits[spent]} ${spent} is used up.`;
      const hint = 'Answer from what you have read, or send these requests to a new server.';
      const requests = unread.after({ op, args: recordOf(args) });
      return { ok: false, error: { code: 'budget_exhausted', message, hint, requests } };
    }
    used.operations++;
    try {
      // Clients often send null for an argument that they leave out.
      const given = Object.fromEntries(
        Object.entries(args ?? {}).filter(([, value]) => value !== null),
      );
      const { reads, ...result } = await traced(
        /^\w{1,40}$/.test(op) ? op : 'unknown',
        async () => {
          const performed = await perform(options, op, given, limits.lines - used.lines);
          return { ...performed.result, reads: performed.reads };
        },
      );
      unread.note(op, result, reads);
      record(
        reads.map((read) => ({
          id,
          op,
          citation: `${read.path}:L${read.start_line}-L${read.end_line}`,
          ...read,
        })),
      );
      for (const read of reads) used.lines += read.end_line - read.start_line + 1;
      return { ok: true, result };
    } catch (error) {
      return {
        ok: false,
        error: {
          code: 'failed',
          message: errorMessage(error),
          ...(error instanceof ToolkitError && { hint: error.hint }),
        },
      };
    }
  };

  for await (const line of linesOf(process.stdin, LONGEST_REQUEST)) {
    if (line?.trim() === '') continue;
    const request = parsed(line ?? '');
    const { id } = recordOf(request);
    const echoed = typeof id === 'string' || typeof id === 'number' ? id : null;
    process.stdout.write(
      `${JSON.stringify({ id: echoed, ...(await reply({ ...recordOf(request), id: echoed })) })}\n`,
    );
  }
}

function parsed(line: string): unknown {
  try {
    return JSON.parse(line.trim());
  } catch {
    return undefined;
  }
}
