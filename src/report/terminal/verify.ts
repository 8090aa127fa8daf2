import { count, shortId } from '../../base/wording.ts';
import type { VerifyResult } from '../../commands/verify.ts';
import { findingBlocks } from './findings.ts';
import { page, type Screen, shortList, snapshotName } from './screen.ts';

export function verifyText(result: VerifyResult, screen: Screen): string {
  const { findings, documents, passed } = result;
  const rows = shortList(screen, documents, (shown) =>
    shown.map(({ path, commit, fixed, citations, paths, claims }) => {
      const counts = [
        count(citations, 'citation'),
        count(paths, 'path'),
        count(claims, 'claim'),
      ].join(', ');
      const basis = commit
        ? ` As of ${shortId(commit)}.`
        : citations > 0
          ? ' It names no commit, so changed lines go unnoticed.'
          : '';
      return `${path}: ${counts}.${basis}${fixed ? ' Rewritten.' : ''}`;
    }),
  );
  const errors = findings.filter(({ severity }) => severity === 'error').length;
  const outcome = passed
    ? screen.paint('green', 'Passed')
    : screen.paint('red', `Failed with ${count(errors, 'error')}`);
  return page(...findingBlocks(screen, findings), [
    ...rows,
    `${outcome} against the ${snapshotName(result)}.`,
  ]);
}
