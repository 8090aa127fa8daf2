import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { sourceFingerprint } from '../../src/project/cache/fingerprint.ts';

const root = fileURLToPath(new URL('../..', import.meta.url));

/**
 * Even tests that import the source parse in dist/parser.cjs, so an old build would let a broken
 * reader pass.
 */
function buildIfOutdated() {
  const bundle = join(root, 'dist/toolkit.cjs');
  if (existsSync(bundle) && readFileSync(bundle, 'utf8').includes(sourceFingerprint(root))) return;
  execFileSync(process.execPath, ['scripts/build.mjs', '--no-types'], {
    cwd: root,
    stdio: 'inherit',
  });
}

export default function setup(project) {
  buildIfOutdated();
  project.onTestsRerun(buildIfOutdated);
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'toolkit-test-')));
  process.env.TOOLKIT_TEST_SCRATCH = scratch;
  // Each test file forgets CI, which changes what the toolkit prints.
  if (process.env.CI) process.env.TOOLKIT_TEST_IN_CI = 'true';
  return () => rmSync(scratch, { recursive: true, force: true, maxRetries: 10, retryDelay: 300 });
}
