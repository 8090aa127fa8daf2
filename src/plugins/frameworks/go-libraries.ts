// GORM's models, and the usual schedulers and queues of Go.

import type { ClassValue } from '../constants/classes.ts';
import { boundValue, textsOf } from '../constants/value.ts';
import { go } from '../languages/go/definition.ts';
import type { FrameworkCode } from './framework.ts';
import type { Application } from './shared/application.ts';
import type { ModelFact } from './shared/found.ts';
import { jobOf } from './shared/jobs.ts';
import { innermostType, modelAt, pluralSnakeCase } from './shared/models.ts';
import { classIn, option, spellingOf } from './shared/values.ts';

export const goLibraries: FrameworkCode = {
  language: go,
  wiring: {
    signs: /gorm:"|\bgorm\.Model\b|\.AutoMigrate\(|robfig\/cron|hibiken\/asynq|\bcobra\.Command\{/,
    calls: /\.Add(Func|Job)\(|\basynq\./,
    watch: (application) => ({
      found: () => ({
        models: gormModels(application),
        jobs: [
          ...application
            .callsOf(/\/cron\b.*\.Add(Func|Job)\(\)$/)
            .map(({ at, args }) => jobOf('scheduled', at, undefined, args[1], args[0])),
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
    type.foreignBases().some(({ origin }) => origin.endsWith('gorm.Model')) ||
    type
      .allMembers()
      .some((member) => /gorm:"[^"]*primary_?key/i.test(textsOf(member.decorators()).join()));
  const isEmbedded = (type: ClassValue): boolean =>
    application.classes.some((other) => other.bases().includes(type));
  const types = new Set([
    ...migrated,
    ...application.classes.filter((type) => isKeyed(type) && !isEmbedded(type)),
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
          .map((member) => innermostType(member.type))
          .filter((target) => names.has(target ?? '')),
      });
    });
}
