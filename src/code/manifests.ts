import type * as jsonc from 'jsonc-parser';
import { isDeeperThan, recordOf } from '../base/collections.ts';
import type { Warning } from '../base/findings.ts';
import { loadJsonc, loadToml, loadYaml } from '../base/formats.ts';
import { DEEPEST_DATA, inMebibytes, LARGEST_SOURCE } from '../base/limits.ts';
import { decodeText, lineFinder } from '../base/text.ts';
import type { Entry } from '../git/repository.ts';
import type { Manifest } from '../plugins/ecosystems/npm/packages.ts';
import { isFixture } from '../plugins/file-roles.ts';
import { deriveByBlob } from '../project/cache/by-blob.ts';
import type { Project } from '../project/project.ts';

interface Reading {
  data: Manifest;
  problem?: { line: number; message: string };
}

/**
 * Reads JSON, JSON with comments, or YAML. A broken file gives what can be read of it, and a
 * warning.
 */
export async function readManifests(
  { snapshot, cache }: Project,
  entries: readonly Entry[],
  warnings: Warning[],
): Promise<Map<string, Manifest>> {
  const readings = await deriveByBlob(snapshot, entries, {
    table: cache.table<Reading>('manifests', 200),
    variant: formatOf,
    prepare: () => (content, format) => withinLimits(content, PARSERS[format] ?? parseJson),
  });
  const manifests = new Map<string, Manifest>();
  for (const { path } of entries) {
    const reading = readings.get(path);
    if (reading) manifests.set(path, reading.data);
    else
      warnings.push({
        path,
        message: 'not read, so imports that depend on it may be missed',
        unread: true,
      });
    if (reading?.problem)
      warnings.push({ path, ...reading.problem, ...(isFixture(path) && { routine: true }) });
  }
  return manifests;
}

const PARSERS: Record<string, (text: string) => Reading> = { yaml: parseYaml, toml: parseToml };

function formatOf({ path }: Entry): string {
  if (path.endsWith('.toml')) return 'toml';
  return /\.ya?ml$/.test(path) ? 'yaml' : 'json';
}

function withinLimits(content: Buffer, parse: (text: string) => Reading): Reading {
  const skipped = (reason: string): Reading => ({
    data: {},
    problem: { line: 1, message: `not read, because it is ${reason}` },
  });
  if (content.length > LARGEST_SOURCE) return skipped(`larger than ${inMebibytes(LARGEST_SOURCE)}`);
  try {
    const reading = parse(decodeText(content));
    if (!isDeeperThan(DEEPEST_DATA, reading.data)) return reading;
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
  }
  return skipped(`nested more than ${DEEPEST_DATA} levels deep`);
}

function parseJson(text: string): Reading {
  try {
    return { data: recordOf(JSON.parse(text)) };
  } catch {
    const { parse, printParseErrorCode } = loadJsonc();
    const errors: jsonc.ParseError[] = [];
    const data = recordOf(
      parse(text, errors, { allowTrailingComma: true, allowEmptyContent: true }),
    );
    const [error] = errors;
    if (!error) return { data };
    const reason = printParseErrorCode(error.error)
      .replace(/(?<=.)[A-Z]/g, ' $&')
      .toLowerCase();
    return { data, problem: brokenAt(text, error.offset, `JSON (${reason})`) };
  }
}

function parseYaml(text: string): Reading {
  const document = loadYaml().parseDocument(text, { prettyErrors: false });
  const [error] = document.errors;
  if (error) return { data: {}, problem: brokenAt(text, error.pos[0], 'YAML') };
  try {
    return { data: recordOf(document.toJS()) };
  } catch {
    return { data: {}, problem: brokenAt(text, 0, 'YAML') };
  }
}

function parseToml(text: string): Reading {
  try {
    // Dates are no plain data, and a reading is stored as JSON.
    return { data: JSON.parse(JSON.stringify(loadToml().parse(text))) };
  } catch {
    return { data: {}, problem: brokenAt(text, 0, 'TOML') };
  }
}

function brokenAt(text: string, offset: number, format: string): NonNullable<Reading['problem']> {
  return {
    line: lineFinder(text)(offset),
    message: `not valid ${format}, so imports that depend on it may be missed`,
  };
}
