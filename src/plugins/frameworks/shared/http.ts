import { UNKNOWN_PART } from './found.ts';

export const METHODS = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE', 'HEAD', 'OPTIONS'];

export function isMethod(word: string): boolean {
  return word.toUpperCase() === 'ALL' || METHODS.includes(word.toUpperCase());
}

/** With one slash between the parts, and none at the end. */
export function joinRoute(...parts: (string | undefined)[]): string {
  return joinKeepingSlash(...parts).replace(/(?<=.)\/$/, '');
}

export function joinKeepingSlash(...parts: (string | undefined)[]): string {
  return rooted(parts.filter(Boolean).join('/'));
}

/** A route starts with a slash, unless its start is unknown. */
export function rooted(route: string): string {
  return (route.startsWith(UNKNOWN_PART) ? route : `/${route}`).replace(/\/{2,}/g, '/');
}
