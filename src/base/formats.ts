import type * as jsonc from 'jsonc-parser';
import type * as toml from 'smol-toml';
import type * as yaml from 'yaml';
import { loadOnNeed } from './load.ts';

// The parsers of data formats. Most runs are served by the cache and need none of them.

export function loadJsonc(): typeof jsonc {
  return loadOnNeed('jsonc-parser');
}

export function loadToml(): typeof toml {
  return loadOnNeed('smol-toml');
}

export function loadYaml(): typeof yaml {
  return loadOnNeed('yaml');
}
