import type { Language } from '../language.ts';

export const php: Language = {
  fileTypes: [{ name: 'PHP', extensions: ['.php'], dialect: 'php' }],
  loadReader: async () => (await import('./reader.ts')).phpReader(),
  loadResolver: async () => (await import('./resolver.ts')).phpResolver,
  names: {
    load: async () => (await import('./name-resolver.ts')).phpNameResolver,
    edges: 'load',
    settings: /^composer\.json$/,
  },
  // PHPUnit and Pest, then Codeception and phpspec.
  testNames: [/\wTests?\.php$/, /\wCe[sp]t\.php$/, /(^|\/)spec\/.*\wSpec\.php$/],
  allowsCycles: true,
  declarations: /^\s*(?:(?:final|abstract|readonly) )*(?:class|interface|trait) (?<name>\w+)/gm,
  environmentVariable: /(?:\b(?:get)?env\(\s*|\$_ENV\[)['"](?<name>[A-Z][A-Z\d_]+)['"]/g,
};
