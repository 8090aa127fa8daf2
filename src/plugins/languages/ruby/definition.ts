import type { Language } from '../language.ts';

export const ruby: Language = {
  fileTypes: [{ name: 'Ruby', extensions: ['.rb'], dialect: 'ruby' }],
  loadReader: async () => (await import('./reader.ts')).rubyReader(),
  loadResolver: async () => (await import('./resolver.ts')).rubyResolver,
  names: {
    load: async () => (await import('./name-resolver.ts')).rubyNameResolver,
    edges: 'load',
    settings: /^\.rspec$/,
  },
  testNames: [
    /_(test|spec)\.rb$/,
    /(^|\/)(tests?|spec)\/(.*\/)?(test|spec)_(?!helpers?\.|case\.)\w+\.rb$/,
  ],
  allowsCycles: true,
  toolConfigs: [/^\.?rubocop/],
  declarations: /^\s*(?:class|module) (?:\w*::)*(?<name>[A-Z]\w*)/gm,
  environmentVariable: /\bENV(?:\[|\.(?:fetch|key\?)[( ])\s*['"](?<name>[A-Z][A-Z\d_]+)['"]/g,
};
