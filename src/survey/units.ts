import { parse as parseYaml } from 'yaml';
import { recordOf, stringsIn, textOf } from '../base/collections.ts';
import { isTestCode, rolesOf } from '../base/file-roles.ts';
import type { Warning } from '../base/findings.ts';
import { childOf, folderOf, foldersUpFrom, joinPath, nameOf } from '../base/paths.ts';
import { lineFinder } from '../base/text.ts';
import { loadPackages } from '../graph/packages.ts';
import { MANIFESTS } from '../plugins/ecosystems/all.ts';
import type { Declared } from '../plugins/ecosystems/ecosystem.ts';
import { perProject } from '../project/project.ts';
import { loadHandWritten, readTexts } from '../query/texts.ts';

/** A package of any ecosystem. */
export interface Unit extends Declared {
  manifest: string;
  folder: string;
  ecosystem: string;
  /** False for examples, docs and tooling. */
  isProduct: boolean;
  /** The line of the manifest that names a key or a value, or 1. */
  lineOf(word: string): number;
}

export interface Service {
  name: string;
  path: string;
  line: number;
  /** The image that it runs, or the Dockerfile that it is built from. Empty where that is not in the repository. */
  source: string;
  isBuiltHere: boolean;
  dependsOn: string[];
}

export function isProduct(path: string): boolean {
  return (
    !isTestCode(path) && rolesOf(folderOf(path)).includes('source') && !/(^|\/)(templates|template-[^/]+)\//.test(path)
  );
}

function lineSeeker(text: string): (word: string) => number {
  const lineAt = lineFinder(text);
  return (word) => {
    const forms = [`"${word}":`, `\n${word} =`, `"${word}"`, `>${word}<`, `\n  ${word}:`, `"${word}`, word];
    const offset = forms.map((form) => text.indexOf(form)).find((index) => index !== -1);
    return offset === undefined || word === '' ? 1 : lineAt(offset + 1);
  };
}

export const loadUnits = perProject(
  async (project): Promise<{ units: Unit[]; services: Service[]; warnings: Warning[] }> => {
    const [paths, packages] = await Promise.all([loadHandWritten(project), loadPackages(project)]);
    const isCompose = (path: string): boolean => /^(docker-)?compose\.ya?ml$/.test(nameOf(path)) && isProduct(path);
    const isManifest = (path: string): boolean =>
      MANIFESTS.has(nameOf(path)) &&
      !isTestCode(path) &&
      (nameOf(path) !== 'package.json' || packages.at(folderOf(path))?.standsAlone === true);
    const [units, services, warnings]: [Unit[], Service[], Warning[]] = [[], [], []];
    for (const [path, text] of await readTexts(
      project,
      paths.filter((file) => isManifest(file) || isCompose(file)),
    )) {
      const folder = folderOf(path);
      const has = (file: string): boolean =>
        [...foldersUpFrom(folder)].some((above) => project.snapshot.entries.has(childOf(above, file)));
      const kind = MANIFESTS.get(nameOf(path));
      try {
        if (!kind) services.push(...servicesIn(path, text, (file) => project.snapshot.entries.has(file)));
        else
          units.push({
            ...kind.read(text, has),
            manifest: path,
            folder,
            ecosystem: kind.ecosystem,
            isProduct: isProduct(path),
            lineOf: lineSeeker(text),
          });
      } catch {
        warnings.push({ path, message: 'not valid, so what it declares is missing' });
      }
    }
    return {
      units: units.sort((a, b) => a.manifest.split('/').length - b.manifest.split('/').length),
      services,
      warnings,
    };
  },
);

function servicesIn(path: string, text: string, exists: (file: string) => boolean): Service[] {
  const lineOf = lineSeeker(text);
  return Object.entries(recordOf(recordOf(parseYaml(text, { merge: true, logLevel: 'error' })).services)).map(
    ([name, value]) => {
      const { build, image, depends_on: needs } = recordOf(value);
      const { context = textOf(build) ?? '.', dockerfile = 'Dockerfile' } = recordOf(build);
      const built = [joinPath(folderOf(path), `${context}/${dockerfile}`)].find(exists);
      const source = (build ? built : textOf(image)) ?? '';
      return {
        name,
        path,
        line: lineOf(name),
        source,
        isBuiltHere: Boolean(build && built),
        dependsOn: Array.isArray(needs) ? stringsIn(needs) : Object.keys(recordOf(needs)),
      };
    },
  );
}

/** The packages of the repository that one declares. */
export function siblingsOf(unit: Unit, units: readonly Unit[]): Unit[] {
  const names = new Set(unit.dependencies.filter(({ isDev }) => !isDev).map(({ name }) => name));
  return units.filter((other) => other !== unit && other.ecosystem === unit.ecosystem && names.has(other.name ?? ''));
}

/** Each after those that it needs, as far as cycles allow. */
export function buildOrder(units: readonly Unit[]): Unit[] {
  const [seen, order] = [new Set<Unit>(), [] as Unit[]];
  const visit = (unit: Unit): void => {
    if (seen.has(unit)) return;
    seen.add(unit);
    siblingsOf(unit, units).forEach(visit);
    order.push(unit);
  };
  units.forEach(visit);
  return order;
}
