import type { Evidence, Finding, Severity } from '../base/findings.ts';
import { CONFIG_FILE, INDEX_JSON, INDEX_MARKDOWN } from '../base/own-files.ts';
import { lineFinder } from '../base/text.ts';
import { count, shortId, someOf } from '../base/wording.ts';
import type { Change } from '../change/change.ts';
import { loadSources, type Sources } from '../code/sources.ts';
import { type Drift, sameBlock } from '../index/drift.ts';
import { assessFreshness, type Freshness } from '../index/freshness.ts';
import { invocationOf } from '../index/invocation.ts';
import { exportLabel } from '../index/structure.ts';
import type { Project } from '../project/project.ts';
import { rememberOfHistory } from '../project/remember.ts';

const INHERITED = ' The base was already like this.';

/** `toolkit` is how this team starts the command. */
function rebuildHint(toolkit: string): string {
  return `Run \`${toolkit} index\` and commit the result.`;
}

function finding(severity: Severity, message: string, evidence: Evidence[], hint: string): Finding {
  // Only what a change caused is an error.
  return { rule: 'stale-index', severity, message, evidence, hint, ...(severity !== 'error' && { inherited: true }) };
}

/** What is only a warning. */
export interface Leniency {
  /** Staleness that the change did not cause. */
  sparesInherited: boolean;
  /** The pin's age, even where other staleness fails. */
  sparesAge?: boolean | undefined;
}

export async function judgeIndex(
  change: Change,
  head: Freshness | null,
  { sparesInherited, sparesAge = false }: Leniency,
): Promise<Finding[]> {
  if (!change.head.config.index.track) return [];
  if (head?.tier === 'fresh' && head.stored.pin) return [];
  const toolkit = await invocationOf(change.head);
  if (!head) return missingIndex(change, sparesInherited, toolkit);
  const isAmiss = head.stored.damage !== undefined || head.drift.length > 0 || head.markdownDriftsAt !== null;
  const base = sparesInherited && isAmiss ? await baseFreshness(change) : null;
  return [
    ...contentFindings(head, base, await loadSources(change.head), rebuildHint(toolkit)),
    ...pinFindings(change, head, sparesInherited || sparesAge, toolkit),
  ];
}

async function baseFreshness(change: Change): Promise<Freshness | null> {
  const [base, config] = await Promise.all([change.base(), change.baseConfig()]);
  return assessFreshness(sameBlock(config, base.config) ? base : { ...base, config });
}

async function missingIndex(change: Change, sparesInherited: boolean, toolkit: string): Promise<Finding[]> {
  const { snapshot } = change.head;
  const evidence = snapshot.commit ? [{ commit: snapshot.commit.id }] : [];
  if (snapshot.entries.has(INDEX_JSON)) {
    const message = `${INDEX_JSON} was written by another program, so there is no index to check.`;
    return [
      {
        ...finding('note', message, [{ path: INDEX_JSON, line: 1 }], `Move it away, then run \`${toolkit} index\`.`),
        rule: 'no-index',
      },
    ];
  }
  if (!(await hadIndex(change.head)) || !snapshot.commit) {
    const notice = finding(
      'note',
      'This repository has no index yet.',
      evidence,
      `Write one with \`${toolkit} index\`.`,
    );
    return evidence.length > 0 ? [{ ...notice, rule: 'no-index' }] : [];
  }
  const inherited = sparesInherited && !(await change.base()).snapshot.entries.has(INDEX_JSON);
  const hint = `${rebuildHint(toolkit)} To do without one, set index.track to false in ${CONFIG_FILE}.`;
  return [
    finding(inherited ? 'warning' : 'error', `${INDEX_JSON} was deleted.${inherited ? INHERITED : ''}`, evidence, hint),
  ];
}

function hadIndex(project: Project): Promise<boolean> {
  const { repository, snapshot } = project;
  const everHad = async (): Promise<boolean> =>
    snapshot.commit !== null && repository.everHad(snapshot.commit.id, INDEX_JSON);
  return rememberOfHistory(project, 'had-index', '', everHad);
}

function contentFindings(head: Freshness, base: Freshness | null, sources: Sources, rebuild: string): Finding[] {
  const { stored, texts, drift, markdownDriftsAt } = head;
  if (stored.damage) {
    const isUntouched = base?.texts.json.equals(texts.json);
    const line = lineOf(texts.json, '<<<<<<<');
    const message = `${INDEX_JSON} ${stored.damage}.${isUntouched ? INHERITED : ''}`;
    return [finding(isUntouched ? 'warning' : 'error', message, [{ path: INDEX_JSON, line }], rebuild)];
  }

  const isInherited = ({ section, key }: Drift): boolean =>
    base !== null && sameBlock(base.versionsOf(section, key), head.versionsOf(section, key));
  const cite = driftCiter(texts.json, sources);
  const findings: Finding[] = [];
  for (const inherited of [false, true]) {
    const entries = drift.filter((entry) => isInherited(entry) === inherited);
    const files = entries.filter(({ section }) => section !== 'directories');
    const named = files.length > 0 ? files : entries;
    if (named.length === 0) continue;
    const message = `The index is out of date for ${someOf(
      named.map(({ path }) => path),
      3,
    )}.${inherited ? INHERITED : ''}`;
    findings.push(finding(inherited ? 'warning' : 'error', message, named.map(cite), rebuild));
  }

  // Drift in the structure can move the Markdown too, and one command mends both.
  const inheritedMarkdown = base !== null && base.markdownDriftsAt !== null && base.texts.markdown === texts.markdown;
  if (markdownDriftsAt !== null && (inheritedMarkdown ? findings.length === 0 : findings[0]?.severity !== 'error')) {
    const problem = texts.markdown === null ? 'is missing' : `does not match ${INDEX_JSON}`;
    const evidence =
      texts.markdown === null ? { path: INDEX_JSON, line: 1 } : { path: INDEX_MARKDOWN, line: markdownDriftsAt };
    const hint = `${rebuild} Text of your own belongs under the USER marker.`;
    findings.push(
      finding(
        inheritedMarkdown ? 'warning' : 'error',
        `${INDEX_MARKDOWN} ${problem}.${inheritedMarkdown ? INHERITED : ''}`,
        [evidence],
        hint,
      ),
    );
  }
  const { unread } = head;
  if (unread.length > 0) {
    const message = `It is unknown whether the index is fresh for ${count(unread.length, 'file')} that cannot be read: ${someOf(unread, 3)}.`;
    findings.push(finding('warning', message, [{ path: INDEX_JSON, line: 1 }], 'Run the check in a full checkout.'));
  }
  return findings;
}

/** Points at the line that brought a new name, or at the block of something that has no line. */
function driftCiter(bytes: Buffer, { files }: Sources): (drift: Drift) => Evidence {
  let blockLines: Map<string, number> | undefined;
  return ({ section, key, path, change, detail, gained }) => {
    if (change === 'removed' || section === 'directories') {
      const json = blockLines ? '' : bytes.toString();
      const lineAt = lineFinder(json);
      blockLines ??= new Map(
        [...json.matchAll(/("(?:[^"\\\n]|\\.)*"): \{/g)].map((match) => [match[1] as string, lineAt(match.index)]),
      );
      return { path: INDEX_JSON, line: blockLines.get(JSON.stringify(key)) ?? 1, detail: `${path}: ${detail}` };
    }
    const facts = files.get(path);
    const source =
      facts?.exports.find((item) => gained.includes(exportLabel(item))) ??
      facts?.imports.find(({ specifier }) => gained.includes(specifier));
    return { path, line: source?.line ?? 1, detail };
  };
}

function pinFindings(
  { head }: Change,
  { stored, age, texts }: Freshness,
  sparesAge: boolean,
  toolkit: string,
): Finding[] {
  const line = lineOf(texts.json, '"pin"');
  if (!stored.pin || !age) {
    const needsPin = head.snapshot.commit !== null && !stored.damage;
    return needsPin
      ? [
          finding(
            'note',
            'The index was written before the first commit, so it has no pin yet.',
            [{ path: INDEX_JSON, line }],
            rebuildHint(toolkit),
          ),
        ]
      : [];
  }
  // A pin falls due in the ordinary course, and the next branch renews it. That is nothing to tell a reviewer.
  if (age.verdict === 'fresh' || (age.verdict === 'aging' && sparesAge)) return [];
  // No change is to blame for an old pin, and neither is the merge of one that passed.
  const severity = age.verdict === 'stale' && !sparesAge && !age.isBlameless ? 'error' : 'warning';
  const mend =
    age.verdict === 'aging'
      ? `The next commit with the hooks renews it, and so does \`${toolkit} index\`.`
      : `Run \`${toolkit} index --repin\` and commit the result.`;
  const hint = `${mend} On a branch, merge the default branch first.`;
  const evidence = { path: INDEX_JSON, line, detail: `pinned to ${stored.pin.date.slice(0, 10)}` };
  return [finding(severity, `The pin ${shortId(stored.pin.commit)} ${age.reason}.`, [evidence], hint)];
}

/** The first line that holds `text`, or 1. */
function lineOf(file: Buffer, text: string): number {
  return file.toString('latin1', 0, Math.max(0, file.indexOf(text))).split('\n').length;
}
