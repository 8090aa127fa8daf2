import type { Language } from '../language.ts';

export const csharp: Language = {
  fileTypes: [{ name: 'C#', extensions: ['.cs'], dialect: 'c_sharp' }],
  loadReader: async () => (await import('./reader.ts')).csharpReader(),
  testNames: [/\wTests?\.cs$/],
};
