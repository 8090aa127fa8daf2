// What benchmarks need beyond the library. They load this file through scripts/import-source.mjs.

export { isReleaseChore } from '../src/base/file-roles.ts';
export { answer } from '../src/commands/answer.ts';
export { loadGraph } from '../src/graph/graph.ts';
export { isRelease } from '../src/history/commit-kinds.ts';
export { loadHistory } from '../src/history/history.ts';
export { rebuildIndex } from '../src/index/rebuild.ts';
