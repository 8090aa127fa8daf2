// What benchmarks need beyond the library. They load this file through scripts/import-source.mjs.
export { answer } from '../src/commands/answer.ts';
export { rebuildIndex } from '../src/index/rebuild.ts';
