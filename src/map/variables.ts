import { groupBy } from '../base/collections.ts';
import { childOf, folderOf, foldersUpFrom, nameOf } from '../base/paths.ts';
import { lineFinder } from '../base/text.ts';
import { loadHandWritten, readTexts } from '../code/texts.ts';
import { isProduct } from '../plugins/file-roles.ts';
import { perProject } from '../project/project.ts';
import { assignmentsIn, isEnvFile, isExample } from './env-files.ts';
import { loadInventory } from './inventory.ts';
import { loadSignals } from './signals.ts';

export interface Variable {
  name: string;
  path: string;
  line: number;
  /** The example file that does not list it, and the environments that lack what another sets. */
  missingFrom: string[];
}

type Use = Omit<Variable, 'missingFrom'>;

/** The system, a host or a tool sets these, so no example has to list them. */
const SET_BY_OTHERS =
  /^(PATH|HOME|USER|PWD|SHELL|TERM|LANG|TZ|TMPDIR|HOSTNAME|CI|MODE|BASE_URL|NO_COLOR|DEBUG|APPDATA|\w*_ENV|NEXT_RUNTIME|DJANGO_SETTINGS_MODULE|(GITHUB_(ACTIONS|SHA|REF)|VERCEL|XDG|JEST|VITEST|BUNDLE|PYTEST)\w*)$/;
const OF_THE_BUNDLER = /^(DEV|PROD|SSR)$/;
/** Settings with holes, as Spring and Rails have them. */
const SETTINGS_FILE = /(^|\/)(application[\w-]*\.(properties|ya?ml)|config\/\w+\.yml)$/;
const HOLE = /(?:\$\{|\bENV(?:\[|\.fetch[( ])['"])(?<name>[A-Z][A-Z\d_]+)\b/g;

/** The environment variables of the product, the most used first, each at its first use. */
export const loadVariables = perProject(async (project): Promise<Variable[]> => {
  const [signals, all, inventory] = await Promise.all([
    loadSignals(project),
    loadHandWritten(project),
    loadInventory(project),
  ]);
  const paths = all.filter(isProduct);
  const settings = await readTexts(
    project,
    paths.filter((path) => SETTINGS_FILE.test(path)),
  );
  const read: Use[] = [
    ...[...signals].flatMap(([path, { environment }]) =>
      isProduct(path) ? environment.map((item) => ({ ...item, path })) : [],
    ),
    ...inventory.variables,
    ...[...settings].flatMap(([path, text]) =>
      [...text.matchAll(HOLE)].map(({ groups, index }) => ({
        name: groups?.name ?? '',
        path,
        line: lineFinder(text)(index),
      })),
    ),
  ];
  const files = new Map(
    [...(await readTexts(project, paths.filter(isEnvFile)))].map(([path, text]) => [
      path,
      assignmentsIn(text),
    ]),
  );
  const assigned = [...files].flatMap(([path, assignments]) =>
    assignments
      .filter(({ isCommented }) => !isCommented)
      .map(({ name, line }) => ({ name, path, line })),
  );

  const lists = (file: string, name: string): boolean =>
    files
      .get(file)
      ?.some((item) => item.name === name && (!item.isCommented || isExample(file))) === true;
  const examples = groupBy([...files.keys()].filter(isExample), folderOf);
  const lackingExample = ({ name, path }: Use): string[] => {
    const nearest = [...foldersUpFrom(folderOf(path))]
      .map((folder) => examples.get(folder))
      .filter((found) => found !== undefined);
    return SET_BY_OTHERS.test(name) || nearest.flat().some((file) => lists(file, name))
      ? []
      : (nearest[0]?.slice(0, 1) ?? []);
  };
  const environments = [...files.keys()].filter(
    (path) => !isExample(path) && nameOf(path) !== '.env' && !/local|test|ci\b/.test(nameOf(path)),
  );
  const lackingEnvironments = (name: string): string[] =>
    environments.filter(
      (file) =>
        !lists(file, name) &&
        !lists(childOf(folderOf(file), '.env'), name) &&
        environments.some((other) => folderOf(other) === folderOf(file) && lists(other, name)),
    );

  const own = read.filter(({ name }) => !OF_THE_BUNDLER.test(name));
  return [...groupBy([...own, ...assigned], ({ name }) => name).values()]
    .sort((a, b) => b.length - a.length)
    .map(([{ name, path, line }]) => ({
      name,
      path,
      line,
      missingFrom: [
        ...(files.has(path) ? [] : lackingExample({ name, path, line })),
        ...lackingEnvironments(name),
      ],
    }));
});
