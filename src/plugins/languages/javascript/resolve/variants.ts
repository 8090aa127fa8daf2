import { firstOf, memoize, recordOf, textOf } from '../../../../base/collections.ts';
import { extensionOf, joinPath, nameOf } from '../../../../base/paths.ts';
import { declaredDependency } from '../../../ecosystems/npm/packages.ts';
import { FRAMEWORKS } from '../../../frameworks/all.ts';
import type { Resolution } from '../../resolution.ts';
import type { ImportRequest, Surroundings } from '../../resolver.ts';
import { isPlainScript } from '../definition.ts';
import { probeFile, probeFileOrIndex } from './probe.ts';
import { rulesFinder } from './served-rules.ts';

type WithVariants = (resolution: Resolution, request: ImportRequest, folder: string) => Resolution;

/** The files that run. */
export function filesOf(resolution: Resolution): string[] {
  if (resolution.outcome === 'several') return resolution.files;
  return resolution.outcome === 'found' && resolution.file ? [resolution.file] : [];
}

export function withMoreFiles(resolution: Resolution, more: string[]): Resolution {
  const known = filesOf(resolution);
  const files = [...new Set([...known, ...more])];
  if (files.length === known.length) return resolution;
  if (resolution.outcome !== 'found') return { outcome: 'several', files };
  if (files.length === 1) return { ...resolution, file: files[0] };
  return {
    outcome: 'several',
    files: [...new Set([...files, resolution.declaration ?? []].flat())],
  };
}

/** Adds the files that a bundler takes in the place of the one found, on some platform. */
export function variantFinder({ tree, packages, moduleRules }: Surroundings): WithVariants {
  const rulesIn = rulesFinder(moduleRules);
  const probing = { find: tree.find, style: 'ts' } as const;
  const suffixesIn = memoize((folder: string) =>
    FRAMEWORKS.flatMap(({ enablers, platformSuffixes = [] }) => {
      const isUsed = (name: string): boolean =>
        packages.around(folder).some((item) => declaredDependency(item, name) !== undefined);
      return platformSuffixes.length > 0 && enablers.some(isUsed) ? platformSuffixes : [];
    }),
  );
  const forBrowsers = new Map(
    packages.all.flatMap(({ folder, manifest }) =>
      Object.entries(recordOf(manifest.browser)).flatMap(([usual, written]) => {
        const [from, to] = [usual, textOf(written)].map(
          (path) => path?.includes('/') && probeFileOrIndex(joinPath(folder, path), probing),
        );
        return from && to ? [[from, to] as const] : [];
      }),
    ),
  );

  return (resolution, { specifier }, folder) => {
    const file = resolution.outcome === 'found' && !resolution.wrongCase && resolution.file;
    if (!file) return resolution;
    const suffixes = suffixesIn(folder);
    const serving = rulesIn(folder);
    if (suffixes.length + serving.length + forBrowsers.size === 0) return resolution;
    const variants = [forBrowsers.get(file)];
    if (isPlainScript(file) && !isPlainScript(nameOf(specifier))) {
      const stem = file.slice(0, -extensionOf(file).length);
      variants.push(
        ...suffixes.map((suffix) => probeFile(stem + suffix, probing)),
        ...serving.map(({ extensions = [] }) =>
          firstOf(extensions, (ending) => tree.find(stem + ending)),
        ),
      );
    }
    return withMoreFiles(
      resolution,
      variants.filter((path) => path !== undefined),
    );
  };
}
