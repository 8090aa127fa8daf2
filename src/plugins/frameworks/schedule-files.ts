// The schedules of Sidekiq, Solid Queue and Vercel.

import { isPair, isScalar, LineCounter, parseDocument, visit } from 'yaml';
import type { FrameworkCode } from './framework.ts';
import type { JobFact } from './shared/found.ts';

export const scheduleFiles: FrameworkCode = {
  readFile: (path, text) => ({
    jobs: schedules(path, text),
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
