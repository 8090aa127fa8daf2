export { ToolkitError } from './base/errors.ts';
export type { BlindSpot, Evidence, Finding, Warning } from './base/findings.ts';
export type { Options } from './commands/answer.ts';
export { type AuditOptions, type AuditResult, audit } from './commands/audit.ts';
export { type CheckOptions, type CheckResult, check } from './commands/check.ts';
export { type CochangeOptions, type CochangeResult, cochange } from './commands/cochange.ts';
export { type CyclesOptions, type CyclesResult, cycles } from './commands/cycles.ts';
export { type GraphOptions, type GraphResult, graph } from './commands/graph.ts';
export { type HotspotsOptions, type HotspotsResult, hotspots } from './commands/hotspots.ts';
export { type ImpactOptions, type ImpactResult, impact } from './commands/impact.ts';
export { type MapResult, map } from './commands/map.ts';
export { type NotesOptions, type NotesResult, notes } from './commands/notes.ts';
export {
  type OutlineOptions,
  type OutlineResult,
  outline,
  type UnfoldOptions,
  type UnfoldResult,
  unfold,
} from './commands/outline.ts';
export { type PackOptions, type PackResult, pack } from './commands/pack.ts';
export { type RefsOptions, type RefsResult, refs } from './commands/refs.ts';
export { type SearchOptions, type SearchResult, search } from './commands/search.ts';
export { type StatusResult, status } from './commands/status.ts';
export { type VerifyOptions, type VerifyResult, verify } from './commands/verify.ts';
export { type IndexOptions, type IndexResult, writeIndex } from './commands/write-index.ts';
