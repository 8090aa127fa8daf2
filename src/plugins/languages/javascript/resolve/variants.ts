import { firstOf, memoize, recordOf, stringsIn, textOf } from '../../../../base/collections.ts';
import { extensionOf, joinPath, nameOf } from '../../../../base/paths.ts';
import { declaredDependency } from '../../../ecosystems/npm/packages.ts';
import { FRAMEWORKS } from '../../../frameworks/all.ts';
import type { Resolution } from '../../resolution.ts';
import type { ImportRequest, Surroundings } from '../../resolver.ts';
import { isPlainScript } from '../definition.ts';
import { probeFile, probeFileOrIndex } from './probe.ts';
import { rulesFinder } from './served-rules.ts';

/** With the files that some tool or platform takes in the place of the one found. */
export type Answer = Resolution & { variants?: string[] };

type WithVariants = (answer: Answer, request: ImportRequest, folder: string) => Answer;

/** The files that run. */
export function filesOf(answer: Answer): string[] {
  if (answer.outcome === 'several') return answer.files;
  return answer.outcome === 'found' && answer.file ? [answer.file, ...(answer.variants ?? [])] : [];
}

export function withMoreFiles(answer: Answer, more: string[]): Answer {
  if (more.length === 0) return answer;
  const files = [...new Set([...filesOf(answer), ...more])];
  if (answer.outcome !== 'found') return { outcome: 'several', files };
  return { ...answer, file: files[0], ...(files.length > 1 && { variants: files.slice(1) }) };
}

/** Only an import that runs leads to the variants. Any other question gets the usual file. */
export function resolutionFor(answer: Answer, { kind = 'type' }: ImportRequest): Resolution {
  if (!answer.variants || answer.outcome !== 'found') return answer;
  const { variants: _, ...usual } = answer;
  if (kind === 'type') return usual;
  const files = new Set([...filesOf(answer), ...stringsIn(answer.declaration)]);
  return { outcome: 'several', files: [...files] };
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
