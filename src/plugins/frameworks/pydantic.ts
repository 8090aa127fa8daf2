import type { ClassValue } from '../constants/classes.ts';
import { Instance } from '../constants/classes.ts';
import { blankOf } from '../constants/closures.ts';
import { Unknown, type Value } from '../constants/value.ts';
import { python } from '../languages/python/definition.ts';
import type { FrameworkCode } from './framework.ts';
import type { Found } from './shared/found.ts';
import { ancestryOf, option, spellingOf } from './shared/values.ts';

/** Each field of a class of settings is read from the environment. */
export const pydantic: FrameworkCode = {
  language: python,
  wiring: {
    signs: /\bBaseSettings\b/,
    watch: ({ classes }) => ({
      found: () => ({
        variables: classes
          .filter((type) => ancestryOf(type).includes('BaseSettings'))
          .flatMap(variablesOf),
      }),
    }),
  },
};

function variablesOf(type: ClassValue): Found['variables'] {
  const argsOf = (value: Value): Value[] => (value instanceof Unknown ? value.args : []);
  const config = type.member('model_config')?.value() ?? type.member('Config')?.value();
  const prefix = spellingOf(option([config, ...argsOf(config)], 'env_prefix')) ?? '';
  const delimiter = spellingOf(option([config, ...argsOf(config)], 'env_nested_delimiter'));
  return type.members
    .filter(
      ({ isMethod, name, type: written }) =>
        !isMethod &&
        written &&
        !name.startsWith('_') &&
        name !== 'model_config' &&
        !written.includes('ClassVar'),
    )
    .flatMap(({ name, line, value, type: written }) => {
      const inner = delimiter && blankOf(written, type.scope, type.source);
      if (inner instanceof Instance)
        return inner.type.members
          .filter((member) => !member.isMethod && member.type)
          .map((member) => ({
            name: `${prefix}${name}${delimiter}${member.name}`.toUpperCase(),
            path: inner.type.source.path,
            line: member.line,
          }));
      const alias = option(argsOf(value()), 'validation_alias', 'alias', 'env');
      return {
        name: (typeof alias === 'string' ? alias : prefix + name).toUpperCase(),
        path: type.source.path,
        line,
      };
    });
}
