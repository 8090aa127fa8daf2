import { ClassValue } from '../../constants/classes.ts';
import { isClosure, isWithin } from '../../constants/closures.ts';
import type { Unknown } from '../../constants/value.ts';
import { php } from '../../languages/php/definition.ts';
import type { FrameworkCode } from '../framework.ts';
import type { Application } from '../shared/application.ts';
import type { JobFact, ModelFact } from '../shared/found.ts';
import { jobOf, jobOfClass } from '../shared/jobs.ts';
import { modelAt, pluralSnakeCase, snakeCase, targetOf } from '../shared/models.ts';
import { ancestryOf, chainOf, classIn, lastName, spellingOf } from '../shared/values.ts';
import { ROUTE_FILE, watchRoutes } from './routes.ts';

const RELATION =
  /\.(has(One|Many)(Through)?|belongsTo(Many)?|morph(One|Many|ToMany|edByMany))\(\)$/;
const SCHEDULES = /^Schedule(\(\))?\.(command|job|call|exec)\(\)/;
const FREQUENCY = /^(cron|every|hourly|daily|weekly|monthly|quarterly|yearly|twice)/;

export const laravel: FrameworkCode = {
  language: php,
  wiring: {
    signs:
      /\bRoute::\w|->withRouting\(|Illuminate\\(Database\\Eloquent\\Model|Console\\|Contracts\\Queue\\ShouldQueue|Foundation\\Auth\\User)/,
    hint: /\$(fillable|guarded|table|casts|signature)\b ?=|->(hasMany|belongsTo)\(|\b(dispatch\(new |loadRoutesFrom\()|::dispatch\w*\(/,
    places: /(^|\/)(Models|Jobs|routes)\//,
    includes: ROUTE_FILE,
    calls: /->(has(One|Many)|belongsTo|morph)|\$schedule\b|\$router->|\brequire\b/,
    watch: (application) => ({
      ...watchRoutes(application),
      found: () => ({ models: eloquentModels(application), jobs: jobsOf(application) }),
    }),
  },
};

function eloquentModels(application: Application): ModelFact[] {
  const relations = application.callsOf(RELATION);
  // The framework's `User` is mostly imported as `Authenticatable`, which is also a contract's
  // name.
  const baseOf = (type: ClassValue): string => {
    const [first] = type.bases();
    return first instanceof ClassValue && first !== type ? baseOf(first) : lastName(first);
  };
  return application.classes
    .filter(
      (type) =>
        !type.code.isAbstract &&
        /^(Model|User|Pivot|MorphPivot|Eloquent)$/.test(baseOf(type)) &&
        type.source.name !== '',
    )
    .filter(
      (type) =>
        !/^(Base\w*|\w*Base|Model)$/.test(type.source.name) ||
        !application.classes.some((other) => other.bases().includes(type)),
    )
    .map((type) => {
      const { name } = type.source;
      const usual = baseOf(type).endsWith('Pivot') ? snakeCase(name) : pluralSnakeCase(name);
      return modelAt('Eloquent', type.source, {
        name,
        table: spellingOf(type.member('table')?.value()) ?? usual,
        relations: relations
          .filter(({ at }) => type.lineage().some(({ source }) => isWithin(at, source)))
          .map(({ args }) => targetOf(args[0])?.replace(/.*\\/, '')),
      });
    });
}

function jobsOf(application: Application): JobFact[] {
  const concrete = application.classes.filter((type) => !type.code.isAbstract);
  const queued = concrete.filter((type) =>
    ancestryOf(type).some((name) => name.startsWith('ShouldQueue')),
  );
  const firstWord = (text: string | undefined): string | undefined => text?.trim().split(/\s/)[0];
  const signatureOf = (type: ClassValue): string | undefined =>
    firstWord(spellingOf((type.member('signature') ?? type.member('name'))?.value()));
  const schedules = application.callsOf(SCHEDULES);
  const scheduled = (call: Unknown): JobFact => {
    const frequency = schedules.find(
      (later) => FREQUENCY.test(lastName(later)) && chainOf(later).includes(call),
    );
    const [job] = call.args;
    const type = classIn(job);
    const name = type ? (signatureOf(type) ?? type.source.name) : isClosure(job) ? undefined : job;
    return jobOf(
      'scheduled',
      call.at,
      name,
      job,
      frequency && (lastName(frequency) === 'cron' ? frequency.args[0] : lastName(frequency)),
    );
  };
  return [
    ...queued.map((type) => jobOfClass('worker', type)),
    ...concrete
      .filter((type) => ancestryOf(type).includes('Command'))
      .map((type) => jobOfClass('command', type, signatureOf(type))),
    ...application
      .callsOf(/^Artisan\.command\(\)$/)
      .map(({ at, args }) => jobOf('command', at, firstWord(spellingOf(args[0])), args[1])),
    ...schedules.filter(({ origin }) => /^Schedule(\(\))?\.\w+\(\)$/.test(origin)).map(scheduled),
    ...application
      .callsOf(/^dispatch\(\)$|\.dispatch(If|Unless|Sync|AfterResponse)?\(\)$/)
      .flatMap((call) => {
        const job = call.origin === 'dispatch()' ? classIn(call.args[0]) : classIn(call);
        return job && queued.includes(job) ? jobOf('producer', call.at, job.source.name) : [];
      }),
  ];
}
