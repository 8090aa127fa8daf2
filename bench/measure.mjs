import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

export const bin = fileURLToPath(new URL('../dist/toolkit.cjs', import.meta.url));

/** As the caller had it, which is what npm needs to reach a registry. */
export const callersEnvironment = { ...process.env };

// Extra certificates triple the time of `node -e 0`, which would flatter every ratio to it.
delete process.env.NODE_EXTRA_CA_CERTS;
Object.assign(process.env, {
  GIT_CONFIG_GLOBAL: '/dev/null',
  GIT_AUTHOR_NAME: 'bench',
  GIT_AUTHOR_EMAIL: 'bench@example.test',
  GIT_COMMITTER_NAME: 'bench',
  GIT_COMMITTER_EMAIL: 'bench@example.test',
});

/** A folder that is deleted when the benchmark ends, and a function that runs git in it. */
export function throwawayFolder() {
  const dir = realpathSync(mkdtempSync(join(tmpdir(), 'toolkit-bench-')));
  process.on('exit', () => rmSync(dir, { recursive: true, force: true, maxRetries: 10 }));
  const git = (args, input) =>
    execFileSync('git', args, {
      cwd: dir,
      input,
      encoding: 'utf8',
      maxBuffer: 2 ** 30,
      stdio: 'pipe',
    }).trim();
  return { dir, git };
}

export function throwawayClone(source, ...flags) {
  const clone = throwawayFolder();
  clone.git(['clone', '--quiet', '--shared', ...flags, resolve(source), '.']);
  return clone;
}

/** The milliseconds that a whole process takes. */
export function timed(cwd, program, args) {
  const start = performance.now();
  const { status, stderr } = spawnSync(program, args, {
    cwd,
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
  });
  if (status !== 0 && status !== 1)
    throw new Error(`${program} ${args.join(' ')} exited with ${status}: ${stderr}`);
  return performance.now() - start;
}

export function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

export function percent(part, whole) {
  return `${part} of ${whole} (${((100 * part) / (whole || 1)).toFixed(1)}%)`;
}
