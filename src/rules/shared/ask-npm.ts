import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { recordOf } from '../../base/collections.ts';
import { ToolkitError } from '../../base/errors.ts';

/** npm runs in a folder with just these files, so no .npmrc of the repository can redirect it. */
export async function askNpm(
  command: 'audit' | 'outdated',
  texts: ReadonlyMap<string, string>,
): Promise<Record<string, unknown>> {
  const folder = mkdtempSync(join(tmpdir(), 'toolkit-online-'));
  try {
    for (const [path, text] of texts) writeFileSync(join(folder, path), text);
    const output = await outputOf(command, folder);
    const answer = output.trimStart().startsWith('{') ? recordOf(JSON.parse(output)) : undefined;
    if (answer && !answer.error) return answer;
    throw new ToolkitError(
      `\`npm ${command}\` gave no answer.`,
      'Run it yourself to see why, or leave out --online.',
    );
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** The exit status says nothing: both commands exit with 1 when they find something. */
function outputOf(command: string, cwd: string): Promise<string> {
  const options = {
    cwd,
    maxBuffer: 2 ** 28,
    timeout: 120_000,
    shell: process.platform === 'win32',
  };
  return new Promise((resolve) => {
    execFile('npm', [command, '--json', '--ignore-scripts'], options, (_, stdout) =>
      resolve(stdout),
    );
  });
}
