import { groupBy, memoize, textOf } from '../../../base/collections.ts';
import type { Manifest } from '../../ecosystems/npm/packages.ts';
import type { ExportFact, FileFacts, ImportFact } from '../facts.ts';
import type { LanguageResolver } from '../resolver.ts';
import type { Tsconfigs } from './resolve/tsconfig.ts';

/** Whether TypeScript removes an import statement of `from`, whose target is `to`. */
export type ErasureTest = (from: string, fact: ImportFact, to: string) => boolean;

type Kind = ExportFact['kind'];

/** A name can be declared as several things at once. */
const STRONGEST_FIRST: Kind[] = ['value', 'const-enum', 'type'];

export interface Erasure {
  isErased: ErasureTest;
  constEnums: ReadonlySet<string>;
  /**
   * The exported names that have been looked up so far. No other export has had a say in any
   * answer.
   */
  namesFollowed: ReadonlySet<string>;
}

interface Modules {
  /** Every const enum, and every export that passes a name on under another. */
  specialExports: ExportFact[];
  factsOf(path: string): FileFacts | undefined;
}

type ScriptResolver = Pick<LanguageResolver, 'resolve'> & { tsconfigs: Tsconfigs };

export function erasureOf({ specialExports, factsOf }: Modules, resolver: ScriptResolver): Erasure {
  // Following a name to its declaration is costly, and a name used as a value can only be erased if
  // it is one of these.
  const constEnums = new Set(
    specialExports.filter(({ kind }) => kind === 'const-enum').map(({ name }) => name),
  );
  const renamings = groupBy(specialExports, ({ from }) => from?.name);
  for (const known of constEnums)
    for (const { name } of renamings.get(known) ?? []) constEnums.add(name);
  const namesFollowed = new Set<string>();
  const isErased = erasureTest(resolver, constEnums, exportKinds(factsOf, resolver, namesFollowed));
  return { isErased, constEnums, namesFollowed };
}

function erasureTest(
  resolver: ScriptResolver,
  constEnums: ReadonlySet<string>,
  kindOf: ReturnType<typeof exportKinds>,
): ErasureTest {
  return (from, { uses, names, locals }, to) => {
    if (!uses || uses.some((use, at) => use === 'value' && !constEnums.has(names[at] ?? '')))
      return false;
    const options = resolver.tsconfigs.governing(from)?.options ?? {};
    if (
      options.verbatimModuleSyntax === true ||
      /^(preserve|error)$/i.test(textOf(options.importsNotUsedAsValues) ?? '')
    )
      return false;
    if (locals?.some((local) => jsxFactories(options).includes(local))) return false;
    const inlinesEnums = options.isolatedModules !== true;
    return uses.every((use, index) => {
      const name = names[index] ?? '';
      if (use === 'marked') return true;
      if (options.preserveValueImports === true) return false;
      if (use === 'none' || (use === 'metadata' && options.emitDecoratorMetadata !== true))
        return true;
      const kind = kindOf(to, name);
      if (kind !== 'const-enum') return kind === 'type' && use !== 'value';
      return (
        use === 'metadata' ||
        (inlinesEnums && (use === 'value' || options.preserveConstEnums !== true))
      );
    });
  };
}

/** The names that compiled JSX refers to. The automatic runtime imports its own. */
function jsxFactories({
  jsx,
  jsxImportSource,
  jsxFactory,
  jsxFragmentFactory,
  reactNamespace,
}: Manifest): string[] {
  if (jsxImportSource !== undefined || /^react-jsx/i.test(textOf(jsx) ?? '')) return [];
  return [jsxFactory ?? reactNamespace ?? 'React', jsxFragmentFactory].map(
    (name) => textOf(name)?.split('.')[0] ?? '',
  );
}

/** What an exported name is, following it through re-exports to its declaration. */
function exportKinds(
  factsOf: (path: string) => FileFacts | undefined,
  resolver: ScriptResolver,
  namesFollowed: Set<string>,
): (path: string, name: string) => Kind | undefined {
  const exportsByName = memoize((path: string) =>
    groupBy(factsOf(path)?.exports ?? [], ({ name }) => name),
  );
  return (start, startName) => {
    const kinds = new Set<Kind>();
    const seen = new Set<string>();
    const waiting: [path: string, name: string, marked: boolean][] = [[start, startName, false]];
    for (const [path, name, marked] of waiting) {
      if (name === '*') return 'value';
      if (seen.has(`${path}\0${name}`)) continue;
      seen.add(`${path}\0${name}`);
      namesFollowed.add(name);
      const own = exportsByName(path).get(name);
      for (const { kind, from } of own ??
        (name === 'default' ? [] : (exportsByName(path).get('*') ?? []))) {
        const isType = marked || kind === 'type';
        const source = from && resolver.resolve(path, from);
        const next = source?.outcome === 'found' ? (source.declaration ?? source.file) : undefined;
        if (from && next) waiting.push([next, own ? from.name : name, isType]);
        else if (own) kinds.add(isType ? 'type' : kind);
      }
    }
    return STRONGEST_FIRST.find((kind) => kinds.has(kind));
  };
}
