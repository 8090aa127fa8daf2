import { ClassValue } from '../../constants/classes.ts';
import { isClosure } from '../../constants/closures.ts';
import type { Callable } from '../../constants/value.ts';
import { namedIn, positionalIn } from '../../constants/value.ts';
import { ruby } from '../../languages/ruby/definition.ts';
import type { FrameworkCode, Watcher } from '../framework.ts';
import type { Application } from '../shared/application.ts';
import type { JobFact } from '../shared/found.ts';
import { jobOf, jobOfClass } from '../shared/jobs.ts';
import { chainOf, spellingOf } from '../shared/values.ts';
import { activeRecords } from './records.ts';
import { watchRoutes } from './routes.ts';

const JOB_BASE = /^(ApplicationJob|ActiveJob::Base|Sidekiq::(Worker|Job|IterableJob))$/;
const ENQUEUES = /\.perform_(later|async|in|at|bulk)\(\)$/;

export const rails: FrameworkCode = {
  language: ruby,
  wiring: {
    signs:
      /\.routes\.(draw|prepend|append)\b|< (::)?(ApplicationRecord|ActiveRecord::Base|ApplicationJob)\b|\bSidekiq::(Worker|Job)\b/,
    hint: /\.perform_(later|async|in|at|bulk)\b/,
    places:
      /(^|\/)(app\/(models|jobs|workers|sidekiq|controllers\/concerns)\/|config\/schedule\.rb$)/,
    includes: /(^|\/)config\/routes\//,
    settings: /(^|\/)config\/application\.rb$/,
    watch,
  },
};

function watch(application: Application): Watcher {
  const { routes, functions } = watchRoutes(application);
  const scheduled: JobFact[] = [];
  /** As the gem Whenever writes it. */
  const every: Callable = (args, at) => {
    const before = application.callsOf(/^(rake|runner|command)\(\)$/).length;
    application.call(args.findLast(isClosure), [], at);
    const when = typeof args[0] === 'string' ? args[0] : namedIn(args)?.get('at');
    for (const call of application.callsOf(/^(rake|runner|command)\(\)$/).slice(before))
      scheduled.push(
        jobOf('scheduled', call.at, spellingOf(positionalIn(call.args)[0]), undefined, when),
      );
    return undefined;
  };
  return {
    functions: [...functions, [/^every$/, every]],
    found: () => ({
      routes,
      models: activeRecords(application),
      jobs: [
        ...scheduled,
        ...application.classes.filter(isJob).map((type) => jobOfClass('worker', type)),
        ...application.callsOf(ENQUEUES).flatMap((call) => {
          const job = chainOf(call).at(-1)?.of;
          return job instanceof ClassValue ? jobOf('producer', call.at, job.source.name) : [];
        }),
      ],
    }),
  };
}

function isJob(type: ClassValue): boolean {
  const descends = type
    .lineage()
    .some(({ code }) => code.bases.some((base) => base.is === 'name' && JOB_BASE.test(base.name)));
  return descends && !type.code.isAbstract && type.source.name !== 'ApplicationJob';
}
