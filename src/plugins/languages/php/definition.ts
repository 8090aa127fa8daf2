import type { Language } from '../language.ts';

export const php: Language = {
  fileTypes: [{ name: 'PHP', extensions: ['.php'], dialect: 'php' }],
  loadReader: async () => (await import('./reader.ts')).phpReader(),
  testNames: [/\wTests?\.php$/],
};
