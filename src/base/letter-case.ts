/** `baseURL-field` has `base`, `URL` and `field`. A digit starts no word. */
export function caseParts(name: string): string[] {
  return name
    .split(/[-_./\s]+|(?<=\p{Ll}\d*)(?=\p{Lu})|(?<=\p{Lu}\d*)(?=\p{Lu}\p{Ll})/u)
    .filter(Boolean);
}

export function pascalCase(name: string): string {
  return caseParts(name)
    .map((part) => part.charAt(0).toUpperCase() + part.slice(1))
    .join('');
}

export function camelCase(name: string): string {
  const pascal = pascalCase(name);
  return pascal.charAt(0).toLowerCase() + pascal.slice(1);
}

export function kebabCase(name: string): string {
  return caseParts(name).join('-').toLowerCase();
}
