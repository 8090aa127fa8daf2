import type { Warning } from '../base/findings.ts';
import type { Options } from '../commands/answer.ts';
import type { Tier } from '../index/freshness.ts';
import type { Input } from './flags.ts';

/** Where the text tells of a stale index, it also tells if this clone lacks the hooks. */
export async function withHookAdvice<Result extends { warnings: Warning[] }>(
  result: Result,
  tier: Tier | null,
  options: Options,
  input: Input,
): Promise<Result> {
  const isText = !input.has('json') && (input.text('format') ?? 'text') === 'text';
  if (tier !== 'stale' || !isText) return result;
  const { missingHooksWarnings } = await import('../commands/install-hooks.ts');
  return { ...result, warnings: [...(await missingHooksWarnings(options)), ...result.warnings] };
}
