import { recordOf, stringsIn } from '../../base/collections.ts';
import { loadToml } from '../../base/formats.ts';
import { sectionsOf } from '../../base/ini.ts';
import { nameOf } from '../../base/paths.ts';
import { tableAt } from '../ecosystems/ecosystem.ts';
import { commandsIn, optionValues } from '../settings/command-line.ts';

export interface PytestSettings {
  /** Whether the file has pytest's options, and not only a plugin for it. */
  isConfig: boolean;
  /** All of them, as they are written. */
  options: Record<string, unknown>;
  /** An option as a list. */
  listed(option: string): string[];
  /** The modules that it loads before any test. */
  plugins: string[];
}

/** Undefined where the file says nothing of pytest, or is malformed. */
export function readPytestSettings(path: string, text: string): PytestSettings | undefined {
  const name = nameOf(path);
  if (!name.includes('pytest') && !text.includes('pytest')) return undefined;
  const { found, entryPoints } = name.endsWith('.toml') ? readToml(text) : readIni(text);
  const isConfig = name.includes('pytest') || Object.keys(found).length > 0;
  if (!isConfig && entryPoints.length === 0) return undefined;
  const listed = (option: string): string[] => {
    const value = found[option];
    return typeof value === 'string' ? commandsIn(value).flat() : stringsIn(value);
  };
  const added = listed('addopts').flatMap((word) => word.replace(/^-p(?=\w)/, '-p ').split(' '));
  const plugins = [
    ...entryPoints.map((target) => target.split(':')[0]?.trim() ?? ''),
    ...optionValues(added, '-p').filter((plugin) => !plugin.startsWith('no:')),
    ...optionValues(added, '--ds'),
    ...listed('DJANGO_SETTINGS_MODULE'),
  ];
  return { isConfig, options: found, listed, plugins };
}

interface Reading {
  found: Record<string, unknown>;
  entryPoints: string[];
}

function readToml(text: string): Reading {
  let data: Record<string, unknown>;
  try {
    data = loadToml().parse(text);
  } catch {
    return { found: {}, entryPoints: [] };
  }
  const { ini_options: older, ...newer } = tableAt(data, 'tool', 'pytest');
  const plugins = {
    ...tableAt(data, 'project', 'entry-points', 'pytest11'),
    ...tableAt(data, 'tool', 'poetry', 'plugins', 'pytest11'),
  };
  return {
    found: { ...tableAt(data, 'pytest'), ...recordOf(older), ...newer },
    entryPoints: stringsIn(Object.values(plugins)),
  };
}

function readIni(text: string): Reading {
  const sections = sectionsOf(text);
  const plugins = sections.get('options.entry_points')?.pytest11 ?? '';
  return {
    found: sections.get('pytest') ?? sections.get('tool:pytest') ?? {},
    entryPoints: plugins.split('\n').flatMap((line) => line.split('=').slice(1, 2)),
  };
}
