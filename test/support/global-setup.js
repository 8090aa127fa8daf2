import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export default function setup() {
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'toolkit-test-')));
  process.env.TOOLKIT_TEST_SCRATCH = scratch;
  return () => rmSync(scratch, { recursive: true, force: true, maxRetries: 10, retryDelay: 300 });
}
