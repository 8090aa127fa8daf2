import { perObject } from '../../base/collections.ts';
import type { Project } from '../../project/project.ts';
import type { Suspect } from './changed-exports.ts';
import { CONSTRUCTORS } from './contract.ts';
import type { Declarations } from './declarations.ts';
import { wordsOfFullManual } from './manual.ts';
import type { PublicName } from './published.ts';
import type { Surface } from './surface.ts';

/**
 * Tells what a package merely happens to offer: a member of a class, or a name of an inner Python
 * module, that a full manual never mentions. `project` and `side` are the base.
 */
export function undocumentedTest(
  project: Project,
  side: Declarations,
): (suspect: Suspect, names: readonly PublicName[]) => Promise<boolean> {
  const manualOf = perObject(({ folder, fronts }: Surface) => {
    const mainNames = fronts
      .flatMap((path) => [...side.offerOf(path).names.keys()].map((symbol) => ({ path, symbol })))
      .filter(
        (offered) => /^(?!_|default$)/.test(offered.symbol) && !side.exported(offered)?.isType,
      )
      .map(({ symbol }) => symbol);
    return wordsOfFullManual(project, folder, mainNames);
  });

  return async ({ offered, target, row }, names) => {
    const { member } = target ?? {};
    // The docs of a type are mostly its own comments, and a new member cannot be in the old manual.
    const isOfClass =
      member !== undefined &&
      !CONSTRUCTORS.includes(member) &&
      row.before !== undefined &&
      !side.exported(offered)?.isType;
    const isMeant = async (name: PublicName): Promise<boolean> => {
      const isChosen = await name.surface.isChosen(name);
      if (isChosen && !isOfClass) return true;
      const words = await manualOf(name.surface);
      if (!words) return true;
      return (isChosen || words.has(name.symbol)) && (!isOfClass || words.has(member));
    };
    return !(await Promise.all(names.map(isMeant))).includes(true);
  };
}
