import { extensionOf } from '../../base/paths.ts';
import { c } from './c/definition.ts';
import { csharp } from './csharp/definition.ts';
import { go } from './go/definition.ts';
import { java } from './java/definition.ts';
import { javascript } from './javascript/definition.ts';
import type { Dialect, Language } from './language.ts';
import { php } from './php/definition.ts';
import { python } from './python/definition.ts';
import { ruby } from './ruby/definition.ts';
import { rust } from './rust/definition.ts';

export const LANGUAGES: Language[] = [
  python,
  go,
  rust,
  javascript,
  java,
  c,
  csharp,
  ruby,
  php,
  // The rest are not parsed.
  { fileTypes: [{ name: 'Dart', extensions: ['.dart'] }] },
  { fileTypes: [{ name: 'Elixir', extensions: ['.ex', '.exs'] }] },
  { fileTypes: [{ name: 'Kotlin', extensions: ['.kt', '.kts'] }] },
  { fileTypes: [{ name: 'Scala', extensions: ['.scala'] }] },
  { fileTypes: [{ name: 'Swift', extensions: ['.swift'] }] },
  {
    fileTypes: [{ name: 'CSS', extensions: ['.css', '.scss', '.sass', '.less', '.styl'] }],
    isAuxiliary: true,
  },
  { fileTypes: [{ name: 'HTML', extensions: ['.html'] }], isAuxiliary: true },
  { fileTypes: [{ name: 'Shell', extensions: ['.sh', '.bash'] }], isAuxiliary: true },
  { fileTypes: [{ name: 'SQL', extensions: ['.sql'] }], isAuxiliary: true },
];

const FILE_TYPES = LANGUAGES.flatMap((language) =>
  language.fileTypes.map((type) => ({ ...type, language })),
);

const BY_EXTENSION = new Map(
  FILE_TYPES.flatMap((type) => type.extensions.map((extension) => [extension, type])),
);

/** The extensions of source files: those that are parsed, and so have a block in the index. */
export const SOURCE_EXTENSIONS = FILE_TYPES.flatMap(({ dialect, extensions }) =>
  dialect ? extensions : [],
);

export function languageOf(path: string): Language | undefined {
  return BY_EXTENSION.get(extensionOf(path))?.language;
}

export function languageNameOf(path: string): string | undefined {
  return BY_EXTENSION.get(extensionOf(path))?.name;
}

/** Undefined for a file that is not parsed. */
export function dialectOf(path: string): Dialect | undefined {
  const type = BY_EXTENSION.get(extensionOf(path));
  const special = type?.language.specialDialect;
  return special?.matches(path) ? special.dialect : type?.dialect;
}

export function languageWithDialect(dialect: Dialect): Language {
  const language = LANGUAGES.find(
    ({ fileTypes, specialDialect }) =>
      specialDialect?.dialect === dialect || fileTypes.some((type) => type.dialect === dialect),
  );
  if (!language) throw new Error(`No language has the dialect ${dialect}.`);
  return language;
}

export function followsNames(path: string): boolean {
  return languageOf(path)?.followsNames === true && dialectOf(path) !== undefined;
}

const NAMES_WITHOUT_IMPORTS = new Set(
  FILE_TYPES.filter(({ language }) => !language.loadResolver && !language.isAuxiliary).map(
    ({ name }) => name,
  ),
);

/** For a programming language whose files use one another in ways that are not read. */
export function lacksImports(languageName: string | undefined): boolean {
  return NAMES_WITHOUT_IMPORTS.has(languageName ?? '');
}
