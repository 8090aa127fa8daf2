import type { EdgeKind, ImportFact } from '../facts.ts';

const AS_WORKER = /[?&](shared)?worker\b/;
const AS_DATA = /[?&](raw|url|inline)\b/;
const DATA_LOADER = /^!*(raw|file|url)-loader/;

/** Bundlers take loaders before a `!`, and a query or a fragment at the end. */
export function withoutBundlerSyntax(specifier: string): string {
  return specifier
    .replace(/^.*!(?=.)/, '')
    .replace(/(?<=.)[?#][^/]*$/, '')
    .replaceAll('\\', '/');
}

/** Where a query or a loader makes the bundler do something else with a file than to load it. */
export function kindForBundler({ specifier, glob }: ImportFact): EdgeKind | undefined {
  const query = specifier.includes('?') && !glob ? specifier.slice(specifier.indexOf('?')) : '';
  if (AS_WORKER.test(query) || specifier.startsWith('worker-loader')) return 'deferred';
  return AS_DATA.test(query) || DATA_LOADER.test(specifier) ? 'asset' : undefined;
}
