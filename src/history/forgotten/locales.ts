import { extensionOf, folderOf, stemOf } from '../../base/paths.ts';
import { dialectOf } from '../../plugins/languages/all.ts';

/** The ISO 639-1 codes of the languages into which software is commonly translated. */
const LANGUAGE_CODES = new Set(
  `af ar be bg bn bs ca cs cy da de el en eo es et eu fa fi fr ga gl he hi hr hu hy id is it ja ka kk
   km ko lt lv mk ml mn ms my nb nl nn no pl pt ro ru si sk sl sq sr sv sw ta te th tr uk ur uz vi zh`.split(
    /\s+/,
  ),
);
/** As in `de`, `pt-BR`, `zh_Hans` or `es-419`. */
const LOCALE = /^([a-z]{2})(?:[-_](?:[A-Z][A-Za-z]{1,3}|[a-z]{2}|\d{3}))?$/;
const CATALOG_FOLDERS = [
  'i18n',
  'intl',
  'l10n',
  'lang',
  'langs',
  'languages',
  'locale',
  'locales',
  'translations',
];
const CATALOG_EXTENSIONS = ['.arb', '.po', '.resx', '.strings', '.xlf', '.xliff'];

/** The language that a project is taken to be written in. */
export const ORIGINAL_LANGUAGE = 'en';

export function isAmongCatalogs(path: string): boolean {
  const folders = folderOf(path).toLowerCase().split('/');
  return (
    CATALOG_EXTENSIONS.includes(extensionOf(path)) ||
    folders.some((folder) => CATALOG_FOLDERS.includes(folder))
  );
}

/** The language of a file's text, if its path names one. */
export function languageOfText(path: string): string | undefined {
  const folders = folderOf(path).split('/');
  const isCatalog = isAmongCatalogs(path);
  // Elsewhere, `id.ts` or `es/index.js` is code, and `id.json` is data.
  if (!isCatalog && dialectOf(path)) return undefined;
  const nameParts = stemOf(path).split('.');
  const parts = [...folders, ...(isCatalog ? nameParts : nameParts.slice(1))];
  return parts
    .map((part) => LOCALE.exec(part)?.[1] ?? '')
    .findLast((code) => LANGUAGE_CODES.has(code));
}

/** Whether two paths are the same but for their locales, as `en/app.json` and `de/app.json` are. */
export function differOnlyInLocale(one: string, other: string): boolean {
  const withoutLocale = (path: string): string =>
    path
      .split(/[/.]/)
      .filter((part) => !LANGUAGE_CODES.has(LOCALE.exec(part)?.[1] ?? ''))
      .join('/');
  return withoutLocale(one) === withoutLocale(other);
}
