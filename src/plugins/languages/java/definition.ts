import { folderOf } from '../../../base/paths.ts';
import type { Language } from '../language.ts';

export const java: Language = {
  fileTypes: [{ name: 'Java', extensions: ['.java'], dialect: 'java' }],
  loadReader: async () => (await import('./reader.ts')).javaReader(),
  loadResolver: async () => (await import('./resolver.ts')).javaResolver,
  // Cycles go by imports alone. A class that is only named loads at its first use.
  names: {
    load: async () => (await import('./name-resolver.ts')).javaNameResolver,
    edges: 'deferred',
  },
  testNames: [/\wTests?\.java$/],
  hasInlineTests: true,
  // The classes of a package are compiled together.
  sharesUnit: (from, to) => folderOf(from) === folderOf(to),
  declarations: /\b(?:class|interface|enum|record) (?<name>[A-Z]\w*)/g,
  environmentVariable: /(?:\bgetenv\(\s*"|"\$\{)(?<name>[A-Z][A-Z\d_]+)[":}]/g,
};
