import type { Language } from '../language.ts';

export const ruby: Language = {
  fileTypes: [{ name: 'Ruby', extensions: ['.rb'], dialect: 'ruby' }],
  loadReader: async () => (await import('./reader.ts')).rubyReader(),
  testNames: [/_(test|spec)\.rb$/],
  toolConfigs: [/^\.?rubocop/],
};
