// Jobs that a file of settings declares: Rake's tasks, and the schedules of Sidekiq, Solid Queue
// and Vercel.

import { isPair, isScalar, LineCounter, parseDocument, visit } from 'yaml';
import type { FrameworkCode } from './framework.ts';
import type { JobFact } from './shared/found.ts';

export const scheduleFiles: FrameworkCode = {
  readFile: (path, text) => ({
    jobs: path.endsWith('.rake') ? rakeTasks(path, text) : schedules(path, text),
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

/** A task lies in the namespaces that are indented less than it is. */
function rakeTasks(path: string, text: string): JobFact[] {
  let around: { indent: number; name: string }[] = [];
  return text.split('\n').flatMap((content, at): JobFact[] => {
    const [, space = '', word, name = ''] =
      /^(\s*)(namespace|task)[ (]+[:'"]?([\w:-]*[\w-])/.exec(content) ?? [];
    if (!word) return [];
    around = around.filter(({ indent }) => indent < space.length);
    if (word === 'task')
      return [
        {
          name: [...around.map((each) => each.name), name].join(':'),
          kind: 'command',
          path,
          line: at + 1,
        },
      ];
    around.push({ indent: space.length, name });
    return [];
  });
}
