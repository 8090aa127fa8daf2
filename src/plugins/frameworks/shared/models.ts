import pluralize from 'pluralize';
import { sortedUnique } from '../../../base/collections.ts';
import { ClassValue } from '../../constants/classes.ts';
import { isClosure } from '../../constants/closures.ts';
import type { Place, Value } from '../../constants/value.ts';
import { Fields, optionsOf } from '../../constants/value.ts';
import type { ModelFact } from './found.ts';
import { lastName } from './values.ts';

export const plural = (word: string): string => pluralize.plural(word);
export const singular = (word: string): string => pluralize.singular(word);

export function snakeCase(name: string): string {
  return name
    .replace(/([A-Z\d]+)([A-Z][a-z])/g, '$1_$2')
    .replace(/([a-z\d])([A-Z])/g, '$1_$2')
    .toLowerCase();
}

export function pascalCase(name: string): string {
  return name.replace(/(?:^|[_-])(\w)/g, (_, letter: string) => letter.toUpperCase());
}

/** Only the last word is inflected, as in `line_items`. */
export function pluralSnakeCase(name: string): string {
  return snakeCase(name).replace(/[^_]+$/, plural);
}

export function modelAt(
  source: string,
  { path, line, lastLine = line }: Place & { lastLine?: number },
  {
    name,
    table,
    fields = [],
    relations = [],
  }: Pick<ModelFact, 'name' | 'table'> & { fields?: string[]; relations?: (string | undefined)[] },
): ModelFact {
  const known = relations.filter((each): each is string => Boolean(each));
  return {
    name,
    table,
    path,
    line,
    lastLine,
    source,
    fields: [...new Set(fields)],
    relations: sortedUnique(known),
  };
}

/** The model that a relation names: as a class, as text, or through `() => Model`. */
export function targetOf(value: Value): string | undefined {
  const [first] = optionsOf(value).filter((option) => option !== undefined);
  if (typeof first === 'string') return first.split('.').at(-1);
  if (isClosure(first)) {
    const [statement] = first.code.body;
    return statement?.is === 'return' && statement.value.is === 'name'
      ? statement.value.name
      : undefined;
  }
  return first instanceof ClassValue ? first.source.name : lastName(first) || undefined;
}

/** `Pet` for `List<Pet>` or `Mapped[list["Pet"]]`. */
export function innermostType(type: string | undefined): string | undefined {
  return type?.match(/\w+/g)?.findLast((word) => word !== 'None');
}

export function keysOf(fields: Value): string[] {
  return fields instanceof Fields ? [...fields].map(([key]) => key) : [];
}
