import type { ClassValue, Member } from '../constants/classes.ts';
import { Instance } from '../constants/classes.ts';
import { Unknown, type Value } from '../constants/value.ts';
import { java } from '../languages/java/definition.ts';
import type { FrameworkCode } from './framework.ts';
import type { Application } from './shared/application.ts';
import { type JobFact, type RouteFact, UNKNOWN_PART } from './shared/found.ts';
import { joinKeepingSlash } from './shared/http.ts';
import { jobOf, jobOfClass } from './shared/jobs.ts';
import { propertyFinder, SPRING_SETTINGS } from './shared/spring-properties.ts';
import {
  ancestryOf,
  argument,
  codeOf,
  lastName,
  methodsIn,
  named,
  option,
  spellingsOf,
} from './shared/values.ts';

const MAPPINGS = ['Request', 'Get', 'Post', 'Put', 'Patch', 'Delete'].map(
  (verb) => `${verb}Mapping`,
);
const OPERATIONS = ['Query', 'Mutation', 'Subscription'].map((verb) => `${verb}Mapping`);
const GUARDS = ['PreAuthorize', 'Secured', 'RolesAllowed'];
const LISTENERS = ['KafkaListener', 'RabbitListener', 'JmsListener', 'SqsListener'];

export const spring: FrameworkCode = {
  language: java,
  wiring: {
    signs:
      /@((Rest)?Controller|Scheduled|(Kafka|Rabbit|Jms|Sqs)Listener)\b|\b(Kafka|Rabbit|Jms|Amqp)Template\b|\b(CommandLine|Application)Runner\b|\b(QuartzJobBean|org\.quartz\.Job)\b/,
    settings: SPRING_SETTINGS,
    calls: /\.(send|convertAndSend)\(/,
    watch: (application) => ({
      found: () => ({
        routes: application.classes.flatMap((type) => routesOf(type, application)),
        jobs: jobsOf(application),
      }),
    }),
  },
  startsByText: [{ kind: 'server', pattern: /^@SpringBootApplication\b/m }],
};

/** Fills in `${name:default}` from the application's properties. */
function textsOf(value: Value, path: string, application: Application): string[] {
  const propertyOf = propertyFinder(application, path);
  return spellingsOf(value).map((text) =>
    text.replace(
      /\$\{([^:}]+)(?::([^}]*))?\}/g,
      (_, name: string, fallback?: string) => propertyOf(name) ?? fallback ?? UNKNOWN_PART,
    ),
  );
}

/** An annotation of the application's own may stand for a mapping. */
function mappingsOf({ decorators, owner, line }: Member): Unknown[] {
  const composed = decorators()
    .filter((each) => each instanceof Instance)
    .flatMap(({ type, baseArguments }) =>
      named(type.decorators(), ...MAPPINGS).map(({ origin, args }) => {
        const path = argument(baseArguments, 0, 'value', 'path');
        return new Unknown({ path: owner.source.path, line }, origin, [path, ...args]);
      }),
    );
  return [...named(decorators(), ...MAPPINGS), ...composed];
}

function routesOf(type: ClassValue, application: Application): RouteFact[] {
  if (type.code.isAbstract || named(type.decorators(), 'RestController', 'Controller').length === 0)
    return [];
  const { path } = type.source;
  const lineage = type.lineage();
  const ofClass = lineage.flatMap((each) => each.decorators());
  const pathsOf = (mapping: Unknown | undefined): string[] => {
    const paths = textsOf(argument(mapping?.args ?? [], 0, 'value', 'path'), path, application);
    return paths.length > 0 ? paths : [''];
  };
  const context = [
    'server.servlet.context-path',
    'spring.webflux.base-path',
    'spring.mvc.servlet.path',
  ].map((name) => textsOf(propertyFinder(application, path)(name), path, application)[0] ?? '');
  const [outer] = named(ofClass, 'RequestMapping');
  const methods = lineage.flatMap(({ members }) => members.filter(({ isMethod }) => isMethod));
  const hasMapping = (member: Member): boolean => mappingsOf(member).length > 0;

  return methods.flatMap((member): RouteFact[] => {
    // The mapping may stand on an interface, and the code in the class.
    const nearer = methods.filter(
      (other) =>
        other.name === member.name && lineage.indexOf(other.owner) < lineage.indexOf(member.owner),
    );
    if (nearer.some(hasMapping)) return [];
    const handler = codeOf((nearer[0] ?? member).value());
    const all = [...ofClass, ...[member, ...nearer].flatMap((each) => each.decorators())];
    const middleware = named(all, ...GUARDS).map((guard) => ({
      name: `${lastName(guard)}(${spellingsOf(guard.args[0])})`,
    }));
    const operations = named(member.decorators(), ...OPERATIONS).map((mapping): RouteFact => {
      const method = lastName(mapping).replace('Mapping', '').toUpperCase();
      const route = spellingsOf(argument(mapping.args, 0, 'value', 'name'))[0] ?? member.name;
      return { method, route, ...mapping.at, handler, middleware, protocol: 'graphql' };
    });
    const routes = mappingsOf(member).flatMap((mapping) => {
      const verbs = methodsIn(lastName(mapping).replace('Mapping', '')) ??
        methodsIn(option([...mapping.args, ...(outer?.args ?? [])], 'method')) ?? ['ALL'];
      const full = pathsOf(outer).flatMap((prefix) =>
        pathsOf(mapping).map((own) => joinKeepingSlash(...context, prefix, own)),
      );
      return verbs.flatMap((method) =>
        full.map((route) => ({ method, route, ...mapping.at, handler, middleware })),
      );
    });
    return [...operations, ...routes];
  });
}

function jobsOf(application: Application): JobFact[] {
  const namesIn = (value: Value, { at }: Unknown): string[] => textsOf(value, at.path, application);
  const ofMembers = application.classes
    .flatMap(({ members }) => members)
    .flatMap((member) => [
      ...named(member.decorators(), 'Scheduled').map((call) => {
        const when = option(
          call.args,
          'cron',
          'fixedRate',
          'fixedDelay',
          'fixedRateString',
          'fixedDelayString',
        );
        return jobOf('scheduled', call.at, undefined, member.value(), namesIn(when, call)[0]);
      }),
      ...named(member.decorators(), ...LISTENERS).flatMap((call) => {
        const names = namesIn(
          argument(call.args, 0, 'topics', 'queues', 'destination', 'value'),
          call,
        );
        return (names.length > 0 ? names : [undefined]).map((name) =>
          jobOf('consumer', call.at, name, member.value()),
        );
      }),
    ]);
  return [
    ...ofMembers,
    ...application.classes
      .filter((type) =>
        ancestryOf(type).some((name) => /^(CommandLine|Application)Runner$/.test(name)),
      )
      .map((type) => jobOfClass('command', type)),
    ...application.classes
      .filter((type) => ancestryOf(type).some((name) => /^(QuartzJobBean|Job)$/.test(name)))
      .map((type) => jobOfClass('scheduled', type)),
    ...application
      .callsOf(/(Kafka|Rabbit|Jms|Amqp)Template\(\)\.(send|convertAndSend)\(\)$/)
      .map((call) => jobOf('producer', call.at, namesIn(call.args[0], call)[0])),
  ];
}
