import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { AnyMap, eachMapping, type TraceMap } from '@jridgewell/trace-mapping';
import { lineStarts } from '../base/text.ts';
import type { Script } from '../plugins/runners/recorders/take.ts';

/** A place in a script, and the place in a source that it was compiled from. */
export interface Segment {
  offset: number;
  source: number;
  /** Lines count from 1 and columns from 0. */
  line: number;
  column: number;
}

export interface Origins {
  /** Absolute paths, with the text that each had where the map holds it. */
  sources: { path: string; text: string | null }[];
  /** In order of offset. */
  segments: Segment[];
}

const MAP_COMMENT = '//# sourceMappingURL=';
/** Vitest and Jest put these before the first line, and their maps do not count them. */
const WRAPPER =
  /^('use strict';async \([^)]*\)=>\{\{|\(\{"Object\.<anonymous>":function\([^)]*\)\{)/;

export function wrapperLength(source: string): number {
  return WRAPPER.exec(source)?.[0].length ?? 0;
}

/** Undefined for a script without a source map that can be read. */
export function originsOf({ path, source }: Script): Origins | undefined {
  const found = mapOf({ path, source });
  if (!found) return undefined;
  const { map, folder } = found;
  const starts = lineStarts(source);
  starts[0] = wrapperLength(source);
  const positions = new Map(map.resolvedSources.map((name, at) => [name, at]));
  const segments: Segment[] = [];
  eachMapping(
    map,
    ({ generatedLine, generatedColumn, source: name, originalLine, originalColumn }) => {
      if (name === null) return;
      const offset = (starts[generatedLine - 1] ?? source.length) + generatedColumn;
      segments.push({
        offset,
        source: positions.get(name) ?? 0,
        line: originalLine,
        column: originalColumn,
      });
    },
  );
  const sources = map.resolvedSources.map((name, at) => ({
    path: name.startsWith('file://')
      ? fileURLToPath(name)
      : resolve(folder, name.replace(/\?.*/, '')),
    text: map.sourcesContent?.[at] ?? null,
  }));
  return { sources, segments };
}

function mapOf({ path, source }: Script): { map: TraceMap; folder: string } | undefined {
  const at = source.lastIndexOf(MAP_COMMENT);
  if (at === -1) return undefined;
  const [address = ''] = source.slice(at + MAP_COMMENT.length).split(/\s/, 1);
  try {
    if (address.startsWith('data:')) {
      const json = Buffer.from(address.slice(address.indexOf(',') + 1), 'base64').toString();
      return { map: new AnyMap(json), folder: dirname(path) };
    }
    const file = resolve(dirname(path), decodeURIComponent(address));
    return { map: new AnyMap(readFileSync(file, 'utf8')), folder: dirname(file) };
  } catch {
    return undefined;
  }
}
