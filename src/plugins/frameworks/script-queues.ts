// The schedulers and queues of JavaScript.

import type { Unknown, Value } from '../constants/value.ts';
import { javascript } from '../languages/javascript/definition.ts';
import type { FrameworkCode } from './framework.ts';
import type { Application } from './shared/application.ts';
import type { JobFact, JobKind } from './shared/found.ts';
import { jobOf } from './shared/jobs.ts';
import { importOf, isOptions } from './shared/script-routers.ts';
import { chainOf, isCode, option, spellingsOf } from './shared/values.ts';

const PACKAGES =
  'bullmq|bull|bee-queue|node-cron|cron|croner|node-schedule|agenda|@hokify/agenda|pg-boss|amqplib[\\w/]*|kafkajs';

type Reading = (call: Unknown) => { name?: Value; handler?: Value; schedule?: Value };

const handlerIn = ({ args }: Unknown): Value =>
  args.findLast((arg) => !isOptions(arg) && isCode(arg));
const byFirstArgument: Reading = (call) => ({ name: call.args[0], handler: handlerIn(call) });
/** The queue was named when it was made. */
const byQueue: Reading = (call) => ({
  name: chainOf(call).findLast(({ args }) => args.length > 0)?.args[0],
  handler: handlerIn(call),
});
const bySchedule: Reading = (call) => ({
  name: call.name ?? option(call.args, 'name'),
  schedule:
    option(call.args, 'cronTime') ??
    call.args.findLast((arg) => typeof arg === 'string') ??
    call.args[0],
  handler: option(call.args, 'onTick') ?? handlerIn(call),
});
const byTopic: Reading = ({ args }) => ({ name: option(args, 'topic', 'topics') });

const CALLS: [origin: RegExp, kind: JobKind, read: Reading][] = [
  [/^bullmq\.Worker\(\)$/, 'consumer', byFirstArgument],
  [/^(bull|bee-queue)\(\)\.process\(\)$/, 'consumer', byQueue],
  [/^(bullmq\.Queue|bull|bee-queue)\(\)\.(add|addBulk|createJob)\(\)$/, 'producer', byQueue],
  [
    /^bullmq\.Queue\(\)\.upsertJobScheduler\(\)$/,
    'scheduled',
    ({ args }) => ({ name: args[0], schedule: option(args, 'pattern', 'every') }),
  ],
  [
    /^(node-cron\.schedule|cron\.CronJob(\.from)?|croner(\.Cron)?|node-schedule\.scheduleJob)\(\)$/,
    'scheduled',
    bySchedule,
  ],
  [/agenda\b.*\.define\(\)$/, 'worker', byFirstArgument],
  [/agenda\b.*\.every\(\)$/, 'scheduled', ({ args }) => ({ name: args[1], schedule: args[0] })],
  [
    /agenda\b.*\.now\(\)$|^pg-boss\b.*\.send\(\)$|^amqplib.*\.(sendToQueue|publish)\(\)$/,
    'producer',
    ({ args }) => ({ name: args[0] || args[1] }),
  ],
  [/^pg-boss\b.*\.work\(\)$|^amqplib.*\.consume\(\)$/, 'consumer', byFirstArgument],
  [
    /^pg-boss\b.*\.schedule\(\)$/,
    'scheduled',
    ({ args }) => ({ name: args[0], schedule: args[1] }),
  ],
  [/^kafkajs\..*\.subscribe\(\)$/, 'consumer', byTopic],
  [/^kafkajs\..*\.send\(\)$/, 'producer', byTopic],
];

export const scriptQueues: FrameworkCode = {
  language: javascript,
  wiring: {
    signs: importOf(PACKAGES),
    hint: /[qQ]ueue\w*\.(add|addBulk|process)\(|\b(agenda|boss)\.\w+\(|\.(sendToQueue|consume)\(|\b(producer|consumer)\.(send|subscribe)\(/,
    calls:
      /\b(Worker|Queue|Bull|Cron\w*|[sS]chedule\w*)\b|\.(add|process|publish|send|subscribe|work|define|every)\(/,
    watch: (application) => ({ found: () => ({ jobs: jobsOf(application) }) }),
  },
};

function jobsOf(application: Application): JobFact[] {
  return CALLS.flatMap(([origin, kind, read]) =>
    application.callsOf(origin).flatMap((call) => {
      const { name, handler, schedule } = read(call);
      const names = Array.isArray(name) ? spellingsOf(name) : [name];
      return names.map((each) => jobOf(kind, call.at, each, handler, schedule));
    }),
  );
}
