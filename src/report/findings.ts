import type { Finding, LineEvidence } from '../base/findings.ts';
import { fingerprintFor } from '../base/hash.ts';
import { INDEX_JSON } from '../base/own-files.ts';
import { shortId } from '../base/wording.ts';

// What the formats for other tools share.

export const RULES: Record<string, { title: string; description: string }> = {
  'stale-index': {
    title: 'Stale index',
    description: 'The project index differs from a rebuild, or its pin is too old.',
  },
  cycle: {
    title: 'Import cycle',
    description: 'Files import each other as they load, so one of them runs before the other is ready.',
  },
  layer: { title: 'Layer violation', description: 'A file imports a layer that the config does not allow it.' },
  'package-cycle': {
    title: 'Package cycle',
    description: 'Packages of the workspace import each other, so they cannot be built in order.',
  },
  'dangling-import': {
    title: 'Dangling import',
    description: 'An import needs a file or an export that the change removed.',
  },
  'missing-cochange': {
    title: 'Forgotten partner',
    description: 'A file that nearly always changes with a changed file did not.',
  },
  'stale-note': { title: 'Stale note', description: 'The code that a note cites has changed or gone.' },
  citation: {
    title: 'Broken citation',
    description: 'A document cites a path or lines that do not exist, or that have changed.',
  },
  claim: {
    title: 'Unsupported claim',
    description: 'A claim in the ledger of a document has no evidence that can be opened.',
  },
  'no-index': { title: 'No index', description: 'The repository has no project index yet.' },
};

export function linesOf({ evidence }: Finding): LineEvidence[] {
  return evidence.filter((item) => 'path' in item);
}

/** Where a tool that wants one place should show it. A finding without a line is about the index. */
export function placeOf(finding: Finding): LineEvidence {
  return linesOf(finding)[0] ?? { path: INDEX_JSON, line: 1 };
}

/** The whole finding as plain lines. */
export function fullText({ message, evidence, hint }: Finding): string {
  const cited = evidence
    .slice(0, 10)
    .map((item) =>
      'path' in item ? `${item.path}:L${item.line} ${item.detail ?? ''}`.trim() : `commit ${shortId(item.commit)}`,
    );
  return [
    message,
    ...cited,
    ...(evidence.length > 10 ? [`and ${evidence.length - 10} more`] : []),
    ...(hint ? [hint] : []),
  ].join('\n');
}

/** Notices have no place in the code to stand at. Equal findings get distinct fingerprints, or they would collapse. */
export function reportable(findings: readonly Finding[]): (Finding & { fingerprint: string })[] {
  const seen = new Map<string, number>();
  return findings
    .filter(({ severity, fingerprint }) => severity !== 'note' || fingerprint !== undefined)
    .map((finding) => {
      const own = finding.fingerprint ?? fingerprintFor(finding.rule, placeOf(finding).path);
      const earlier = seen.get(own) ?? 0;
      seen.set(own, earlier + 1);
      return { ...finding, fingerprint: earlier === 0 ? own : `${own}-${earlier}` };
    });
}

export function urlPath(path: string): string {
  const encode = (part: string): string =>
    encodeURIComponent(part).replace(/[()'!*]/g, (sign) => `%${sign.charCodeAt(0).toString(16).toUpperCase()}`);
  return path.split('/').map(encode).join('/');
}
