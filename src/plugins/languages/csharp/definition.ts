import type { Language } from '../language.ts';
import { EXTERNAL } from '../resolution.ts';

export const csharp: Language = {
  fileTypes: [{ name: 'C#', extensions: ['.cs'], dialect: 'c_sharp' }],
  loadReader: async () => (await import('./reader.ts')).csharpReader(),
  // A `using` names a namespace, which is no file.
  loadResolver: async () => () => ({ resolve: () => EXTERNAL }),
  names: {
    load: async () => (await import('./name-resolver.ts')).csharpNameResolver,
    edges: 'load',
    settings: /\.csproj$|^Directory\.Build\.(props|targets)$/,
  },
  testNames: [/\wTests?\.cs$/],
  hasInlineTests: true,
  allowsCycles: true,
  declarations: /\b(?:class|interface|struct|record) (?<name>[A-Z]\w*)/g,
  environmentVariable: /\bGetEnvironmentVariable\(\s*"(?<name>[A-Z][A-Z\d_]+)"/g,
};
