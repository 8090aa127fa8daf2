import { readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { recordOf } from '../base/collections.ts';
import { packageFile } from '../base/load.ts';
import { LAUNCHER, OWN_FOLDER, PACKAGE_NAME } from '../base/own-files.ts';
import { childOf, displayFolder, joinPath } from '../base/paths.ts';
import { redact } from '../base/redact.ts';
import { safeLocation } from '../project/disk.ts';
import { readJson, withJsonValue } from './files/json.ts';
import { withBlockAtEnd } from './files/shell.ts';
import { editUserFile } from './files/user-file.ts';
import { inSingleQuotes } from './hooks/scripts.ts';
import { findLockfiles, relock } from './lockfile.ts';
import { exists, type Plan, readBytes, type Step, write } from './plan.ts';
import type { Site } from './site.ts';
import { ownTarball } from './tarball.ts';

// Where another clone gets the toolkit from: a host that package.json names, or else a tarball in
// the repository.

const DEPENDENCY_FIELDS = ['dependencies', 'devDependencies', 'optionalDependencies'];
const PATH_PROTOCOLS = ['file:', 'link:', 'portal:', 'git+file:'];
const PUBLIC_PROTOCOLS = [
  'https:',
  'http:',
  'git+https:',
  'git+http:',
  'git:',
  'github:',
  'gitlab:',
  'bitbucket:',
];
const COPIES_MANIFEST = /^\s*(COPY|ADD|RUN --mount)\b.*package\*?\.json/i;

export interface SourcePlan extends Plan {
  /**
   * The edit to package.json is apart from the steps, since the hooks have one for that file too.
   */
  editManifest(text: string): string;
  /** What has to follow that edit. */
  afterwards: Step[];
}

function namesPath(specifier: string): boolean {
  const isBarePath = /^(\.{1,2}[\\/]|[\\/]|~\/|[a-z]:[\\/])/i.test(specifier);
  const isTarballName = !specifier.includes(':') && specifier.endsWith('.tgz');
  return (
    isBarePath || isTarballName || PATH_PROTOCOLS.some((protocol) => specifier.startsWith(protocol))
  );
}

/**
 * A version or an SSH address works only with settings and keys that the generated workflow does
 * not have.
 */
function namesOpenHost(specifier: string): boolean {
  return PUBLIC_PROTOCOLS.some((protocol) => specifier.startsWith(protocol));
}

export function planSource(
  site: Site,
  vendor: boolean,
  dockerfiles: readonly string[],
): SourcePlan {
  const { root, specifier } = site;
  const folder = join(root, OWN_FOLDER);
  const kept = (exists(folder) ? readdirSync(folder) : []).filter(
    (name) => name.startsWith(`${PACKAGE_NAME}-`) && name.endsWith('.tgz'),
  );
  if (specifier !== undefined && namesOpenHost(specifier) && !vendor && kept.length === 0) {
    const note = `CI installs the toolkit from ${redact(specifier)}. If that needs credentials, run \`init --vendor\` to keep a copy here.`;
    const steps = planLauncher(site, '');
    return {
      steps,
      notes: steps.length > 0 ? [note] : [],
      editManifest: (text) => text,
      afterwards: [],
    };
  }

  const tarball = ownTarball();
  const path = `${OWN_FOLDER}/${tarball.name}`;
  const isKept = kept.includes(tarball.name);
  const outdated = kept.filter((name) => name !== tarball.name);
  const steps: Step[] = [
    ...(isKept ? [] : write(safeLocation(root, path), tarball.pack())),
    ...outdated.map((name): Step => ({ action: 'remove', file: join(folder, name) })),
    ...planLauncher(site, path),
  ];
  const note = `The toolkit has no host that CI and teammates could install it from, so the repository keeps a copy: ${path}.`;
  return {
    steps,
    notes: isKept ? [] : [note, ...dockerAdvice(site, dockerfiles)],
    ...planDependency(site, path),
  };
}

/** An image often installs from the manifest and the lockfile alone, before the rest is copied. */
function dockerAdvice({ root, specifier }: Site, dockerfiles: readonly string[]): string[] {
  if (specifier === undefined || !namesPath(specifier)) return [];
  return dockerfiles.flatMap((path) => {
    const text = readBytes(join(root, path)) ?? '';
    const at = text.split('\n').findIndex((line) => COPIES_MANIFEST.test(line));
    if (at === -1 || text.includes(OWN_FOLDER)) return [];
    return `${path}:L${at + 1} copies package.json without the tarball that it now names, so an install there may fail. Copy ${OWN_FOLDER}/*.tgz too, to where it lies in the repository as seen from package.json.`;
  });
}

function planLauncher({ root, packageFolder }: Site, tarball: string): Step[] {
  const script = readFileSync(packageFile('templates/launcher.sh'), 'utf8')
    .replace('@TARBALL@', () => inSingleQuotes(tarball))
    .replace('@PACKAGE@', () => inSingleQuotes(displayFolder(packageFolder)));
  const addLines = (name: string, lines: string[]): Step[] =>
    editUserFile(root, `${OWN_FOLDER}/${name}`, (text) => withBlockAtEnd(text, lines));
  return [
    ...write(safeLocation(root, LAUNCHER), Buffer.from(script), 0o755),
    // Otherwise a package that is published from the root would hold the tarball.
    ...(exists(join(root, 'package.json')) ? addLines('.npmignore', ['*']) : []),
    // Many repositories ignore every tarball or config.yml, or keep tarballs in LFS, which a
    // checkout does not fetch.
    ...addLines('.gitignore', [
      '!/*.tgz',
      '!/*.yml',
      '!/run',
      '!/hooks/',
      '!/hooks/*',
      '!/notes/',
      '!/notes/*.yml',
    ]),
    ...addLines('.gitattributes', [
      '/*.tgz binary !filter',
      '/run text eol=lf',
      '*.sh text eol=lf',
    ]),
  ];
}

/** A dependency on a path of this machine becomes one on the repository's tarball. */
function planDependency(
  site: Site,
  tarball: string,
): Pick<SourcePlan, 'editManifest' | 'afterwards'> {
  const { root, specifier, packageFolder } = site;
  if (specifier === undefined || !namesPath(specifier))
    return { editManifest: (text) => text, afterwards: [] };
  const isInPlace = joinPath(packageFolder, specifier.replace('file:', '')) === tarball;
  const wanted = `file:${posix.relative(`/${packageFolder}`, `/${tarball}`)}`;
  const isBehind = (lockfile: string): boolean =>
    !readBytes(join(root, lockfile))?.includes(tarball);
  return {
    editManifest(text) {
      const manifest = readJson(childOf(packageFolder, 'package.json'), text);
      const field = DEPENDENCY_FIELDS.find((name) => PACKAGE_NAME in recordOf(manifest[name]));
      return isInPlace || !field ? text : withJsonValue(text, [field, PACKAGE_NAME], wanted);
    },
    afterwards: findLockfiles(site)
      .filter(({ path }) => isBehind(path))
      .map((lockfile) => relock(site, lockfile)),
  };
}
