// Celery, and the other schedulers, queues and command groups of Python.

import { type Closure, isClosure } from '../constants/closures.ts';
import { Fields, fieldAt, itemsOf, Unknown, type Value } from '../constants/value.ts';
import { python } from '../languages/python/definition.ts';
import type { FrameworkCode } from './framework.ts';
import type { Application } from './shared/application.ts';
import type { JobFact, JobKind } from './shared/found.ts';
import { jobOf } from './shared/jobs.ts';
import { argument, chainOf, lastName, option, spellingOf } from './shared/values.ts';

const DECORATORS: [origin: RegExp, kind: JobKind][] = [
  [
    /periodic_task\b|\.scheduled_job\b|\brepeat_every\b|^flask_apscheduler\b.*\.task\b/,
    'scheduled',
  ],
  [
    /^(celery|huey|dramatiq|django_rq|rq|django\.tasks|django_tasks|procrastinate|taskiq|background_task)\b.*\b(shared_task|(db_)?task|actor|job|background)(\(\))?$/,
    'worker',
  ],
  [/^(\(parameter\)|\w*)(\.\w+)*\.task(\(\))?$/, 'worker'],
  [/(^|\.)cli\.(group\(\)\.)?command\(\)$|\bAppGroup\(\)\.command\(\)$/, 'command'],
];
const SCHEDULES = ['CELERY_BEAT_SCHEDULE', 'CELERYBEAT_SCHEDULE', 'beat_schedule'];

export const pythonQueues: FrameworkCode = {
  language: python,
  wiring: {
    signs:
      /^[ \t]*(from|import) (celery|huey|dramatiq|rq|django_rq|django[._]tasks|apscheduler|flask_apscheduler|pika|kafka|confluent_kafka|procrastinate|taskiq|background_task)\b|\.cli\.command\(|CELERY_?BEAT_SCHEDULE|@repeat_every/m,
    hint: /@[\w.]*(task|actor|job)\b|\.(delay|apply_async|enqueue|send_task|add_job)\(|beat_schedule/,
    calls: /\.(send|produce|subscribe|kiq|defer|basic_\w+|add_periodic_task|update)\(|Consumer\(/,
    watch: (application) => ({ found: () => ({ jobs: jobsOf(application) }) }),
  },
  starts: { hint: /Celery\(/, calls: [{ kind: 'worker', callee: 'Celery', anywhere: true }] },
};

function decoratedAs(closure: Closure): { kind: JobKind; call: Unknown } | undefined {
  return closure.decorators().flatMap((call) => {
    const kind =
      call instanceof Unknown && DECORATORS.find(([origin]) => origin.test(call.origin))?.[1];
    return kind ? { kind, call } : [];
  })[0];
}

/** As it is written, such as `crontab(hour=3)`. */
function scheduleOf(value: Value): string | undefined {
  if (value instanceof Fields)
    return [...value]
      .filter(([key]) => !/^(id|name|func|args|kwargs)$/.test(key))
      .map(([key, part]) => `${key}=${spellingOf(part)}`)
      .join(', ');
  return value instanceof Unknown && value.origin
    ? `${lastName(value)}(${value.args.map(scheduleOf).join(', ')})`
    : spellingOf(value);
}

function jobsOf(application: Application): JobFact[] {
  const nameOf = (task: Value): Value => {
    const call = isClosure(task) ? decoratedAs(task)?.call : undefined;
    return isClosure(task) ? (option(call?.args ?? [], 'name') ?? task.source.name) : task;
  };
  const defined = application.closures.flatMap((closure) => {
    const { kind, call } = decoratedAs(closure) ?? {};
    if (!kind || !call) return [];
    const name =
      kind === 'command'
        ? (argument(call.args, 0, 'name') ?? closure.source.name?.replaceAll('_', '-'))
        : nameOf(closure);
    return jobOf(
      kind,
      call.at,
      name,
      closure,
      kind === 'scheduled' ? call.args.map(scheduleOf).join(', ') : undefined,
    );
  });
  const calls = (
    origin: RegExp,
    kind: JobKind,
    read: (call: Unknown) => [name: Value, handler?: Value, schedule?: Value],
  ): JobFact[] => application.callsOf(origin).map((call) => jobOf(kind, call.at, ...read(call)));
  const sent = application
    .callsOf(/\.(delay|apply_async|delay_on_commit|enqueue|send|kiq|defer)\(\)$/)
    .flatMap((call) => {
      const owner = chainOf(call).at(-1)?.of;
      const task = lastName(call) === 'enqueue' && !isClosure(owner) ? call.args[0] : owner;
      return isClosure(task) && (task !== owner || decoratedAs(task))
        ? jobOf('producer', call.at, nameOf(task))
        : [];
    });
  return [
    ...defined,
    ...sent,
    ...beatSchedules(application),
    ...calls(/\.send_task\(\)$/, 'producer', ({ args }) => [args[0]]),
    ...calls(/\.add_periodic_task\(\)$/, 'scheduled', ({ args }) => [
      nameOf(chainOf(args[1]).at(-1)?.of),
      undefined,
      scheduleOf(args[0]),
    ]),
    ...calls(/apscheduler\b.*\.add_job\(\)$/, 'scheduled', ({ args }) => [
      option(args, 'id'),
      argument(args, 0, 'func'),
      args.slice(1).map(scheduleOf).join(', '),
    ]),
    ...calls(/^pika\..*\.basic_consume\(\)$/, 'consumer', ({ args }) => [
      argument(args, 0, 'queue'),
      argument(args, 1, 'on_message_callback'),
    ]),
    ...calls(/^pika\..*\.basic_publish\(\)$/, 'producer', ({ args }) => [
      argument(args, 1, 'routing_key'),
    ]),
    ...calls(
      /^kafka\.KafkaConsumer\(\)$|kafka\..*Consumer\(\)\.subscribe\(\)$/,
      'consumer',
      ({ args }) => [argument(args, 0, 'topics')],
    ),
    ...calls(/kafka\..*Producer\(\)\.(send|produce)\(\)$/, 'producer', ({ args }) => [
      argument(args, 0, 'topic'),
    ]),
  ];
}

/** In Django's settings, or assigned to the configuration of Celery's application. */
function beatSchedules(application: Application): JobFact[] {
  const inSettings = [...application.program.wired].flatMap((path) =>
    SCHEDULES.filter((name) => application.textOf(path).includes(name)).map((name) => ({
      path,
      table: fieldAt(application.exportsOf(path), name),
    })),
  );
  const assigned = application
    .callsOf(/\.conf\.(update|beat_schedule=)\(\)$/)
    .map(({ at, origin, args }) => ({
      path: at.path,
      table: origin.includes('=') ? args[0] : option(args, ...SCHEDULES),
    }));
  return [...inSettings, ...assigned].flatMap(({ path, table }) =>
    itemsOf(table)
      .flatMap((fields) => [...(fields instanceof Fields ? fields : [])])
      .flatMap(([name, entry]) => {
        const line =
          application
            .textOf(path)
            .split('\n')
            .findIndex((text) => text.includes(`"${name}"`) || text.includes(`'${name}'`)) + 1;
        return line > 0
          ? jobOf(
              'scheduled',
              { path, line },
              fieldAt(entry, 'task') ?? name,
              undefined,
              scheduleOf(fieldAt(entry, 'schedule')),
            )
          : [];
      }),
  );
}
