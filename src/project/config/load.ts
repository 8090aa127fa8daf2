import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { ToolkitError } from '../../base/errors.ts';
import type { Warning } from '../../base/findings.ts';
import { digest } from '../../base/hash.ts';
import { LARGEST_SOURCE } from '../../base/limits.ts';
import { CONFIG_FILE } from '../../base/own-files.ts';
import { decodeText } from '../../base/text.ts';
import type { Repository } from '../../git/repository.ts';
import { readFile, type Snapshot, tooLarge } from '../../git/snapshot.ts';
import type { Cache } from '../cache/cache.ts';
import type { RuleIds } from './config.ts';
import { type Config, DEFAULT_CONFIG } from './config.ts';

const OTHER_SPELLING = CONFIG_FILE.replace(/yml$/, 'yaml');

/**
 * The config is part of the snapshot: `--ref` reads that commit's, and `--staged` the staged one.
 */
export async function loadConfig(
  snapshot: Snapshot,
  cache: Cache,
  ruleIds: RuleIds,
): Promise<Config> {
  const entry = snapshot.entries.get(CONFIG_FILE);
  if (!entry) {
    if (!snapshot.entries.has(OTHER_SPELLING)) return DEFAULT_CONFIG;
    throw new ToolkitError(`${OTHER_SPELLING} would be ignored.`, `Rename it to ${CONFIG_FILE}.`);
  }
  return cache.table<Config>('config', 50).remember(digest(entry.id, ...ruleIds.all), async () => {
    const content = await readFile(snapshot, CONFIG_FILE);
    if (!content)
      throw new ToolkitError(
        `${CONFIG_FILE} is a link, and links are not followed.`,
        'Make it a file.',
      );
    if (content.length > LARGEST_SOURCE) throw tooLarge(CONFIG_FILE, LARGEST_SOURCE);
    const { parseConfig } = await import('./parse.ts');
    return parseConfig(decodeText(content), ruleIds);
  });
}

/**
 * Applications often ignore every config.yml, and the layers in ours would then pass anything in
 * silence.
 */
export function ignoredConfigWarnings(
  { root }: Repository,
  { kind, entries }: Snapshot,
): Warning[] {
  if (
    kind !== 'worktree' ||
    root === null ||
    entries.has(CONFIG_FILE) ||
    !existsSync(join(root, CONFIG_FILE))
  )
    return [];
  return [
    {
      path: CONFIG_FILE,
      message: 'not applied, because git ignores it; add it with `git add --force`',
    },
  ];
}
