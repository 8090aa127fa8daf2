import { groupBy } from '../base/collections.ts';
import { nameOf } from '../base/paths.ts';
import { loadHandWritten, readTexts, splitLines } from '../code/texts.ts';
import { isProduct } from '../plugins/file-roles.ts';
import type { Project } from '../project/project.ts';
import { loadSignals } from './signals.ts';

export interface Variable {
  name: string;
  path: string;
  line: number;
}

const ASSIGNMENT = /^(?:export )?(?<name>[A-Z][A-Z\d_]+)=(?<value>.*)$/;
const LONGEST_NAME_WITHOUT_VALUE = 41;

/** The environment variables of the product, the most used first, each at its first use. */
export async function findVariables(project: Project): Promise<Variable[]> {
  const [signals, paths] = await Promise.all([loadSignals(project), loadHandWritten(project)]);
  const inCode = [...signals].flatMap(([path, { environment }]) =>
    isProduct(path) ? environment.map((item) => ({ ...item, path })) : [],
  );
  const envFiles = paths.filter(
    (path) => isProduct(path) && `${nameOf(path)}.`.startsWith('.env.'),
  );
  const inEnvFiles = [...(await readTexts(project, envFiles))].flatMap(([path, text]) =>
    assignedIn(path, text),
  );
  return [...groupBy([...inCode, ...inEnvFiles], ({ name }) => name).values()]
    .sort((a, b) => b.length - a.length)
    .flatMap((uses) => uses.slice(0, 1));
}

function assignedIn(path: string, text: string): Variable[] {
  return splitLines(text).flatMap((content, at) => {
    const { name, value = '' } = ASSIGNMENT.exec(content)?.groups ?? {};
    if (!name) return [];
    // The last line of a key in base64 ends in padding, and must not be shown as a name.
    const isPadding =
      value === '' ? name.length > LONGEST_NAME_WITHOUT_VALUE : value.replaceAll('=', '') === '';
    return isPadding ? [] : [{ name, path, line: at + 1 }];
  });
}
