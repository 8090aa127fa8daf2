import { groupBy, memoize, once } from '../../base/collections.ts';
import { folderOf, isInside, nameOf } from '../../base/paths.ts';
import { escapeRegExp } from '../../base/text.ts';
import { COMPUTED_HINT } from '../../code/blind-spots/wording.ts';
import { loadSources } from '../../code/sources.ts';
import { loadTests } from '../../code/testing/tests.ts';
import { readTexts } from '../../code/texts.ts';
import { isFixture, isProduct, isTestCode } from '../../plugins/file-roles.ts';
import { dialectOf, languageOf } from '../../plugins/languages/all.ts';
import { isDeclarationFile } from '../../plugins/languages/javascript/definition.ts';
import { isParentPackages } from '../../plugins/languages/symbols.ts';
import { isToolSetting } from '../../plugins/tool-settings.ts';
import type { Project } from '../../project/project.ts';
import type { Reach } from '../reach.ts';
import { loadStartTest } from '../starts.ts';
import type { ScopedSpot } from './find.ts';

/**
 * The computed imports that may load a file which the change reaches. Such a file was edited near
 * the import or lies in a folder that it names, and the product imports neither it nor most of its
 * siblings.
 */
export async function computedImportSpots(
  project: Project,
  { files: edits, steps, incoming }: Reach,
  wouldAdd: (user: string) => boolean,
): Promise<(ScopedSpot & { target: string })[]> {
  const [{ files }, tests] = await Promise.all([loadSources(project), loadTests(project)]);
  const edited = new Set(edits.map(({ path }) => path));
  const isCode = (path: string): boolean =>
    (isProduct(path) || isTestCode(path)) && !isToolSetting(path) && !isDeclarationFile(path);
  const isUnimported = memoize((path: string) =>
    incoming
      .edgesInto(path)
      .every(
        ({ from, kind, specifier }) =>
          kind === 'type' || !isProduct(from) || isParentPackages(specifier),
      ),
  );
  const byPlace = once(() =>
    groupBy(
      [...files.keys()].filter((path) => !tests.files.has(path)),
      placeOf,
    ),
  );
  const isAmongUnimported = (path: string): boolean => {
    const siblings = byPlace().get(placeOf(path)) ?? [];
    return siblings.filter(isUnimported).length * 2 >= siblings.length;
  };
  const candidates = [
    ...new Set(steps.flatMap(({ path, wave }) => (wave === 'runtime' ? path : []))),
  ]
    .filter((path) => dialectOf(path) && isCode(path) && !tests.files.has(path))
    .filter((path) => isUnimported(path) && isAmongUnimported(path));
  if (candidates.length === 0) return [];
  const isStart = await loadStartTest(project);
  const targets = candidates.filter((path) => !isStart(path));

  const loaders = [...files.keys()].filter(
    (path) =>
      files.get(path)?.computedImports.length && isCode(path) && !isFixture(path) && wouldAdd(path),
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

/** The folder in which a module is looked up. */
function placeOf(path: string): string {
  return folderOf(/^(index|__init__)\./.test(nameOf(path)) ? folderOf(path) : path);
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
  return !isInside(place, loader) && inString.test(text);
}
