import type { Declared, Ecosystem } from './ecosystem.ts';
import type { Directive } from './go-directives.ts';
import { directivesIn } from './go-directives.ts';

/** The start of every import path of this module's packages. */
export function moduleName(text: string): string | undefined {
  return directivesIn(text).find(({ verb }) => verb === 'module')?.words[0];
}

/** Go marks what only a dependency needs, and a person may add words after a semicolon. */
function isIndirect({ comment }: Directive): boolean {
  return comment === 'indirect' || comment.startsWith('indirect;');
}

function readGoMod(text: string): Declared {
  const required = directivesIn(text).filter(
    (directive) => directive.verb === 'require' && !isIndirect(directive),
  );
  return {
    name: moduleName(text),
    dependencies: required.map(({ words: [name = '', constraint = '*'] }) => ({
      name,
      constraint,
      isDev: false,
    })),
    commands: { build: 'go build ./...', test: 'go test ./...' },
    bins: {},
  };
}

export const go: Ecosystem = {
  manifests: { 'go.mod': readGoMod },
  lockfiles: { 'go.sum': null },
  packageFiles: ['go.mod'],
  installer: {
    files: /^go\.(mod|sum)$/,
    languages: ['Go'],
    load: async () => (await import('./installs/go.ts')).goInstalls,
  },
  offersEveryFile: true,
};
