import type { Language } from '../language.ts';

export const go: Language = {
  fileTypes: [{ name: 'Go', extensions: ['.go'], dialect: 'go' }],
  loadReader: async () => (await import('./reader.ts')).goReader(),
  loadResolver: async () => (await import('./resolver.ts')).goResolver,
  names: { load: async () => (await import('./name-resolver.ts')).goNameResolver },
  manifests: ['go.mod'],
  testNames: [/_(test|spec)\.go$/],
  mainFiles: ['main.go'],
  folderComment: { files: ['doc.go'], pattern: /^\s*\/\/ Package .*\n(?:\/\/.*\n)*/ },
  toolConfigs: [/^\.?golangci/],
  importsFolders: true,
  declarations:
    /^(?:func (?:\((?:\w+ )?\*?(?<owner>\w+)[^)]*\) )?|type |var |const |\t(?=\w+(?: +[\w.*[\]]+)? +(?:=|struct)))(?<name>\w+)/gm,
  environmentVariable:
    /(?:\b(?:Getenv|LookupEnv|[gG]etEnv\w*)\(\s*|\benv(?:config)?:)"(?<name>[A-Z][A-Z\d_]+)[",]/g,
};
