import { count, shortId } from '../../base/wording.ts';
import type { RecordResult } from '../../commands/record.ts';

export function recordText({ saved, commit }: RecordResult): string {
  if (!saved?.tests) return '';
  const { file, tests, inAll } = saved;
  const others = inAll > tests ? ` It now has ${inAll}.` : '';
  return `Recorded ${count(tests, 'test file')} at ${shortId(commit ?? '')} in ${file}.${others}\n`;
}
