import type { Reference } from './format.ts';
import { type Tag, walkMarkup } from './markup.ts';
import { scriptImports } from './script-imports.ts';
import { stylesheetReferences } from './stylesheet.ts';

/** The attributes that load a file into the page. A link to another page is none of them. */
const LOADING = new Map([
  ['script', ['src']],
  ['link', ['href']],
  ['img', ['src', 'srcset']],
  ['source', ['src', 'srcset']],
  ['video', ['src', 'poster']],
  ['audio', ['src']],
  ['track', ['src']],
  ['embed', ['src']],
  ['iframe', ['src']],
  ['object', ['data']],
  ['image', ['href', 'xlink:href']],
  ['use', ['href', 'xlink:href']],
]);
const NAVIGATION = /\b(alternate|canonical|next|prev|index|search|author|help|license|up|top)\b/;

export function pageReferences(text: string): Reference[] {
  return referencesInMarkup(text, true);
}

/** Of a Vue, Svelte or Astro file, whose scripts are in the graph. */
export function componentReferences(text: string): Reference[] {
  return referencesInMarkup(text, false);
}

function referencesInMarkup(text: string, readsScripts: boolean): Reference[] {
  const found: Reference[][] = [];
  let current: string | undefined;
  walkMarkup(text, 'html', {
    open(tag) {
      current = tag.name === 'script' && !readsScripts ? undefined : tag.name;
      if (current) found.push(loadedBy(tag));
    },
    close() {
      current = undefined;
    },
    text(start, end) {
      if (current === 'style') found.push(stylesheetReferences(text.slice(start, end), start));
      if (current === 'script') found.push(scriptImports(text.slice(start, end), start));
    },
  });
  return found.flat();
}

function loadedBy({ name: tag, attributes }: Tag): Reference[] {
  if (attributes.some(({ name, value }) => name === 'rel' && NAVIGATION.test(value))) return [];
  return attributes.flatMap(({ name, value, start: offset }): Reference[] => {
    if (name === 'style') return stylesheetReferences(value, offset);
    if (!LOADING.get(tag)?.includes(name)) return [];
    // Each address of a `srcset` may be followed by its size.
    const targets =
      name === 'srcset'
        ? value.split(',').map((item) => item.trim().split(/\s/)[0] ?? '')
        : [value];
    return targets.map((target) => ({ how: 'url', target, offset }));
  });
}

const TEMPLATE_SYNTAX = /\{[{%#]|<%|\$\{/;

/** The page with spaces for the text that it only shows. Every line stays where it is. */
export function withoutProse(text: string): string {
  const parts: string[] = [];
  let kept = 0;
  let isInScript = false;
  walkMarkup(text, 'html', {
    open({ name }) {
      isInScript = name === 'script';
    },
    close() {
      isInScript = false;
    },
    text(start, end) {
      const shown = text.slice(start, end);
      if (isInScript || start < kept || TEMPLATE_SYNTAX.test(shown)) return;
      parts.push(text.slice(kept, start), shown.replace(/[^\r\n]/g, ' '));
      kept = end;
    },
  });
  return parts.join('') + text.slice(kept);
}
