// Node loads this into every process of the recorded command. It does nothing until a runner
// starts.
import { isMainThread } from 'node:worker_threads';
import { openDesk } from './desk.ts';
import { recordJest } from './jest.ts';
import { recordNodeTest } from './node-test.ts';
import { FOLDER_VARIABLE, ROOT_VARIABLE } from './take.ts';
import { recordVitest } from './vitest.ts';

const { [FOLDER_VARIABLE]: folder, [ROOT_VARIABLE]: root, NODE_TEST_CONTEXT } = process.env;

if (folder && root) {
  const desk = openDesk(folder, root);
  if (NODE_TEST_CONTEXT) {
    if (isMainThread) recordNodeTest(desk);
  } else {
    recordJest(desk);
    recordVitest(desk, root);
  }
}
