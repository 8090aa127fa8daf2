import type { ClassValue } from '../constants/classes.ts';
import { isWithin } from '../constants/closures.ts';
import type { Value } from '../constants/value.ts';
import { Fields, Unknown } from '../constants/value.ts';
import { javascript } from '../languages/javascript/definition.ts';
import type { FrameworkCode } from './framework.ts';
import type { Application } from './shared/application.ts';
import type { ModelFact } from './shared/found.ts';
import { keysOf, modelAt, plural, snakeCase, targetOf } from './shared/models.ts';
import {
  argumentsOfNamed,
  chainOf,
  classIn,
  lastName,
  named,
  option,
  spellingOf,
} from './shared/values.ts';

const ASSOCIATIONS = ['hasOne', 'hasMany', 'belongsTo', 'belongsToMany'];

export const sequelize: FrameworkCode = {
  language: javascript,
  wiring: {
    signs: /['"](@sequelize\/core|sequelize(-typescript)?)['"]|\b[sS]equelize\.define\b/,
    hint: /\bDataTypes\b|\.(hasMany|belongsTo)\(/,
    calls: /\.(define|init|hasOne|belongsToMany)\(|\bSequelize\(/,
    watch: (application) => ({ found: () => ({ models: modelsOf(application) }) }),
  },
};

function modelsOf(application: Application): ModelFact[] {
  const [connection] = application.callsOf(/\b[sS]equelize\(\)$/);
  const usual = option(connection?.args ?? [], 'define');
  const tableOf = (name: string, options: Value): string => {
    const set = (key: string): Value => option([options, usual], key);
    const derived = set('freezeTableName') === true ? name : plural(name);
    return (
      spellingOf(set('tableName')) ??
      (set('underscored') === true && set('freezeTableName') !== true
        ? snakeCase(derived)
        : derived)
    );
  };
  const associations = application.callsOf(new RegExp(`\\.(${ASSOCIATIONS.join('|')})\\(\\)$`));
  const relationsOf = (name: string): (string | undefined)[] =>
    associations
      .filter((call) => ownerOf(call, application)?.toLowerCase() === name.toLowerCase())
      .map(({ args }) => modelNamed(args[0]));
  const isOfModel = ({ args: [attributes, options] }: Unknown): boolean =>
    attributes instanceof Fields && options instanceof Fields && options.has('sequelize');
  const typeOf = (call: Unknown): ClassValue | undefined =>
    classIn(call) ?? application.classes.findLast(({ source }) => isWithin(call.at, source));

  return [
    ...application
      .callsOf(/\.define\(\)$/)
      .filter(
        ({ args: [name, attributes] }) =>
          typeof name === 'string' &&
          (attributes instanceof Fields || attributes instanceof Unknown),
      )
      .map(({ at, args: [written, attributes, options] }) => {
        const name = String(written);
        return modelAt('Sequelize', at, {
          name,
          table: tableOf(name, options),
          fields: keysOf(attributes),
          relations: relationsOf(name),
        });
      }),
    ...application
      .callsOf(/\.init\(\)$/)
      .filter(isOfModel)
      .flatMap((call) => {
        const [attributes, options] = call.args;
        const type = typeOf(call);
        if (!type) return [];
        const { name, lastLine } = type.source;
        const table = tableOf(spellingOf(option([options], 'modelName')) ?? name, options);
        const place = {
          ...type.source,
          lastLine: Math.max(lastLine, call.at.path === type.source.path ? call.at.line : 0),
        };
        return modelAt('Sequelize', place, {
          name,
          table,
          fields: keysOf(attributes),
          relations: relationsOf(name),
        });
      }),
    ...application.classes.flatMap((type) => {
      const [options] = named(type.decorators(), 'Table').map(
        ({ args }) => args[0] ?? new Fields(),
      );
      if (!options) return [];
      const members = type.allMembers();
      return modelAt('Sequelize', type.source, {
        name: type.source.name,
        table: tableOf(spellingOf(option([options], 'modelName')) ?? type.source.name, options),
        fields: members
          .filter((member) => argumentsOfNamed(member.decorators(), 'Column', 'Attribute'))
          .map(({ name }) => name),
        relations: members.flatMap((member) =>
          named(member.decorators(), 'HasOne', 'HasMany', 'BelongsTo', 'BelongsToMany').map(
            ({ args }) => targetOf(args[0]),
          ),
        ),
      });
    }),
  ];
}

function modelNamed(value: Value): string | undefined {
  return lastName(value) === 'define' ? spellingOf(chainOf(value)[0]?.args[0]) : targetOf(value);
}

/** The model on which an association is called. */
function ownerOf(call: Unknown, application: Application): string | undefined {
  const receiver = chainOf(call)[1]?.of;
  const around = application.classes.findLast(({ source }) => isWithin(call.at, source));
  return (
    classIn(receiver)?.source.name ??
    (lastName(receiver) === 'this' ? around?.source.name : modelNamed(receiver))
  );
}
