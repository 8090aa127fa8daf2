import type { Value } from '../constants/value.ts';
import { Fields, itemsOf, Unknown } from '../constants/value.ts';
import { javascript } from '../languages/javascript/definition.ts';
import type { FrameworkCode } from './framework.ts';
import type { Application } from './shared/application.ts';
import type { ModelFact } from './shared/found.ts';
import { keysOf, modelAt, plural, targetOf } from './shared/models.ts';
import { argumentsOfNamed, lastName, named, option, spellingOf } from './shared/values.ts';

const DEEPEST_FIELD = 6;

export const mongoose: FrameworkCode = {
  language: javascript,
  wiring: {
    signs: /['"](@nestjs\/)?mongoose['"][\s\S]*(\bmodel[<(]|SchemaFactory)/,
    hint: /\.model(<.*>)?\(|\bforFeature(Async)?\(/,
    calls: /\bmodel[<(]/,
    watch: (application) => ({ found: () => ({ models: modelsOf(application) }) }),
  },
};

const collectionOf = (name: string): string => plural(name.toLowerCase());

function modelsOf(application: Application): ModelFact[] {
  // With a name alone, `model` only looks one up.
  const made = application
    .callsOf(/\.model\(\)$/)
    .filter(
      ({ origin, args }) =>
        args.length > 1 && (/mongoose/.test(origin) || lastName(args[1]) === 'Schema'),
    );
  const registered = application
    .callsOf(/MongooseModule\.forFeature\(\)$/)
    .flatMap(({ args }) => itemsOf(args[0]))
    .map((entry) => option([entry], 'schema'));
  const registeredClasses = named(registered, 'createForClass').map(({ args }) => args[0]);
  return [
    ...made.map(({ at, args: [written, schema, collection] }) => {
      const name = spellingOf(written) ?? '';
      const [fields, options] = schema instanceof Unknown ? schema.args : [schema];
      return modelAt('Mongoose', at, {
        name,
        table:
          spellingOf(
            typeof collection === 'string' ? collection : option([options], 'collection'),
          ) ?? collectionOf(name),
        fields: keysOf(fields),
        relations: referencesIn(fields, 0),
      });
    }),
    ...application.classes.flatMap((type) => {
      const args = argumentsOfNamed(type.decorators(), 'Schema');
      // A schema that no module registers is a part of another.
      if (!args || (registeredClasses.length > 0 && !registeredClasses.includes(type))) return [];
      const properties = type
        .allMembers()
        .filter((member) => argumentsOfNamed(member.decorators(), 'Prop'));
      return modelAt('Mongoose', type.source, {
        name: type.source.name,
        table: spellingOf(option(args, 'collection')) ?? collectionOf(type.source.name),
        fields: properties.map(({ name }) => name),
        relations: properties.flatMap((member) =>
          referencesIn(argumentsOfNamed(member.decorators(), 'Prop'), 0),
        ),
      });
    }),
  ];
}

function referencesIn(value: Value, depth: number): (string | undefined)[] {
  return itemsOf(value).flatMap((item) => {
    if (depth > DEEPEST_FIELD) return [];
    if (Array.isArray(item)) return referencesIn(item, depth + 1);
    if (!(item instanceof Fields) || item.constructor !== Fields) return [];
    return [...item].flatMap(([key, part]) =>
      key === 'ref' ? [targetOf(part)] : referencesIn(part, depth + 1),
    );
  });
}
