import { commonFolder, extensionOf, folderOf, nameOf, stemOf } from '../../base/paths.ts';
import { cannotAffectCode, isTestCode } from '../../plugins/file-roles.ts';
import { dialectOf } from '../../plugins/languages/all.ts';
import {
  differOnlyInLocale,
  isAmongCatalogs,
  languageOfText,
  ORIGINAL_LANGUAGE,
} from './locales.ts';

/** The partners that break something when they are forgotten. */
export type BreakingKind = 'generated' | 'source' | 'schema' | 'translation';

const GENERATED_FOLDERS = ['generated', '__generated__', 'dist'];
const GENERATED_NAME = /[._-](generated|gen|pb|pb2|min)\.|^zz_generated/;

const SCHEMA_EXTENSIONS = [
  '.avsc',
  '.gql',
  '.graphql',
  '.prisma',
  '.proto',
  '.sql',
  '.thrift',
  '.xsd',
];
/**
 * As the whole name, or a part between dots: `user.schema.ts` is one, `SchemaDropCommand.ts` not.
 */
const SCHEMA_NAMES = ['schema', 'schemas', 'migrations', 'openapi', 'swagger', 'asyncapi'];
const MIGRATION_FOLDERS = ['migrations', 'migrate'];
const DATA_EXTENSIONS = ['.json', '.yaml', '.yml'];

export function isNamedAsGenerated(path: string): boolean {
  const folders = folderOf(path).split('/');
  return (
    GENERATED_NAME.test(nameOf(path)) || folders.some((name) => GENERATED_FOLDERS.includes(name))
  );
}

export function isMigration(path: string): boolean {
  return MIGRATION_FOLDERS.includes(nameOf(folderOf(path)).toLowerCase());
}

/** A schema, a migration or the description of an API. */
function isSchema(path: string): boolean {
  if (SCHEMA_EXTENSIONS.includes(extensionOf(path))) return true;
  // The description of an API is often kept among the docs.
  if (cannotAffectCode(path) && !DATA_EXTENSIONS.includes(extensionOf(path))) return false;
  const nameParts = stemOf(path).toLowerCase().split('.');
  return nameParts.some((part) => SCHEMA_NAMES.includes(part)) || isMigration(path);
}

/** `index.d.ts` beside `index.js`, or `cart.pyi` beside `cart.py`. */
function declaresTypesOf(partner: string, changed: string): boolean {
  const stem = changed.slice(0, changed.length - extensionOf(changed).length);
  return ['.d.ts', '.d.mts', '.d.cts', '.pyi'].some((ending) => partner === stem + ending);
}

/** What `partner` is to `changed`. Undefined where nothing says that it would break. */
export function breakingKindOf(
  changed: string,
  partner: string,
  isGenerated: (path: string) => boolean,
): BreakingKind | undefined {
  const isProse = (path: string): boolean => cannotAffectCode(path) && !isSchema(path);
  if (isGenerated(changed)) {
    const couldBeSource = !isGenerated(partner) && !isTestCode(partner) && !isProse(partner);
    return couldBeSource ? 'source' : undefined;
  }
  // What is made from prose, such as a man page, breaks nothing by lagging behind.
  if (isGenerated(partner)) return isProse(changed) ? undefined : 'generated';
  if (isTranslationFor(changed, partner)) return 'translation';
  if (isProse(changed)) return undefined;
  if (declaresTypesOf(partner, changed)) return 'schema';
  // Two schemas depend on each other only as versions of one, such as for two databases.
  const areUnrelatedSchemas = isSchema(changed) && stemOf(changed) !== stemOf(partner);
  const isMigrationOfSchema = isMigration(partner) && !isMigration(changed);
  // A module that is merely called `schema` concerns only the code around it.
  if (dialectOf(partner) && !isMigration(partner) && !sharesTopFolder(changed, partner))
    return undefined;
  return isSchema(partner) && (!areUnrelatedSchemas || isMigrationOfSchema) ? 'schema' : undefined;
}

function sharesTopFolder(one: string, other: string): boolean {
  return (
    commonFolder(folderOf(one), other) !== '' || folderOf(one) === '' || folderOf(other) === ''
  );
}

/** Text flows from the code and the original to the translations, and never back or across. */
function isTranslationFor(changed: string, partner: string): boolean {
  if (languageOfText(partner) === undefined) return false;
  const language = languageOfText(changed);
  if (language === undefined && !cannotAffectCode(changed) && !cannotAffectCode(partner)) {
    const isCatalogOfRareLanguage =
      isAmongCatalogs(changed) && extensionOf(changed) === extensionOf(partner);
    return !isCatalogOfRareLanguage;
  }
  return (
    (language ?? ORIGINAL_LANGUAGE) === ORIGINAL_LANGUAGE && differOnlyInLocale(changed, partner)
  );
}
