import type { Language } from '../language.ts';

/** C and C++. */
export const c: Language = {
  fileTypes: [
    { name: 'C', extensions: ['.c'], dialect: 'c' },
    // A header may be either, and the grammar of C++ reads both.
    { name: 'C', extensions: ['.h'], dialect: 'cpp' },
    { name: 'C++', extensions: ['.cc', '.cpp', '.cxx', '.hh', '.hpp'], dialect: 'cpp' },
  ],
  loadReader: async (dialect) => (await import('./reader.ts')).cReader(dialect),
  loadResolver: async () => (await import('./resolver.ts')).cResolver,
  names: { load: async () => (await import('./name-resolver.ts')).cNameResolver },
  testNames: [
    /_((unit)?test|spec)\.(cc|cpp|c)$/,
    /(^|\/)tests?\/(.*\/)?test[-_][\w-]+\.(cc|cpp|c)$/,
  ],
  environmentVariable: /\b(?:secure_)?getenv\(\s*"(?<name>[A-Z][A-Z\d_]+)"/g,
};
