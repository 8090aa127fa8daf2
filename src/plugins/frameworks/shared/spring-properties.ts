import { parseAllDocuments } from 'yaml';
import { firstOf, isRecord, memoize, perObject } from '../../../base/collections.ts';
import type { Application } from './application.ts';

export const SPRING_SETTINGS =
  /(^|\/)src\/main\/resources\/(config\/)?application\.(properties|ya?ml)$/;

const propertiesOf = perObject((application: Application) =>
  memoize((path: string): Map<string, string> => {
    const text = application.textOf(path);
    if (path.endsWith('.properties'))
      return new Map(
        [...text.matchAll(/^[ \t]*([\w.-]+)[ \t]*[=:][ \t]*(.*?)\s*$/gm)].map(
          ([, key = '', value = '']) => [key, value],
        ),
      );
    // Later documents are for other profiles.
    const [first] = parseAllDocuments(text, { logLevel: 'silent', uniqueKeys: false });
    return new Map(first?.errors.length === 0 ? flattened(first.toJS(), '') : []);
  }),
);

/** Looks in the default profile of the module that holds `path`. */
export function propertyFinder(
  application: Application,
  path: string,
): (name: string) => string | undefined {
  const module = path.slice(0, Math.max(0, path.indexOf('src/main/')));
  const files = [...application.program.texts.keys()].filter(
    (file) => SPRING_SETTINGS.test(file) && file.startsWith(`${module}src/main/`),
  );
  return (name) => firstOf(files, (file) => propertiesOf(application)(file).get(name));
}

function flattened(data: unknown, prefix: string): [string, string][] {
  if (!isRecord(data)) return data === null ? [] : [[prefix.slice(1), String(data)]];
  return Object.entries(data).flatMap(([key, value]) => flattened(value, `${prefix}.${key}`));
}
