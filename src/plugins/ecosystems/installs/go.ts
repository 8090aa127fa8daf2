import { directivesIn } from '../go-directives.ts';
import type { Install, InstallRules } from './installs.ts';

export const goInstalls: InstallRules = {
  read(fileName, text) {
    // go.sum only vouches for the versions that go.mod chooses.
    if (fileName === 'go.sum') return { packages: [] };
    const directives = directivesIn(text);
    const packages = directives
      .filter(({ verb }) => verb === 'require' || verb === 'replace')
      .map(
        ({ words: [name = '', ...rest] }): Install => ({
          name,
          version: rest.join(' '),
          role: 'runtime',
        }),
      );
    const settings = directives.filter(({ verb }) => ['go', 'toolchain', 'godebug'].includes(verb));
    return { packages, settings };
  },
  imports: (specifier, name) => specifier === name || specifier.startsWith(`${name}/`),
};
