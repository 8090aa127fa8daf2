import type { FrameworkCode } from './framework.ts';
import type { JobFact } from './shared/found.ts';

export const rake: FrameworkCode = {
  async readFile(path, text) {
    const { wordedCalls } = await import('../languages/ruby/worded-calls.ts');
    const jobs = (await wordedCalls(text, 'task')).flatMap(
      ({ words, options, around, line }): JobFact[] => {
        // With prerequisites, the name is a key: `task purge: :environment`.
        const [own] = [...words, ...options.keys()];
        const spaces = around.flatMap((call) => (call.method === 'namespace' ? call.words : []));
        return own ? [{ name: [...spaces, own].join(':'), kind: 'command', path, line }] : [];
      },
    );
    return { jobs };
  },
};
