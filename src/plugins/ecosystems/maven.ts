import type * as xml from '@rgrove/parse-xml';
import { loadOnNeed } from '../../base/load.ts';
import type { Declared, Ecosystem } from './ecosystem.ts';

type Element = xml.XmlElement | null | undefined;

function childrenOf(parent: Element): xml.XmlElement[] {
  return parent?.children.filter((child) => 'children' in child) ?? [];
}

function childNamed(parent: Element, name: string): Element {
  return childrenOf(parent).find((child) => child.name === name);
}

function textAt(parent: Element, name: string): string | undefined {
  return childNamed(parent, name)?.text.trim();
}

function readPom(text: string, has: (file: string) => boolean): Declared {
  // Maven knows the entities of HTML too.
  const { root } = loadOnNeed<typeof xml>('@rgrove/parse-xml').parseXml(text.trimStart(), {
    ignoreUndefinedEntities: true,
  });
  const command = has('mvnw') ? './mvnw' : 'mvn';
  return {
    name: textAt(root, 'artifactId'),
    description: textAt(root, 'description'),
    dependencies: childrenOf(childNamed(root, 'dependencies')).map((dependency) => ({
      name: textAt(dependency, 'artifactId') ?? '',
      constraint: textAt(dependency, 'version') ?? '*',
      isDev: textAt(dependency, 'scope') === 'test',
    })),
    commands: { build: `${command} package`, test: `${command} test` },
    bins: {},
    // The plugin may stand in the build, in a profile or among the managed ones.
    isPrivate:
      textAt(root, 'packaging') === 'war' ||
      root?.text.includes('spring-boot-maven-plugin') === true,
  };
}

export const maven: Ecosystem = {
  manifests: { 'pom.xml': readPom },
  packageFiles: ['pom.xml'],
  installer: {
    files: /^pom\.xml$/,
    languages: ['Java'],
  },
  offersEveryFile: true,
};
