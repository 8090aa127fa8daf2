import { once } from '../../base/collections.ts';
import { commonFolder, folderOf, isInside, nameOf } from '../../base/paths.ts';
import { escapeRegExp } from '../../base/text.ts';
import { COMPUTED_HINT } from '../../code/blind-spots/wording.ts';
import { loadSources } from '../../code/sources.ts';
import { readTexts } from '../../code/texts.ts';
import { isFixture, isProduct, isTestCode } from '../../plugins/file-roles.ts';
import { languageOf } from '../../plugins/languages/all.ts';
import type { Project } from '../../project/project.ts';
import type { Reach } from '../reach.ts';
import type { ScopedSpot } from './find.ts';
import { isRunnableCode, placeOf } from './unimported.ts';

/**
 * The computed imports that may load one of `targets`: a file that was edited near the import, or
 * that lies in a folder that it names.
 */
export async function computedImportSpots(
  project: Project,
  { files: edits, incoming }: Reach,
  targets: readonly string[],
  wouldAdd: (user: string) => boolean,
): Promise<(ScopedSpot & { target: string })[]> {
  if (targets.length === 0) return [];
  const { files } = await loadSources(project);
  const edited = new Set(edits.map(({ path }) => path));
  const loaders = [...files.keys()].filter(
    (path) =>
      files.get(path)?.computedImports.length &&
      isRunnableCode(path) &&
      !isFixture(path) &&
      wouldAdd(path),
  );
  return [...(await readTexts(project, loaders))].flatMap(([path, text]) => {
    const itsUsers = once(() => incoming.reachOf([path]));
    const target = targets.find(
      (file) =>
        languageOf(file) === languageOf(path) &&
        (isProduct(file) || isTestCode(path)) &&
        ((edited.has(file) && isBeside(path, file)) ||
          (isProduct(file) && namesPlace(path, text, file))) &&
        (!itsUsers().has(file) || placeOf(file) !== folderOf(path)),
    );
    if (target === undefined || target === path) return [];
    const reason = `This import is computed as the program runs, and may load ${target}.`;
    const line = files.get(path)?.computedImports[0] ?? 1;
    return { reason, hint: COMPUTED_HINT, path, line, in: [path], target };
  });
}

function isBeside(loader: string, target: string): boolean {
  return [placeOf(target), folderOf(placeOf(target))].includes(folderOf(loader));
}

/** A package's own file loads what is in it without naming the folder. */
function namesPlace(loader: string, text: string, target: string): boolean {
  const place = placeOf(target);
  if (place === folderOf(loader)) return place !== placeOf(loader);
  const inString = new RegExp(
    `['"\`]([\\w.{}$/]*[./])?${escapeRegExp(nameOf(place))}(['"\`]|[./][{$'"\`%])`,
  );
  const isInSameTree = commonFolder(place, loader) !== '' || folderOf(place) === '';
  return isInSameTree && !isInside(place, loader) && inString.test(text);
}
