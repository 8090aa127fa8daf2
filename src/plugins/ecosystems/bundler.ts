import type { Declared, Dependency, Ecosystem } from './ecosystem.ts';

const GEM = /^\s*gem\s*\(?\s*['"]([\w.-]+)['"](?:\s*,\s*['"]([^'"]+)['"])?/;
const FOR_DEVELOPMENT = /\bgroups?\b(?!.*production).*:(development|test)\b/;

/** A Gemfile is Ruby, but each gem stands on a line of its own, and a group is indented. */
function readGemfile(text: string, has: (file: string) => boolean): Declared {
  const dependencies: Dependency[] = [];
  let isInDevelopment = false;
  for (const line of text.split(/\r?\n/)) {
    const [, name, constraint = '*'] = GEM.exec(line) ?? [];
    if (name)
      dependencies.push({ name, constraint, isDev: isInDevelopment || FOR_DEVELOPMENT.test(line) });
    else if (/^(group|end)\b/.test(line)) isInDevelopment = FOR_DEVELOPMENT.test(line);
  }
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
