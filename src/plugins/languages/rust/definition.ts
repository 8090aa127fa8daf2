import type { Language } from '../language.ts';

export const rust: Language = {
  fileTypes: [{ name: 'Rust', extensions: ['.rs'], dialect: 'rust' }],
  loadReader: async () => (await import('./reader.ts')).rustReader(),
  loadResolver: async () => (await import('./resolver.ts')).rustResolver,
  names: { load: async () => (await import('./name-resolver.ts')).rustNameResolver, edges: 'load' },
  manifests: ['Cargo.toml'],
  testNames: [/(^|\/)tests\/[^/]+\.rs$/],
  hasInlineTests: true,
  mainFiles: ['src/main.rs'],
  folderComment: { files: ['lib.rs', 'mod.rs'], pattern: /^\s*(?:\/\/!.*\n)+/ },
  toolConfigs: ['rustfmt.toml', '.rustfmt.toml'],
  // A crate is compiled as one, and Cargo itself refuses a cycle between crates.
  allowsCycles: true,
  environmentVariable: /\b(?:env::var(?:_os)?|(?:option_)?env!)\(\s*"(?<name>[A-Z][A-Z\d_]+)"/g,
};
