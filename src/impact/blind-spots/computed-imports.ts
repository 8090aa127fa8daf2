import { commonFolder, folderOf, nameOf } from '../../base/paths.ts';
import { escapeRegExp } from '../../base/text.ts';
import { COMPUTED_HINT } from '../../code/blind-spots/overall.ts';
import { loadSources } from '../../code/sources.ts';
import { loadTests } from '../../code/testing/tests.ts';
import { readTexts } from '../../code/texts.ts';
import { isFixture, isProduct, isTestCode } from '../../plugins/file-roles.ts';
import { languageOf } from '../../plugins/languages/all.ts';
import { isParentPackages } from '../../plugins/languages/symbols.ts';
import { isToolSetting } from '../../plugins/tool-settings.ts';
import type { Project } from '../../project/project.ts';
import type { Reach } from '../reach.ts';
import type { ScopedSpot } from './find.ts';

/**
 * The computed imports that may load a file which the change reaches. Such a file lies in the
 * folder of the import or in one that it names, and the product does not import it in any other
 * way.
 */
export async function computedImportSpots(project: Project, reach: Reach): Promise<ScopedSpot[]> {
  const [{ files }, tests] = await Promise.all([loadSources(project), loadTests(project)]);
  const running = new Set(
    reach.steps.flatMap(({ path, wave }) => (wave === 'runtime' ? path : [])),
  );
  const targets = [...running].filter(
    (path) =>
      !tests.files.has(path) &&
      !isToolSetting(path) &&
      !reach.incoming
        .edgesInto(path)
        .some(
          ({ from, kind, specifier }) =>
            kind !== 'type' && isProduct(from) && !isParentPackages(specifier),
        ),
  );
  if (targets.length === 0) return [];
  const loaders = [...files].filter(
    ([path, { computedImports }]) =>
      computedImports.length > 0 && (isProduct(path) || isTestCode(path)) && !isFixture(path),
  );
  const texts = await readTexts(
    project,
    loaders.map(([path]) => path),
  );
  return loaders.flatMap(
    ([
      path,
      {
        computedImports: [line = 1],
      },
    ]) => {
      const target = targets.find(
        (file) =>
          file !== path &&
          languageOf(file) === languageOf(path) &&
          isNear(path, texts.get(path) ?? '', file) &&
          !reach.incoming.reachOf([path]).has(file),
      );
      if (target === undefined) return [];
      const reason = `This import is computed as the program runs, and may load ${target}.`;
      return { reason, hint: COMPUTED_HINT, path, line, in: [path] };
    },
  );
}

function isNear(loader: string, text: string, target: string): boolean {
  const [home, folder] = [folderOf(loader), folderOf(target)];
  const isPackageFile = /^(index|__init__)\./.test(nameOf(target));
  const place = isPackageFile ? folderOf(folder) : folder;
  if (place === home || folderOf(place) === home) return true;
  const isNamed = new RegExp(`['"\`/.]${escapeRegExp(nameOf(place))}['"\`/.]`).test(text);
  return isNamed && place !== commonFolder(place, loader);
}
