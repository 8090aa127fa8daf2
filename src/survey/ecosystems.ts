import { parse as parseJson } from 'jsonc-parser';
import { parse as parseToml } from 'smol-toml';
import { recordOf, stringsIn, textOf } from '../base/collections.ts';

export interface Dependency {
  name: string;
  constraint: string;
  isDev: boolean;
}

/** What any manifest can say. */
export interface Declared {
  name?: string | undefined;
  description?: string | undefined;
  dependencies: Dependency[];
  /** Commands by their job, such as `test`. */
  commands: Record<string, string>;
  /** From a program's name to the file or module that it runs. */
  bins: Record<string, string>;
  isPrivate?: boolean;
}

/** `has` asks for a file in the manifest's folder or above it. */
type Ecosystem = { name: string; read(text: string, has: (file: string) => boolean): Declared };

const JOBS = ['build', 'test', 'lint', 'typecheck', 'dev', 'start'];

function at(data: unknown, ...keys: string[]): Record<string, unknown> {
  return recordOf(keys.reduce((inner, key) => recordOf(inner)[key], data));
}

function fromTable(table: unknown, isDev: boolean): Dependency[] {
  return Object.entries(recordOf(table)).map(([name, value]) => ({
    name,
    constraint: textOf(value) ?? textOf(recordOf(value).version) ?? '*',
    isDev,
  }));
}

function fromRequirements(lines: unknown, isDev: boolean): Dependency[] {
  return stringsIn(lines).flatMap((line) => {
    const [, name, constraint] =
      /^\s*([A-Za-z\d][\w.-]*)\s*(?:\[[^\]]*\])?\s*([<>=!~][^;#\\]*)?(?:[;#@\\]|$)/.exec(line) ?? [];
    return name
      ? [{ name: name.toLowerCase().replace(/[_.]/g, '-'), constraint: constraint?.trim() || '*', isDev }]
      : [];
  });
}

function strings(table: unknown): Record<string, string> {
  return Object.fromEntries(
    Object.entries(recordOf(table)).filter((entry): entry is [string, string] => typeof entry[1] === 'string'),
  );
}

function scripts(table: unknown, runner: string): Record<string, string> {
  const real = JOBS.filter(
    (job) => recordOf(table)[job] && !String(recordOf(table)[job]).includes('no test specified'),
  );
  return Object.fromEntries(real.map((job) => [job, `${runner} ${job}`]));
}

const about = ({ name, description }: Record<string, unknown>): Pick<Declared, 'name' | 'description'> => ({
  name: textOf(name),
  description: textOf(description),
});

/** By the name of the manifest. */
export const ECOSYSTEMS: Record<string, Ecosystem> = {
  'package.json': {
    name: 'npm',
    read(text, has) {
      const data = recordOf(parseJson(text));
      const manager = has('pnpm-lock.yaml')
        ? 'pnpm'
        : has('yarn.lock')
          ? 'yarn'
          : has('bun.lock') || has('bun.lockb')
            ? 'bun'
            : 'npm';
      return {
        ...about(data),
        dependencies: [
          ...['dependencies', 'peerDependencies', 'optionalDependencies'].flatMap((field) =>
            fromTable(data[field], false),
          ),
          ...fromTable(data.devDependencies, true),
        ],
        commands: scripts(data.scripts, `${manager} run`),
        bins: typeof data.bin === 'string' ? { [String(data.name).replace(/.*\//, '')]: data.bin } : strings(data.bin),
        isPrivate: data.private === true,
      };
    },
  },
  'pyproject.toml': {
    name: 'Python',
    read(text, has) {
      const data = parseToml(text);
      const [project, poetry] = [at(data, 'project'), at(data, 'tool', 'poetry')];
      const dependencies = [
        ...fromRequirements(project.dependencies, false),
        ...fromTable(poetry.dependencies, false).filter(({ name }) => name !== 'python'),
        ...fromRequirements(
          [at(data, 'dependency-groups'), at(project, 'optional-dependencies')].flatMap(Object.values).flat(),
          true,
        ),
        ...Object.values(at(poetry, 'group')).flatMap((group) => fromTable(recordOf(group).dependencies, true)),
      ];
      const runner = has('uv.lock') ? 'uv run ' : has('poetry.lock') ? 'poetry run ' : '';
      const uses = (tool: string): boolean =>
        tool in at(data, 'tool') || dependencies.some(({ name }) => name === tool);
      const tools = [
        ['test', 'pytest'],
        ['lint', 'ruff check'],
      ].filter(([, command = '']) => uses(command.split(' ')[0] ?? ''));
      return {
        ...about({ ...poetry, ...project }),
        dependencies,
        commands: Object.fromEntries(tools.map(([job, command]) => [job, runner + command])),
        bins: strings({ ...at(poetry, 'scripts'), ...at(project, 'scripts') }),
      };
    },
  },
  'requirements.txt': {
    name: 'Python',
    read: (text) => ({
      dependencies: fromRequirements(text.split(/\r?\n/), false),
      commands: {},
      bins: {},
      isPrivate: true,
    }),
  },
  'Cargo.toml': {
    name: 'Cargo',
    read(text) {
      const data = parseToml(text);
      return {
        ...about(at(data, 'package')),
        isPrivate: at(data, 'package').publish === false,
        dependencies: [...fromTable(data.dependencies, false), ...fromTable(data['dev-dependencies'], true)],
        commands: { build: 'cargo build', test: 'cargo test' },
        bins: strings(
          Object.fromEntries(
            [data.bin ?? []].flat().map((bin) => [recordOf(bin).name, recordOf(bin).path ?? 'src/main.rs']),
          ),
        ),
      };
    },
  },
  'go.mod': {
    name: 'Go',
    read: (text) => ({
      name: /^module\s+(\S+)/m.exec(text)?.[1],
      dependencies: [...text.matchAll(/^(?:require |\t)(\S+) (v\S+)\s*$/gm)].map(([, name = '', constraint = '']) => ({
        name,
        constraint,
        isDev: false,
      })),
      commands: { build: 'go build ./...', test: 'go test ./...' },
      bins: {},
    }),
  },
  'pom.xml': {
    name: 'Maven',
    read(text, has) {
      const tag = (source: string, name: string): string | undefined =>
        new RegExp(`<${name}>([^<]*)<`).exec(source)?.[1]?.trim();
      const own = text.replace(/<!--.*?-->|<(parent|build|profiles|dependencyManagement)>.*?<\/\1>/gs, '');
      const header = own.replace(/<dependencies>.*<\/dependencies>/s, '');
      const maven = has('mvnw') ? './mvnw' : 'mvn';
      return {
        name: tag(header, 'artifactId'),
        description: tag(header, 'description'),
        dependencies: (own.match(/<dependency>.*?<\/dependency>/gs) ?? []).map((block) => ({
          name: tag(block, 'artifactId') ?? '',
          constraint: tag(block, 'version') ?? '*',
          isDev: tag(block, 'scope') === 'test',
        })),
        commands: { build: `${maven} package`, test: `${maven} test` },
        bins: {},
        isPrivate: /spring-boot-maven-plugin|<packaging>war</.test(text),
      };
    },
  },
  'composer.json': {
    name: 'Composer',
    read(text) {
      const data = recordOf(parseJson(text));
      return {
        ...about(data),
        dependencies: [...fromTable(data.require, false), ...fromTable(data['require-dev'], true)].filter(({ name }) =>
          name.includes('/'),
        ),
        commands: scripts(data.scripts, 'composer run'),
        bins: Object.fromEntries(stringsIn(data.bin).map((path) => [path.replace(/.*\//, ''), path])),
        isPrivate: data.type === 'project',
      };
    },
  },
};

/** Frameworks and test runners, by the dependencies that mean them. */
export const FRAMEWORKS: Record<string, string> = {
  Angular: '@angular/core',
  Astro: 'astro',
  Electron: 'electron',
  Express: 'express',
  Fastify: 'fastify',
  Hono: 'hono',
  NestJS: '@nestjs/core',
  'Next.js': 'next',
  Nuxt: 'nuxt',
  Prisma: '@prisma/client',
  React: 'react',
  'React Native': 'react-native',
  Svelte: 'svelte',
  Vue: 'vue',
  Celery: 'celery',
  Django: 'django',
  FastAPI: 'fastapi',
  Flask: 'flask',
  SQLAlchemy: 'sqlalchemy',
  SQLModel: 'sqlmodel',
  Actix: 'actix-web',
  Axum: 'axum',
  Tokio: 'tokio',
  Echo: 'github.com/labstack/echo/v4',
  Gin: 'github.com/gin-gonic/gin',
  'Spring Boot': 'spring-boot-starter spring-boot-starter-web spring-boot-starter-webmvc spring-boot-starter-webflux',
  Laravel: 'laravel/framework',
  Symfony: 'symfony/framework-bundle',
};

export const TEST_RUNNERS: Record<string, string> = {
  Cypress: 'cypress',
  Jest: 'jest',
  JUnit: 'junit junit-jupiter junit-jupiter-api',
  Mocha: 'mocha',
  PHPUnit: 'phpunit/phpunit',
  Playwright: '@playwright/test',
  pytest: 'pytest',
  Vitest: 'vitest',
};
