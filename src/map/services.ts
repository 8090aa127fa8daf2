import { groupBy, sortedUnique } from '../base/collections.ts';
import type { Warning } from '../base/findings.ts';
import { folderOf, nameOf } from '../base/paths.ts';
import { redact } from '../base/redact.ts';
import { escapeRegExp } from '../base/text.ts';
import { loadHandWritten, readTexts } from '../code/texts.ts';
import { readDockerfile, readProcfile } from '../plugins/deployment/commands.ts';
import { readCompose } from '../plugins/deployment/compose.ts';
import { type Deployed, deployedAt } from '../plugins/deployment/deployed.ts';
import { readKubernetes } from '../plugins/deployment/kubernetes.ts';
import { isProduct } from '../plugins/file-roles.ts';
import { type Project, perProject } from '../project/project.ts';
import { assignmentsIn } from './env-files.ts';

export interface Service {
  name: string;
  kind: 'service' | 'database' | 'cache' | 'queue';
  /** The services that it needs or talks to. */
  uses: string[];
  /** The Dockerfile that it is built from, or else its image. Empty where neither is known. */
  source: string;
  isBuiltHere: boolean;
  /** For a database: the one program that uses it. */
  owner?: string;
  /** For a database: the programs that use it, where there are several. */
  sharedBy?: string[];
  /** For a job of the cluster. */
  schedule?: string;
  path: string;
  line: number;
}

const COMPOSE_FILE = /^(docker-)?compose([.-][\w.-]+)?\.ya?ml$/;
const FOR_DEVELOPMENT = /[.-](test|ci|e2e)\w*\./;
const PREPARES = /migrat|init|prestart/;
const DOCKERFILE = /^Dockerfile(\.(?!dockerignore)\w+)?$|\.Dockerfile$/;
const KINDS = {
  database:
    /\b(postgres\w*|postgis|pgvector|timescale\w*|mysql|mariadb|percona\w*|mongo(db)?|mssql|cockroach\w*|cassandra|scylla|clickhouse\w*|couchdb|neo4j|elasticsearch|opensearch|influxdb|dynamodb)\b(?![-_](express|exporter|admin|backup|ui|dashboards))/,
  cache: /\b(redis|valkey|memcached|keydb|dragonfly)\b(?![-_](commander|exporter))/,
  queue: /\b(rabbitmq|kafka|nats|activemq|redpanda|pulsar)\b(?![-_](ui|exporter))/,
};

export const loadServices = perProject(
  async (project): Promise<{ services: Service[]; warnings: Warning[] }> => {
    const warnings: Warning[] = [];
    const deployed = await findDeployed(project, warnings);
    const texts = await readTexts(
      project,
      deployed.flatMap(({ environmentFiles }) => environmentFiles),
    );
    const byName = [...groupBy(deployed, ({ name }) => name).values()];
    const services = byName.map((parts): Service => {
      const [{ name, path, line }] = parts;
      const dockerfile = parts
        .map((part) => part.dockerfile)
        .find((file) => project.snapshot.entries.has(file ?? ''));
      const image = parts.find((part) => part.image)?.image;
      const environment = parts.flatMap((part) => [
        ...part.environment,
        ...part.environmentFiles.flatMap((file) =>
          assignmentsIn(texts.get(file) ?? '').map(({ name: key, value }): [string, string] => [
            key,
            value,
          ]),
        ),
      ]);
      const kind =
        (['database', 'cache', 'queue'] as const).find((each) =>
          KINDS[each].test(dockerfile ? '' : (image ?? '')),
        ) ?? 'service';
      const addressed =
        kind === 'service'
          ? byName.filter((others) => namesHost(environment, others)).map(([other]) => other.name)
          : [];
      const uses = sortedUnique([...parts.flatMap(({ needs }) => needs), ...addressed]).filter(
        (other) => other !== name,
      );
      const schedule = parts.find((part) => part.schedule)?.schedule;
      const isBuilt = parts.some((part) => part.dockerfile);
      const source = dockerfile ?? (isBuilt ? '' : redact(image ?? ''));
      return {
        name,
        kind,
        uses,
        source,
        isBuiltHere: dockerfile !== undefined,
        ...(schedule && { schedule }),
        path,
        line,
      };
    });
    return {
      services: services.map((service) =>
        service.kind === 'database' ? withUsers(service, services) : service,
      ),
      warnings,
    };
  },
);

/** The files that say most come first, so that they are the ones that are cited. */
async function findDeployed(project: Project, warnings: Warning[]): Promise<Deployed[]> {
  const paths = (await loadHandWritten(project))
    .filter((path) => isProduct(path) && !/(^|\/)testing\//.test(path))
    .sort((a, b) => a.split('/').length - b.split('/').length || a.length - b.length);
  const read = (isWanted: (name: string) => boolean): Promise<Map<string, string>> =>
    readTexts(
      project,
      paths.filter((path) => isWanted(nameOf(path))),
    );
  const attempt = (path: string, work: () => Deployed[]): Deployed[] => {
    try {
      return work();
    } catch {
      warnings.push({ path, message: 'not valid, so what it declares is missing' });
      return [];
    }
  };
  const ofCompose = [
    ...(await read((name) => COMPOSE_FILE.test(name) && !FOR_DEVELOPMENT.test(name))),
  ].flatMap(([path, text]) => attempt(path, () => readCompose(path, text)));
  const manifests = [...(await read((name) => /\.ya?ml$/.test(name)))].filter(
    ([, text]) => /^apiVersion:/m.test(text) && /^kind:/m.test(text),
  );
  const ofCluster = attempt(manifests[0]?.[0] ?? '', () => readKubernetes(new Map(manifests)));
  const ofProcfiles = [...(await read((name) => name === 'Procfile'))].flatMap(([path, text]) =>
    readProcfile(text)
      .filter(({ name }) => name !== 'release')
      .map(({ name, line, command }) => ({
        ...deployedAt(name, path, line),
        image: /^(redis|valkey|memcached|postgres)\b/.exec(command)?.[0],
      })),
  );
  const all = [...ofCompose, ...ofCluster, ...ofProcfiles];
  const ofImages = [...(await read((name) => DOCKERFILE.test(name)))].flatMap(
    ([path, text]): Deployed[] => {
      const line = readDockerfile(text)?.line;
      const name =
        /^Dockerfile\.(\w+)|^(.+)\.Dockerfile$/.exec(nameOf(path))?.slice(1).find(Boolean) ??
        (nameOf(folderOf(path)) || 'app');
      // Beside services that are described in full, an image of another name is mostly a variant.
      const counts = all.length === 0 || all.some((other) => other.name === name);
      return line && counts ? [{ ...deployedAt(name, path, line), dockerfile: path }] : [];
    },
  );
  return [...all, ...ofImages];
}

/** A bare name counts only under a key that says it is a host. */
function namesHost(environment: readonly [string, string][], parts: readonly Deployed[]): boolean {
  const host = `(${parts
    .flatMap(({ name, aliases }) => [name, ...aliases])
    .map(escapeRegExp)
    .join('|')})`;
  const inAddress = new RegExp(
    `(//|@)${host}(?=[:/}]|\\.[\\w-]+\\.svc|$)|(^|[\\s,=-])${host}(\\.[\\w.-]+)?:\\d{2,5}\\b`,
  );
  const alone = new RegExp(`(^|:-)${host}\\}?$`);
  return environment.some(
    ([key, value]) =>
      inAddress.test(value) || (/HOST|SERVER|ADDR|ENDPOINT/i.test(key) && alone.test(value)),
  );
}

/**
 * Processes of one image are one program, and a ready-made tool that looks into a database is none.
 */
function withUsers(database: Service, services: readonly Service[]): Service {
  // What waits for the migrations needs the database too.
  const migrators = services.filter(
    ({ name, uses }) => PREPARES.test(name) && uses.includes(database.name),
  );
  const isUser = ({ uses }: Service): boolean =>
    [database, ...migrators].some(({ name }) => uses.includes(name));
  const all = services.filter(
    (service) =>
      isUser(service) &&
      !/adminer|pgadmin|phpmyadmin|express|exporter|backup|kibana/.test(service.source),
  );
  // Two files of Compose with other services are two ways to run one program.
  const isVariant = ({ path }: Service): boolean =>
    COMPOSE_FILE.test(nameOf(path)) && path !== all[0]?.path && !path.includes('override');
  const lasting = all.filter((service) => !isVariant(service) && !migrators.includes(service));
  const users = lasting.length > 0 ? lasting : all;
  const programs = [...groupBy(users, ({ source, name }) => source || name).values()].map(
    (processes) => (processes.find(({ name }) => !/worker|cron/.test(name)) ?? processes[0]).name,
  );
  const [owner, other] = programs;
  return { ...database, ...(other ? { sharedBy: programs } : owner && { owner }) };
}
