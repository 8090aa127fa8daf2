import { readFileSync } from 'node:fs';
import { packageFile } from './load.ts';

/** A file of templates/, with each `__NAME__` filled in. */
export function template(name: string, values: Record<string, string>): string {
  const text = readFileSync(packageFile(`templates/${name}`), 'utf8');
  return text.replace(/__([A-Z]+)__/g, (placeholder, key: string) => values[key] ?? placeholder);
}
