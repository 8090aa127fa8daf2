// GORM's models, and the usual schedulers and queues of Go.

import { ClassValue } from '../constants/classes.ts';
import { boundValue, textsOf } from '../constants/value.ts';
import { go } from '../languages/go/definition.ts';
import type { FrameworkCode } from './framework.ts';
import type { Application } from './shared/application.ts';
import type { ModelFact } from './shared/found.ts';
import { jobOf } from './shared/jobs.ts';
import { innermostType, modelAt, pluralSnakeCase } from './shared/models.ts';
import { classIn, lastName, option, spellingOf } from './shared/values.ts';

export const goLibraries: FrameworkCode = {
  language: go,
  wiring: {
    signs:
      /gorm:"|\bgorm\.Model\b|\.AutoMigrate\(|robfig\/cron|\/gocron\b|hibiken\/asynq|\bcobra\.Command\{/,
    hint: /^\s+(\w+\.)?\w*(Base|Model)$|\) TableName\(\)/m,
    calls: /\.(Add(Func|Job|Command)|NewJob|Do)\(|\basynq\./,
    watch: (application) => ({
      // Go works the variables of a package out only when they are used.
      finish() {
        for (const path of application.program.wired)
          for (const [, name = ''] of application
            .textOf(path)
            .matchAll(/(\w+) += &cobra\.Command\{/g))
            boundValue(application.declared(name, path));
      },
      found: () => ({
        models: gormModels(application),
        jobs: [
          ...application
            .callsOf(/\/cron\b.*\.Add(Func|Job)\(\)$/)
            .map(({ at, args }) => jobOf('scheduled', at, undefined, args[1], args[0])),
          ...application
            .callsOf(/\/gocron\b.*\.(NewTask|Do)\(\)$/)
            .map(({ at, args }) => jobOf('scheduled', at, undefined, args[0])),
          ...application
            .callsOf(/\/asynq\..*\.Handle(Func)?\(\)$/)
            .map(({ at, args }) => jobOf('consumer', at, args[0], args[1])),
          ...application
            .callsOf(/\/asynq\.NewTask\(\)$/)
            .map(({ at, args }) => jobOf('producer', at, args[0])),
          ...application
            .callsOf(/\/cobra\.Command\(\)$/)
            .filter(({ args }) => option(args, 'Run', 'RunE'))
            .map(({ at, args }) =>
              jobOf(
                'command',
                at,
                spellingOf(option(args, 'Use'))?.split(' ')[0],
                option(args, 'Run', 'RunE'),
              ),
            ),
        ],
      }),
    }),
  },
};

function gormModels(application: Application): ModelFact[] {
  const migrated = application
    .callsOf(/\.AutoMigrate\(\)$/)
    .flatMap(({ args }) => args.flatMap((arg) => classIn(arg) ?? []));
  const isKeyed = (type: ClassValue): boolean =>
    type
      .bases()
      .some((base) =>
        base instanceof ClassValue ? isMixin(base) && isKeyed(base) : lastName(base) === 'Model',
      ) ||
    type.members.some((member) =>
      /gorm:"[^"]*(primary_?key|index)/i.test(textsOf(member.decorators()).join()),
    );
  // A struct that embeds a whole model is a view of it, and has no table.
  const isMixin = (type: ClassValue): boolean =>
    /Base|Model$|Common|Entity$|^U?U?ID$/.test(type.source.name) &&
    application.classes.some((other) => other !== type && other.bases().includes(type));
  const namesTable = ({ source }: ClassValue): boolean =>
    application.declared(`${source.name}.TableName`, source.path) !== undefined;
  const types = new Set([
    ...migrated,
    ...application.classes.filter((type) => (isKeyed(type) || namesTable(type)) && !isMixin(type)),
  ]);
  const names = new Set([...types].map(({ source }) => source.name));
  return [...types]
    .filter(({ source }) => source.name !== '')
    .map((type) => {
      const { name, path } = type.source;
      const method = application.declared(`${name}.TableName`, path);
      const written = method && spellingOf(application.call(boundValue(method), [], type.source));
      return modelAt('GORM', type.source, {
        name,
        table: written ?? pluralSnakeCase(name),
        fields: type.allMembers().map((member) => member.name),
        relations: type.members
          .filter((member) => !/\b(?!models?\.|entity\.)\w+\./.test(member.type ?? ''))
          .map((member) => innermostType(member.type))
          .filter((target) => names.has(target ?? '')),
      });
    });
}
