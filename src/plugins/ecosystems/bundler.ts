import type { Declared, Dependency, Ecosystem } from './ecosystem.ts';

const isForDevelopment = (groups: string[]): boolean =>
  groups.length > 0 && groups.every((group) => group === 'development' || group === 'test');

async function readGemfile(text: string, has: (file: string) => boolean): Promise<Declared> {
  const { wordedCalls } = await import('../languages/ruby/worded-calls.ts');
  const dependencies = (await wordedCalls(text, 'gem')).map(
    ({ words: [name = '', constraint = '*'], options, around }): Dependency => ({
      name,
      constraint,
      isDev: isForDevelopment([
        ...(options.get('group') ?? options.get('groups') ?? []),
        ...around.flatMap(({ method, words }) => (method === 'group' ? words : [])),
      ]),
    }),
  );
  const uses = (start: string): boolean => dependencies.some(({ name }) => name.startsWith(start));
  const test = uses('rspec') ? 'bundle exec rspec' : has('bin/rails') && 'bin/rails test';
  return {
    dependencies,
    commands: {
      ...(test && { test }),
      ...(uses('rubocop') && { lint: 'bundle exec rubocop' }),
      ...(has('bin/rails') && { start: 'bin/rails server' }),
    },
    bins: {},
    isPrivate: true,
  };
}

export const bundler: Ecosystem = {
  manifests: { Gemfile: readGemfile },
  packageFiles: [/\.gemspec$/],
  installer: { files: /^Gemfile(\.lock)?$|\.gemspec$/, languages: ['Ruby'] },
  sourceOfCommand: (job) => ({ test: 'rspec', lint: 'rubocop' })[job] ?? 'rails',
};
