import { recordOf, stringsIn } from '../../base/collections.ts';
import { loadJsonc } from '../../base/formats.ts';
import { nameOf } from '../../base/paths.ts';
import {
  commandsIn,
  type Declared,
  dependenciesIn,
  type Ecosystem,
  type Locked,
  nameAndDescription,
} from './ecosystem.ts';

function readComposerJson(text: string): Declared {
  const data = recordOf(loadJsonc().parse(text));
  const required = [
    ...dependenciesIn(data.require, false),
    ...dependenciesIn(data['require-dev'], true),
  ];
  return {
    ...nameAndDescription(data),
    // A name with no vendor is PHP itself or one of its extensions.
    dependencies: required.filter(({ name }) => name.includes('/')),
    commands: commandsIn(data.scripts, 'composer run'),
    bins: Object.fromEntries(stringsIn(data.bin).map((path) => [nameOf(path), path])),
    isPrivate: data.type === 'project',
  };
}

interface Autoload {
  /** A class whose name starts with `prefix` lies below `root`, at the rest of its name. */
  roots: { prefix: string; root: string }[];
  /** The files that are loaded with the autoloader. */
  always: string[];
}

export function autoloadOf(text: string): Autoload {
  const data = recordOf(loadJsonc().parse(text));
  const sections = [data.autoload, data['autoload-dev']].map(recordOf);
  const rootsBy = (standard: string): Autoload['roots'] =>
    sections
      .flatMap((section) => Object.entries(recordOf(section[standard])))
      .flatMap(([prefix, roots]) => stringsIn([roots].flat()).map((root) => ({ prefix, root })));
  return {
    // PSR-0 repeats the prefix in the path.
    roots: [...rootsBy('psr-4'), ...rootsBy('psr-0').map(({ root }) => ({ prefix: '', root }))],
    always: sections.flatMap(({ files }) => stringsIn(files)),
  };
}

/** Only the licences are of use, since a PHP import does not name its package. */
function readComposerLock(text: string): Locked {
  const packages = [recordOf(loadJsonc().parse(text)).packages].flat().map(recordOf);
  const licences = packages.flatMap(({ name, license }): Locked['licences'] => {
    const [licence] = stringsIn(license);
    return licence ? [[`node_modules/${name}`, licence]] : [];
  });
  return { names: [], peers: [], licences };
}

export const composer: Ecosystem = {
  manifests: { 'composer.json': readComposerJson },
  lockfiles: { 'composer.lock': readComposerLock },
  packageFiles: ['composer.json'],
  installer: {
    files: /^composer\.(json|lock)$/,
    languages: ['PHP'],
  },
  offersEveryFile: true,
  sourceOfCommand: (job) => job,
};
