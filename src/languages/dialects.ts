import { isDeclarationFile } from '../base/file-roles.ts';
import { extensionOf } from '../base/paths.ts';

export type ScriptDialect = 'js' | 'ts' | 'tsx' | 'dts' | 'vue' | 'svelte' | 'astro';
export type GrammarDialect = 'go' | 'rust' | 'java' | 'c' | 'cpp' | 'c_sharp' | 'ruby' | 'php';

/** How a file is parsed. Its facts depend on its content and on this, never on the rest of its path. */
export type Dialect = ScriptDialect | 'python' | GrammarDialect;

const EXTENSIONS_BY_DIALECT: Record<Exclude<Dialect, 'dts'>, string> = {
  js: '.js .jsx .mjs .cjs',
  ts: '.ts .mts .cts',
  tsx: '.tsx',
  vue: '.vue',
  svelte: '.svelte',
  astro: '.astro',
  python: '.py',
  go: '.go',
  rust: '.rs',
  java: '.java',
  c: '.c',
  // A header may be either, and the grammar of C++ reads both.
  cpp: '.h .cc .cpp .cxx .hh .hpp',
  c_sharp: '.cs',
  ruby: '.rb',
  php: '.php',
};

const DIALECTS = byExtension(EXTENSIONS_BY_DIALECT) as Map<string, Dialect>;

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

const LANGUAGES = byExtension(EXTENSIONS_BY_LANGUAGE);

function byExtension(table: Record<string, string>): Map<string, string> {
  return new Map(
    Object.entries(table).flatMap(([name, extensions]) =>
      extensions.split(' ').map((extension) => [extension, name] as const),
    ),
  );
}

/** JavaScript, TypeScript, and the component formats that hold them. */
export function isScriptDialect(dialect: Dialect | undefined): dialect is ScriptDialect {
  return /^(js|ts|tsx|dts|vue|svelte|astro)$/.test(dialect ?? '');
}

export function dialectOf(path: string): Dialect | undefined {
  const dialect = DIALECTS.get(extensionOf(path));
  return dialect === 'ts' && isDeclarationFile(path) ? 'dts' : dialect;
}

export function languageOf(path: string): string | undefined {
  return LANGUAGES.get(extensionOf(path));
}

const WITHOUT_IMPORTS = new Set(['C#', 'Dart', 'Elixir', 'Kotlin', 'PHP', 'Ruby', 'Scala', 'Swift']);

/** For a programming language whose files use one another in ways that are not read. */
export function lacksImports(language: string | undefined): boolean {
  return WITHOUT_IMPORTS.has(language ?? '');
}
