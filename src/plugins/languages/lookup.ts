import { commonFolder, folderOf } from '../../base/paths.ts';
import { isTestCode } from '../file-roles.ts';
import { type Declaration, type Program, qualified } from './names.ts';

/**
 * The innermost declaration along `name`, below `scope`. What follows it is a member. `a.b.C.go`
 * gives `a.b.C`.
 */
export function declaredAlong(
  { declarations }: Program,
  separator: string,
  scope: string,
  name: string,
): Declaration[] {
  const parts = name.split(separator);
  for (let length = parts.length; length > 0; length--) {
    const found = declarations.get(qualified(separator, scope, ...parts.slice(0, length)));
    if (found) return found;
  }
  return [];
}

/** Of several declarations of one name, those that a file most likely means. */
export function likeliest(from: string, namesakes: Declaration[]): Declaration[] {
  if (namesakes.length < 2) return namesakes;
  const own = namesakes.filter(({ path }) => path === from);
  if (own.length > 0) return own;
  const shipped = namesakes.filter(({ path }) => !isTestCode(path));
  const candidates = shipped.length > 0 && !isTestCode(from) ? shipped : namesakes;
  const nearness = ({ path }: Declaration): number => commonFolder(folderOf(from), path).length;
  const most = candidates.reduce((best, each) => Math.max(best, nearness(each)), 0);
  // A stand-in near a test need not be the one that the test loads.
  return candidates.filter(
    (each) =>
      nearness(each) === most || (isTestCode(from) && shipped.length === 1 && each === shipped[0]),
  );
}
