import { childOf, folderOf, foldersUpFrom, isInside, joinPath, nameOf } from '../../base/paths.ts';
import { anyOf } from '../../base/text.ts';
import type { Packages } from '../../plugins/ecosystems/npm/packages.ts';
import { isFolderSetUp } from '../../plugins/file-roles.ts';
import type { Probing } from '../../plugins/languages/javascript/resolve/probe.ts';
import { probeFileOrIndex } from '../../plugins/languages/javascript/resolve/probe.ts';
import { RUNNERS } from '../../plugins/runners/all.ts';
import { readSmallTexts } from '../../project/cache/texts.ts';
import type { Project } from '../../project/project.ts';
import { loadPackages } from '../packages.ts';

const TEST_CONFIG = anyOf(RUNNERS.flatMap(({ config }) => config ?? []));
const USUAL_SET_UP = anyOf(RUNNERS.flatMap(({ usualSetUp }) => usualSetUp ?? []));
const SET_UP_KEYS = new Set(RUNNERS.flatMap(({ setUpKeys = [] }) => setUpKeys));
/** One of these keys, with the list or the rest of the line that follows it. */
const SET_UP_ENTRY = new RegExp(
  String.raw`\b(?:${[...SET_UP_KEYS].join('|')})["']?\s*:\s*(\[[^\]]*\]|.*)`,
  'g',
);
const QUOTED = /['"`]([^'"`]+)['"`]/g;
const ROOT_PLACEHOLDER = /^<rootDir>|^\$\{\w+\}/;

export function isTestConfig(path: string): boolean {
  return TEST_CONFIG.test(nameOf(path));
}

/**
 * A config may sit in a folder of its own. It serves the nearest folder that has tests, within its
 * package.
 */
export function folderServedBy(
  config: string,
  packages: Packages,
  tests: ReadonlySet<string>,
): string {
  const limit = packages.ownerOf(config)?.folder;
  return (
    [...foldersUpFrom(folderOf(config))].find(
      (folder) => folder === limit || [...tests].some((test) => isInside(folder, test)),
    ) ?? ''
  );
}

/** From each file that runs before tests, to the folder whose tests it serves. */
export async function testSetUp(
  project: Project,
  tests: ReadonlySet<string>,
): Promise<Map<string, string>> {
  const { entries } = project.snapshot;
  const packages = await loadPackages(project);
  const probing: Probing = { find: (path) => (entries.has(path) ? path : undefined), style: 'ts' };
  const setUp = new Map<string, string>();
  /** Of several folders the outermost counts. */
  const serve = (path: string, folder: string): void => {
    if (folder.length <= (setUp.get(path) ?? folder).length) setUp.set(path, folder);
  };

  for (const [config, text] of await configTexts(project, packages)) {
    for (const written of setUpNamedIn(text)) {
      const served = folderServedBy(config, packages, tests);
      for (const folder of [folderOf(config), served]) {
        const file = probeFileOrIndex(joinPath(folder, written), probing);
        if (file) serve(file, served);
      }
    }
  }
  for (const path of entries.keys()) {
    if (!setUp.has(path) && USUAL_SET_UP.test(path))
      serve(path, packages.ownerOf(path)?.folder ?? '');
  }
  for (const path of entries.keys()) if (isFolderSetUp(path)) serve(path, folderOf(path));
  return setUp;
}

async function configTexts(
  { snapshot, cache }: Project,
  packages: Packages,
): Promise<Map<string, string>> {
  const configs = [...snapshot.entries.values()].filter(
    ({ path, kind }) => kind === 'file' && isTestConfig(path),
  );
  const texts = await readSmallTexts(snapshot, configs, cache);
  for (const { folder, manifest } of packages.all) {
    const fields = RUNNERS.map(
      ({ manifestField }) => manifestField && manifest[manifestField],
    ).filter(Boolean);
    if (fields.length > 0)
      texts.set(childOf(folder, 'package.json'), JSON.stringify(fields, null, 1));
  }
  return texts;
}

function setUpNamedIn(config: string): string[] {
  return [...config.matchAll(SET_UP_ENTRY)]
    .flatMap(([, value = '']) => [...value.matchAll(QUOTED)])
    .map(([, path = '']) => path.replace(ROOT_PLACEHOLDER, ''));
}
