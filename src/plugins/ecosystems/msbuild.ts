import type * as xml from '@rgrove/parse-xml';
import { loadOnNeed } from '../../base/load.ts';
import { stemOf } from '../../base/paths.ts';
import type { Declared, Dependency, Ecosystem } from './ecosystem.ts';

export interface ProjectFile {
  /** Other project files: from the project's folder, or from the root if they start with `/`. */
  references: string[];
  usings: { path: string; as?: string }[];
  /** Set where it takes in code that `references` does not list, or cannot be read. */
  isOpen: boolean;
}

/** Repositories declare polyfills and extension methods in these. */
const IMPLICIT_USINGS = [
  'System',
  'System.Collections.Generic',
  'System.IO',
  'System.Linq',
  'System.Net.Http',
  'System.Threading',
  'System.Threading.Tasks',
  // Those of the SDKs for the web and for workers, without which such code would not compile.
  ...['Builder', 'Hosting', 'Http', 'Routing'].map((name) => `Microsoft.AspNetCore.${name}`),
  ...['Configuration', 'DependencyInjection', 'Hosting', 'Logging'].map(
    (name) => `Microsoft.Extensions.${name}`,
  ),
];

function elementsBelow(parent: xml.XmlElement | xml.XmlDocument): xml.XmlElement[] {
  return parent.children.flatMap((child) =>
    'attributes' in child ? [child, ...elementsBelow(child)] : [],
  );
}

function elementsIn(text: string): xml.XmlElement[] | undefined {
  const { parseXml } = loadOnNeed<typeof xml>('@rgrove/parse-xml');
  try {
    return elementsBelow(parseXml(text.trimStart(), { ignoreUndefinedEntities: true }));
  } catch {
    return undefined;
  }
}

/** A .csproj or a Directory.Build file in `folder`. Conditions are not evaluated. */
export function readProjectFile(text: string, folder: string): ProjectFile {
  const elements = elementsIn(text);
  const named = (name: string): Record<string, string | undefined>[] =>
    (elements ?? []).filter((element) => element.name === name).map(({ attributes }) => attributes);
  const takesOutsideCode =
    named('Compile').some(({ Include = '' }) => Include.includes('..') || Include.includes('$(')) ||
    named('Import').some(({ Project = '' }) => Project.endsWith('.projitems'));
  return {
    references: named('ProjectReference')
      .flatMap(({ Include }) => Include?.split(';') ?? [])
      .map((path) =>
        path.trim().replaceAll('\\', '/').replace('$(MSBuildThisFileDirectory)', `/${folder}/`),
      ),
    usings: [
      ...named('Using').flatMap(({ Include, Alias }) =>
        Include ? [{ path: Include, ...(Alias && { as: Alias }) }] : [],
      ),
      ...(named('ImplicitUsings').length > 0 ? IMPLICIT_USINGS.map((path) => ({ path })) : []),
    ],
    isOpen: !elements || takesOutsideCode,
  };
}

function readManifest(text: string): Declared {
  const elements = elementsIn(text);
  if (!elements) throw new SyntaxError('The project file is not XML.');
  const named = (name: string): xml.XmlElement[] =>
    elements.filter((element) => element.name === name);
  const dependency = (name = '', constraint = '*'): Dependency => ({
    name,
    constraint,
    isDev: false,
  });
  const sdk = named('Project')[0]?.attributes.Sdk ?? '';
  const isProgram =
    /\.(Web|Worker)$/.test(sdk) || named('OutputType').some((type) => /exe/i.test(type.text));
  return {
    description: named('Description')[0]?.text.trim(),
    dependencies: [
      ...(sdk.endsWith('.Web') ? [dependency(sdk)] : []),
      ...named('PackageReference').map(({ attributes }) =>
        dependency(attributes.Include, attributes.Version),
      ),
      ...readProjectFile(text, '').references.map((path) => dependency(stemOf(path))),
    ].filter(({ name }) => name !== ''),
    commands: isProgram ? { build: 'dotnet build', start: 'dotnet run' } : {},
    bins: {},
    isPrivate:
      isProgram || named('IsPackable').some((packable) => packable.text.trim() === 'false'),
  };
}

export const msbuild: Ecosystem = {
  manifests: { '*.csproj': readManifest },
  packageFiles: [/\.csproj$/],
  installer: {
    files: /\.csproj$|^Directory\.\w+\.props$|^packages\.lock\.json$/,
    languages: ['C#'],
  },
  offersEveryFile: true,
};
