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
};
