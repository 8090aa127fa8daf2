import { createHash } from 'node:crypto';
import { normalize } from 'node:path';
import { fileURLToPath } from 'node:url';
import { startCounters } from './counters.ts';
import type { Desk } from './desk.ts';
import { watchSources } from './sources.ts';
import type { Range } from './take.ts';

interface Taken {
  /** By the name of each script. */
  scripts: Record<string, Range[]>;
  /** The files that were imported as their text or address. */
  asText: string[];
  usesOldScripts: boolean;
  /** False where V8 has no word of a script that was compiled. */
  isComplete: boolean;
}

const AS_TEXT = /[?&](raw|url|inline)\b/;

/** Each call of the result gives what ran of the repository's scripts since the last. */
export function startCoverage(desk: Desk, isIsolated: boolean): () => Taken {
  const counters = startCounters(isIsolated);
  const ownPathOf = (url: string): string | undefined => [pathOf(url)].find(desk.isOurs);
  const sources = watchSources(ownPathOf);
  const names = new Map<string, string>();

  return () => {
    const taken: Taken = { scripts: {}, asText: [], usesOldScripts: false, isComplete: true };
    const unreported = sources.takeCompiled();
    const unknown: { scriptId: string; name: string; path: string }[] = [];
    for (const { scriptId, url, functions } of counters.take()) {
      const path = ownPathOf(url);
      if (!path) continue;
      unreported.delete(path);
      if (AS_TEXT.test(url)) {
        taken.asText.push(path);
        continue;
      }
      const ranges = functions.flatMap(({ ranges: [whole] }): Range[] =>
        whole ? [[whole.startOffset, whole.endOffset, whole.count > 0 ? 1 : 0]] : [],
      );
      // The first range spans the script, whose length tells one compilation from another.
      const [start, length = 0] = ranges[0] ?? [];
      const name =
        names.get(scriptId) ?? createHash('sha1').update(`${url} ${start} ${length}`).digest('hex');
      names.set(scriptId, name);
      taken.usesOldScripts ||= start !== 0;
      taken.scripts[name] = [...(taken.scripts[name] ?? []), ...ranges];
      if (desk.hasScript(name)) continue;
      const source = sources.find(path, length);
      if (source === undefined) unknown.push({ scriptId, name, path });
      else desk.putScript(name, { path, source });
    }
    const found = counters.sourcesOf(unknown.map(({ scriptId }) => scriptId));
    for (const [at, { name, path }] of unknown.entries())
      desk.putScript(name, { path, source: found[at] ?? '' });
    return { ...taken, isComplete: unreported.size === 0 };
  };
}

/** Vite adds a query to the parts of a component. */
function pathOf(url: string): string {
  try {
    const path = url.startsWith('file://') ? fileURLToPath(url) : url;
    return normalize(path.replace(/\?[^/]*$/, ''));
  } catch {
    return '';
  }
}
