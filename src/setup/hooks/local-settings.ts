import { join } from 'node:path';
import { INDEX_JSON, INDEX_MARKDOWN } from '../../base/own-files.ts';
import { hasBlock, withBlock, withoutBlock } from '../files/shell.ts';
import { readBytes, type Step, write } from '../plan.ts';
import type { Site } from '../site.ts';
import { ownBin } from './scripts.ts';

// What belongs to one clone and is never committed: where Node and the command are, and the merge
// driver.

type Clone = Pick<Site, 'git' | 'commonDir'>;

export const DRIVER_KEY = 'merge.toolkit.driver';

/**
 * Where the toolkit cannot run, git's own merge does, so a missing driver never costs a side of the
 * merge.
 */
const DRIVER = [
  'node=$(git config toolkit.node); bin=$(git config toolkit.bin); status=2;',
  'if [ -x "$node" ] && [ -f "$bin" ]; then "$node" "$bin" hooks run merge %O %A %B %P; status=$?; fi;',
  '[ $status -lt 2 ] && exit $status; git merge-file -L ours -L base -L theirs %A %O %B',
].join(' ');

function settings(): Record<string, string> {
  return { 'toolkit.node': process.execPath, 'toolkit.bin': ownBin(), [DRIVER_KEY]: DRIVER };
}

function attributesFile({ commonDir }: Clone): string {
  return join(commonDir, 'info', 'attributes');
}

export async function planLocalSettings(clone: Clone, wanted: boolean): Promise<Step[]> {
  const steps: Step[] = [];
  for (const [key, ours] of Object.entries(settings())) {
    const current = await clone.git.readConfig(key);
    const value = wanted ? ours : null;
    if (value !== (current?.scope === 'local' ? current.value : null))
      steps.push({ action: 'configure', key, value });
  }
  const file = attributesFile(clone);
  const before = readBytes(file) ?? '';
  const after = wanted
    ? withBlock(
        before,
        [INDEX_JSON, INDEX_MARKDOWN].map((name) => `/${name} merge=toolkit`),
      )
    : withoutBlock(before);
  if (after === before) return steps;
  return [
    ...steps,
    ...(after === ''
      ? [{ action: 'remove', file } as const]
      : write(file, Buffer.from(after, 'latin1'))),
  ];
}

export async function hasMergeDriver(clone: Clone): Promise<boolean> {
  return (
    (await clone.git.readConfig(DRIVER_KEY)) !== null && hasBlock(readBytes(attributesFile(clone)))
  );
}
