import { memoize } from '../../base/collections.ts';
import { folderOf, isInside, nameOf } from '../../base/paths.ts';
import { decodeText } from '../../base/text.ts';
import type { Change } from '../../change/change.ts';
import type { Edge } from '../../code/graph/edges.ts';
import { loadPackages } from '../../code/packages.ts';
import { loadSources } from '../../code/sources.ts';
import { collectBlobs } from '../../git/objects.ts';
import { loadUnits } from '../../map/units.ts';
import { asInstallFile, installerOf } from '../../plugins/ecosystems/all.ts';
import type { Installer } from '../../plugins/ecosystems/ecosystem.ts';
import {
  type InstallRules,
  type Installs,
  upgraded,
} from '../../plugins/ecosystems/installs/installs.ts';
import { isLockfile } from '../../plugins/file-roles.ts';
import { languageNameOf } from '../../plugins/languages/all.ts';
import type { Project } from '../../project/project.ts';

/** What an edit of a manifest or a lockfile does. */
export interface Upgrade {
  path: string;
  /** The source files that it serves. */
  files: string[];
  /** From each import of a package whose version changed, to `path`. */
  edges: Edge[];
  /** Why all of `files` may run differently. Absent where `edges` say it all. */
  concernsAll?: string | undefined;
}

export async function findUpgrades(change: Change): Promise<Upgrade[]> {
  const sources = await loadSources(change.head);
  const upgrades: Upgrade[] = [];
  for (const { path, edited } of await change.files()) {
    const installer = installerOf(path);
    const skip = sources.skipReason(path);
    if (!installer || !edited || skip === 'excluded' || skip === 'vendored') continue;
    const folder = folderOf(asInstallFile(path));
    const files = [...sources.files.keys()].filter(
      (file) => isInside(folder, file) && installer.languages.includes(languageNameOf(file) ?? ''),
    );
    upgrades.push({ path, files, ...(await effectOf(change, path, installer, files)) });
  }
  return upgrades;
}

async function effectOf(
  change: Change,
  path: string,
  installer: Installer,
  files: readonly string[],
): Promise<Pick<Upgrade, 'edges' | 'concernsAll'>> {
  const { head } = change;
  const rules = await installer.load?.();
  const before = rules && (await installsAt(await change.base(), path, rules));
  const after = rules && (await installsAt(head, path, rules));
  if (!rules || !before || !after)
    return { edges: [], concernsAll: isLockfile(path) ? 'installed dependencies' : 'manifest' };

  const [{ factsOf }, packages, { units }] = await Promise.all([
    loadSources(head),
    loadPackages(head),
    loadUnits(head),
  ]);
  const siblings = units.filter(({ manifest }) => installerOf(manifest) === installer);
  const own = new Set([...packages.all, ...siblings].map(({ name }) => name));
  const [was, is] = [before, after].map((each) =>
    each.packages.filter(({ name }) => !own.has(name)),
  );
  const names = [...upgraded(was ?? [], is ?? [])];
  const packagesOf = memoize((specifier: string) =>
    names.filter((name) => rules.imports?.(specifier, name)),
  );
  const edges = files.flatMap((from) =>
    (factsOf(from)?.imports ?? [])
      .filter(({ specifier }) => packagesOf(specifier).length > 0)
      .map(
        ({ specifier, line, kind }): Edge => ({
          from,
          to: path,
          kind,
          line,
          specifier,
          names: ['*'],
        }),
      ),
  );

  const imported = new Set(edges.flatMap(({ specifier }) => packagesOf(specifier)));
  const asked = [
    ...after.packages.filter(({ role }) => role),
    ...siblings
      .filter(({ manifest }) => isInside(folderOf(path), manifest))
      .flatMap(({ dependencies }) => dependencies)
      .map(({ name, isDev }) => ({ name, role: isDev ? ('dev' as const) : ('runtime' as const) })),
  ].filter(({ name }) => names.includes(name));
  // A driver or a plugin is loaded by another package, so no import shows its users.
  const unseen = asked.find(
    (install) =>
      rules.runsTests?.test(install.name) ||
      (!imported.has(install.name) && !rules.isIdle?.(install)),
  );
  if (JSON.stringify(before.settings) !== JSON.stringify(after.settings) && before.settings)
    return { edges, concernsAll: 'settings in a manifest' };
  return { edges, concernsAll: unseen && `a new version of ${unseen.name}, or of what it uses` };
}

/** Undefined where the file is not read or not valid. */
async function installsAt(
  { snapshot }: Project,
  path: string,
  rules: InstallRules,
): Promise<Installs | undefined> {
  const id = snapshot.entries.get(path)?.id;
  if (id === undefined) return { packages: [] };
  const content = (await collectBlobs(snapshot, [id])).get(id);
  try {
    return content && rules.read(nameOf(path), decodeText(content));
  } catch {
    return undefined;
  }
}
