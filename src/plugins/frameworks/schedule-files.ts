// The schedules of Sidekiq, Solid Queue, Vercel and Cloudflare.

import { isPair, isScalar, LineCounter, parseDocument, visit } from 'yaml';
import { stringsIn, textOf } from '../../base/collections.ts';
import { loadToml } from '../../base/formats.ts';
import { tableAt } from '../ecosystems/ecosystem.ts';
import { positionsIn } from '../ecosystems/positions.ts';
import type { FrameworkCode } from './framework.ts';
import type { JobFact } from './shared/found.ts';

export const scheduleFiles: FrameworkCode = {
  readFile: (path, text) => ({
    jobs: path.endsWith('.toml') ? ofWorker(path, text) : schedules(path, text),
  }),
};

function schedules(path: string, text: string): JobFact[] {
  const lineCounter = new LineCounter();
  const jobs: JobFact[] = [];
  visit(parseDocument(text, { lineCounter, logLevel: 'silent', uniqueKeys: false }), {
    Map(_, map, ancestors) {
      const scalar = (...keys: string[]) => keys.map((key) => map.get(key, true)).find(isScalar);
      const when = scalar('cron', 'schedule', 'every', 'interval');
      const holder = ancestors.at(-1);
      const name =
        scalar('class', 'path', 'command') ??
        (isPair(holder) && isScalar(holder.key) ? holder.key : undefined);
      if (when && name)
        jobs.push({
          name: String(name.value),
          kind: 'scheduled',
          path,
          line: lineCounter.linePos(name.range?.[0] ?? 0).line,
          schedule: String(when.value),
        });
    },
  });
  return jobs;
}

function ofWorker(path: string, text: string): JobFact[] {
  const { parse, TomlError } = loadToml();
  try {
    const data = parse(text);
    const { lineOf } = positionsIn(path, text);
    return stringsIn(tableAt(data, 'triggers').crons).map((schedule) => ({
      name: textOf(data.name) ?? 'scheduled',
      kind: 'scheduled',
      path,
      line: lineOf(schedule),
      schedule,
    }));
  } catch (error) {
    if (error instanceof TomlError) return [];
    throw error;
  }
}
