import { memoize } from '../base/collections.ts';
import type { Finding, Severity, Warning } from '../base/findings.ts';
import { fingerprintFor } from '../base/hash.ts';
import { folderOf } from '../base/paths.ts';
import { count, shortId } from '../base/wording.ts';
import { type Project, projectAt } from '../project/project.ts';
import { follower, linesOf, type Passage } from './follow.ts';
import { checkLedger } from './ledger.ts';
import { commitNamedIn, type Mention, mentionsIn, type ProseLine, proseOf } from './mentions.ts';
import { loadTargetFinder } from './targets.ts';

export interface Document {
  /** From the repository's root, or as the user wrote it for a file outside. */
  path: string;
  isOutside?: true;
  text: string;
}

/**
 * A citation that was compared with the commit it was made at. `now` is absent if its lines have
 * changed.
 */
export interface Followed {
  mention: Mention;
  commit: string;
  then: Passage;
  now: Passage | undefined;
}

export interface Verdict {
  findings: Finding[];
  warnings: Warning[];
  checked: { citations: number; paths: number; claims: number };
  named: ProseLine | undefined;
  followed: Followed[];
}

export function passageText({ path, lines: [first, last] }: Passage): string {
  return `${path}:L${first}${last > first ? `-L${last}` : ''}`;
}

export function hasMoved({ then, now }: Followed): boolean {
  return now !== undefined && passageText(now) !== passageText(then);
}

export async function verifyDocument(
  project: Project,
  { path, text, isOutside }: Document,
): Promise<Verdict> {
  const prose = proseOf(text);
  const named = commitNamedIn(prose);
  const { claims, problems } = checkLedger(prose);
  const verdict: Verdict = {
    findings: [],
    warnings: [],
    checked: { citations: 0, paths: 0, claims },
    named,
    followed: [],
  };
  const report = (
    rule: string,
    severity: Severity,
    line: number,
    subject: string,
    message: string,
    hint: string,
  ): void => {
    const fingerprint = fingerprintFor(rule, path, subject);
    verdict.findings.push({
      rule,
      severity,
      message,
      evidence: [{ path, line }],
      fingerprint,
      hint,
    });
  };
  const pastOf = memoize(async (id: string) => {
    const commit = await project.repository.findCommit(id);
    if (!commit) {
      const message = `${path} names commit ${shortId(id)}, which this clone lacks, so it is unknown whether its cited lines have changed.`;
      verdict.warnings.push({ message });
      return undefined;
    }
    const then = await projectAt(project, commit);
    return { id, then, follow: await follower(then, project) };
  });

  for (const mention of prose.flatMap(mentionsIn)) {
    const { line, lines, text: written } = mention;
    const fail = (problem: string, hint: string): void =>
      report('citation', 'error', line, written, `${written} ${problem}.`, hint);
    const commit = lines && (mention.commit ?? named?.text);
    const past = commit ? await pastOf(commit) : undefined;
    const source = past?.then ?? project;
    const when = past ? ` at commit ${shortId(past.id)}` : '';
    const target = (await loadTargetFinder(source))(
      mention,
      isOutside ? undefined : folderOf(path),
    );
    if (target.kind === 'unclear') continue;
    verdict.checked[lines ? 'citations' : 'paths']++;
    if (target.kind === 'ambiguous')
      fail('fits several files', 'Give the path from the root of the repository.');
    if (target.kind === 'missing')
      fail(`names nothing in the repository${when}`, 'Correct the path, or remove it.');
    if (!lines || !('path' in target)) continue;

    const length = (await linesOf(source, target.path))?.length;
    if (length === undefined)
      fail('cites lines of something that is no readable text file', 'Name it without lines.');
    else if (lines[0] < 1 || lines[0] > lines[1])
      fail('is no range of lines', 'Count from 1, with the first line first.');
    else if (lines[1] > length)
      fail(
        `is past the end of the file, which has ${count(length, 'line')}${when}`,
        'Correct the lines.',
      );
    else if (past) {
      const then = { path: target.path, lines };
      const followed = { mention, commit: past.id, then, now: await past.follow(then) };
      verdict.followed.push(followed);
      if (!followed.now) {
        const step = mention.commit
          ? 'cite the current lines without the @'
          : 'run `toolkit verify --fix`, and cite the current lines';
        fail(
          `has changed since commit ${shortId(past.id)}`,
          `See whether the text still holds. Then ${step}.`,
        );
      } else if (hasMoved(followed)) {
        report(
          'citation',
          'note',
          line,
          written,
          `${written} has moved to ${passageText(followed.now)}.`,
          '`toolkit verify --fix` follows it.',
        );
      }
    }
  }
  for (const { line, subject, message, hint } of problems)
    report('claim', 'error', line, subject, message, hint);
  return verdict;
}
