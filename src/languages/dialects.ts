import { isDeclarationFile } from '../base/file-roles.ts';
import { extensionOf } from '../base/paths.ts';

/** How a file is parsed. Its facts depend on its content and on this, never on the rest of its path. */
export type Dialect = 'js' | 'ts' | 'tsx' | 'dts' | 'vue' | 'svelte' | 'astro';

const DIALECTS = new Map<string, Dialect>([
  ['.js', 'js'],
  ['.jsx', 'js'],
  ['.mjs', 'js'],
  ['.cjs', 'js'],
  ['.ts', 'ts'],
  ['.mts', 'ts'],
  ['.cts', 'ts'],
  ['.tsx', 'tsx'],
  ['.vue', 'vue'],
  ['.svelte', 'svelte'],
  ['.astro', 'astro'],
]);

/** Code whose imports are not read still has a history and counts in the totals. */
const EXTENSIONS_BY_LANGUAGE: Record<string, string> = {
  JavaScript: '.js .jsx .mjs .cjs',
  TypeScript: '.ts .mts .cts .tsx',
  Vue: '.vue',
  Svelte: '.svelte',
  Astro: '.astro',
  C: '.c .h',
  'C#': '.cs',
  'C++': '.cc .cpp .cxx .hh .hpp',
  CSS: '.css .scss .sass .less .styl',
  Dart: '.dart',
  Elixir: '.ex .exs',
  Go: '.go',
  HTML: '.html',
  Java: '.java',
  Kotlin: '.kt .kts',
  PHP: '.php',
  Python: '.py .pyi',
  Ruby: '.rb',
  Rust: '.rs',
  Scala: '.scala',
  Shell: '.sh .bash',
  SQL: '.sql',
  Swift: '.swift',
};

const LANGUAGES = new Map(
  Object.entries(EXTENSIONS_BY_LANGUAGE).flatMap(([language, extensions]) =>
    extensions.split(' ').map((extension) => [extension, language] as const),
  ),
);

export function dialectOf(path: string): Dialect | undefined {
  const dialect = DIALECTS.get(extensionOf(path));
  return dialect === 'ts' && isDeclarationFile(path) ? 'dts' : dialect;
}

export function languageOf(path: string): string | undefined {
  return LANGUAGES.get(extensionOf(path));
}
