import { once } from '../../base/collections.ts';
import type { Evidence } from '../../base/findings.ts';
import { INDEX_JSON, INDEX_MARKDOWN } from '../../base/own-files.ts';
import { lineFinder } from '../../base/text.ts';
import { count, someOf } from '../../base/wording.ts';
import type { Sources } from '../../code/sources.ts';
import type { Drift } from '../../index/drift.ts';
import { sameBlock } from '../../index/drift.ts';
import type { Freshness } from '../../index/freshness.ts';
import { exportLabel } from '../../index/structure.ts';
import type { Problem } from '../rule.ts';
import { BLAMELESS, blamed, citeIndex, rebuildHint } from './wording.ts';

interface Indexes {
  head: Freshness;
  /** Null where nothing is excused by the base. */
  base: Freshness | null;
  sources: Sources;
  /** How this team starts the command. */
  toolkit: string;
}

const BLOCK_START = /("(?:[^"\\\n]|\\.)*"): \{/g;

/** Where the two files differ from a rebuild. */
export function contentProblems(indexes: Indexes): Problem[] {
  if (indexes.head.stored.damage) return [damageProblem(indexes)];
  const ofStructure = structureProblems(indexes);
  return [
    ...ofStructure,
    ...markdownProblems(indexes, ofStructure),
    ...upgradeProblems(indexes),
    ...unreadProblems(indexes),
  ];
}

function damageProblem({ head: { stored, texts }, base, toolkit }: Indexes): Problem {
  const problem = {
    message: `${INDEX_JSON} ${stored.damage}.`,
    evidence: [citeIndex(texts.json, '<<<<<<<')],
    hint: rebuildHint(toolkit),
  };
  return blamed(problem, base?.texts.json.equals(texts.json) ?? false);
}

/** One problem for what the change caused, and one for what it inherited. */
function structureProblems({ head, base, sources, toolkit }: Indexes): Problem[] {
  const isInherited = ({ section, key }: Drift): boolean =>
    base !== null && sameBlock(base.versionsOf(section, key), head.versionsOf(section, key));
  return [false, true].flatMap((inherited) => {
    const drift = head.drift.filter((entry) => isInherited(entry) === inherited);
    if (drift.length === 0) return [];
    const { list, evidence } = describeDrift(drift, head, sources);
    const message = `The index is out of date for ${list}.`;
    return [blamed({ message, evidence, hint: rebuildHint(toolkit) }, inherited)];
  });
}

function upgradeProblems({ head, sources, toolkit }: Indexes): Problem[] {
  if (head.driftFromUpgrade.length === 0) return [];
  const { list, evidence } = describeDrift(head.driftFromUpgrade, head, sources);
  const message = `An earlier version of the toolkit wrote the index, and this one reads more in ${list}.`;
  const hint = `The next commit with the hooks renews it, and so does \`${toolkit} index\`.`;
  return [{ ...BLAMELESS, message, evidence, hint }];
}

function markdownProblems({ head, base, toolkit }: Indexes, ofStructure: Problem[]): Problem[] {
  const { markdownDriftsAt: line, texts } = head;
  if (line === null) return [];
  const isInherited =
    base !== null && base.markdownDriftsAt !== null && base.texts.markdown === texts.markdown;
  // Drift in the structure can move the Markdown too, and one command mends both.
  if (ofStructure.some(({ inherited }) => isInherited || !inherited)) return [];

  const hint = `${rebuildHint(toolkit)} Text of your own belongs under the USER marker.`;
  const problem =
    texts.markdown === null
      ? { message: `${INDEX_MARKDOWN} is missing.`, evidence: [{ path: INDEX_JSON, line: 1 }] }
      : {
          message: `${INDEX_MARKDOWN} does not match ${INDEX_JSON}.`,
          evidence: [{ path: INDEX_MARKDOWN, line }],
        };
  return [blamed({ ...problem, hint }, isInherited)];
}

function unreadProblems({ head: { unread } }: Indexes): Problem[] {
  if (unread.length === 0) return [];
  const files = `${count(unread.length, 'file')} that cannot be read: ${someOf(unread, 3)}`;
  const message = `It is unknown whether the index is fresh for ${files}.`;
  const evidence = [{ path: INDEX_JSON, line: 1 }];
  return [{ ...BLAMELESS, message, evidence, hint: 'Run the check in a full checkout.' }];
}

/** A directory drifts along with its files, so it is named only where no file is. */
function describeDrift(
  drift: Drift[],
  { texts }: Freshness,
  sources: Sources,
): { list: string; evidence: Evidence[] } {
  const files = drift.filter(({ section }) => section !== 'directories');
  const named = files.length > 0 ? files : drift;
  const paths = named.map(({ path }) => path);
  return { list: someOf(paths, 3), evidence: named.map(driftCiter(texts.json, sources)) };
}

/** Points at the line that brought a new name, or at the block of something that has no line. */
function driftCiter(index: Buffer, { files }: Sources): (drift: Drift) => Evidence {
  const blockLines = once(() => {
    const json = index.toString();
    const lineAt = lineFinder(json);
    return new Map([...json.matchAll(BLOCK_START)].map((match) => [match[1], lineAt(match.index)]));
  });
  return ({ section, key, path, change, detail, gained }) => {
    if (change === 'removed' || section === 'directories') {
      return {
        path: INDEX_JSON,
        line: blockLines().get(JSON.stringify(key)) ?? 1,
        detail: `${path}: ${detail}`,
      };
    }
    const facts = files.get(path);
    const source =
      facts?.exports.find((item) => gained.includes(exportLabel(item))) ??
      facts?.imports.find(({ specifier }) => gained.includes(specifier));
    return { path, line: source?.line ?? 1, detail };
  };
}
