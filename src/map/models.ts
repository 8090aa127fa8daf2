import { compareText, groupBy, sortedUnique } from '../base/collections.ts';
import { extensionOf, folderOf, isInside } from '../base/paths.ts';
import { readTexts } from '../code/texts.ts';
import { isProduct } from '../plugins/file-roles.ts';
import type { ModelFact } from '../plugins/frameworks/shared/found.ts';
import { dialectOf } from '../plugins/languages/all.ts';
import type { Project } from '../project/project.ts';
import { builtTables } from './built-tables.ts';
import { isMigration } from './catalogue.ts';

export interface StoredModel extends ModelFact {
  /** The files that name its table, the oldest first. */
  migrations: string[];
}

const UNDOES = /[._-](down|undo|rollback)\.(\w+\.)?sql$|(^|\/)(down\.sql|U\d[^/]*__[^/]*)$/;
/** Code that holds its SQL in strings. */
const MAY_HOLD_SQL = /(migrat\w*|schema|database|\bdb|sqlite)\.\w+$|\/(migrations?|models)\//i;
/** A tool's copy of the schema, or a script with throwaway models. */
const IS_ASIDE = /(^|\/)(drizzle|\w*scripts?|perf\w*|bin)\//;
const inNaturalOrder = (a: string, b: string): number => compareText(padded(a), padded(b));
const padded = (path: string): string => path.replace(/\d+/g, (digits) => digits.padStart(20, '0'));

/** Adds the tables that only SQL defines, and gives each model its migrations. */
export async function completeModels(
  project: Project,
  found: readonly ModelFact[],
): Promise<StoredModel[]> {
  const mayHoldSql = (path: string): boolean =>
    extensionOf(path) === '.sql' ||
    (found.length === 0 && dialectOf(path) !== undefined && MAY_HOLD_SQL.test(path));
  const paths = [...project.snapshot.entries.keys()].filter(
    (path) => (mayHoldSql(path) || isMigration(path)) && isProduct(path),
  );
  const texts = await readTexts(project, paths.sort(inNaturalOrder));
  const ofCode = [
    ...groupBy(found, ({ path, line, name }) => [path, line, name].join('\0')).values(),
  ]
    .map(([first]) => first)
    .filter(
      ({ path, table }, _, all) =>
        !IS_ASIDE.test(path) ||
        !all.some(
          (other) =>
            !IS_ASIDE.test(other.path) &&
            (other.table === table || other.source === 'Active Record'),
        ),
    );
  // Beside models in code, SQL is their history or a dump, and its other tables only join them.
  const models = ofCode.length > 0 ? ofCode : await tablesWithoutModels(project, texts);

  const names = new Map(
    models.flatMap(({ name, table }) => [
      [table.toLowerCase(), name],
      [lastPart(name), name],
      [name.toLowerCase(), name],
    ]),
  );
  const wordsOf = new Map(
    [...texts]
      .filter(([path]) => isMigration(path))
      .map(([path, text]) => [
        path,
        new Set(path.endsWith('.py') ? [...wordsIn(text), ...modelsOfDjango(text)] : wordsIn(text)),
      ]),
  );
  return models.map((model) => {
    const relations = sortedUnique(
      model.relations.flatMap((target) => names.get(target.toLowerCase()) ?? []),
    );
    const migrations = [...wordsOf]
      .filter(([path, words]) => namesModel(path, words, model))
      .map(([path]) => path);
    return { ...model, relations, migrations };
  });
}

const lastPart = (name: string): string => name.toLowerCase().replace(/.*::/, '');

async function tablesWithoutModels(
  project: Project,
  texts: ReadonlyMap<string, string>,
): Promise<ModelFact[]> {
  const building = [...texts].flatMap(([path, text]) =>
    /\.(create|drop|rename)Table/.test(text) ? path : [],
  );
  const all = [...(await tablesIn(texts)), ...(await builtTables(project, building))];
  return [...new Map(all.map((model) => [model.table, model])).values()];
}

async function tablesIn(texts: ReadonlyMap<string, string>): Promise<ModelFact[]> {
  const scripts = [...texts].filter(
    ([path, text]) => /\b(create|drop|alter) table\b/i.test(text) && !UNDOES.test(path),
  );
  if (scripts.length === 0) return [];
  const { tablesOfSql } = await import('../plugins/frameworks/shared/sql.ts');
  // A whole schema says how things are now, so it is read after the steps that led there.
  return tablesOfSql(
    new Map([
      ...scripts.filter(([path]) => isMigration(path)),
      ...scripts.filter(([path]) => !isMigration(path)),
    ]),
  );
}

/** Django's migrations lie in the model's application, and name the model and not its table. */
function namesModel(
  migration: string,
  words: ReadonlySet<string>,
  { source, name, table, path }: ModelFact,
): boolean {
  if (source !== 'Django') return words.has(table.toLowerCase());
  return isInside(folderOf(folderOf(migration)), path) && words.has(`model ${name.toLowerCase()}`);
}

const wordsIn = (text: string): string[] => text.toLowerCase().match(/\w+/g) ?? [];

/** A field may be called as a model is, so only the arguments that name models count. */
function modelsOfDjango(text: string): string[] {
  const namings = text.matchAll(
    /(?:\b(?:model_name|new_name)|(?:Model\w*|Together)\(\s*name)\s*=\s*['"](\w+)/g,
  );
  return [...namings].map(([, name = '']) => `model ${name.toLowerCase()}`);
}
