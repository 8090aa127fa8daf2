import type { ClassValue, Member } from '../constants/classes.ts';
import { Fields, fieldAt } from '../constants/value.ts';
import { javascript } from '../languages/javascript/definition.ts';
import type { FrameworkCode } from './framework.ts';
import type { ModelFact } from './shared/found.ts';
import { innermostType, keysOf, modelAt, snakeCase, targetOf } from './shared/models.ts';
import { argumentsOfNamed, lastName, named, option, spellingOf } from './shared/values.ts';

const RELATIONS = ['OneToOne', 'OneToMany', 'ManyToOne', 'ManyToMany'];

/** Also MikroORM, which has the same decorators. */
export const typeorm: FrameworkCode = {
  language: javascript,
  wiring: {
    signs: /@(Child|View)?Entity\(|\bnew EntitySchema\b/,
    calls: /EntitySchema/,
    watch: (application) => ({
      found: () => ({
        models: [
          ...application.classes.flatMap(entityOf),
          ...application.callsOf(/\bEntitySchema\(\)$/).map(({ at, args }) => {
            const name =
              spellingOf(option(args, 'name')) ?? targetOf(option(args, 'target', 'class')) ?? '';
            const relations = option(args, 'relations');
            return modelAt('TypeORM', at, {
              name,
              table: spellingOf(option(args, 'tableName')) ?? snakeCase(name),
              fields: keysOf(option(args, 'columns', 'properties')),
              relations: [...(relations instanceof Fields ? relations : [])].map(([, relation]) =>
                targetOf(fieldAt(relation, 'target')),
              ),
            });
          }),
        ],
      }),
    }),
  },
};

function entityOf(type: ClassValue): ModelFact[] {
  const own = argumentsOfNamed(type.decorators(), 'Entity', 'ChildEntity', 'ViewEntity');
  if (!own || option(own, 'abstract') === true) return [];
  const owner =
    type.lineage().find((each) => argumentsOfNamed(each.decorators(), 'Entity', 'ViewEntity')) ??
    type;
  const args = argumentsOfNamed(owner.decorators(), 'Entity', 'ViewEntity') ?? [];
  const isColumn = (member: Member): boolean =>
    member
      .decorators()
      .some((each) => /Column$|^(Property|PrimaryKey|ManyToOne)$/.test(lastName(each)));
  const members = type.allMembers().filter(({ isMethod }) => !isMethod);
  return [
    modelAt('TypeORM', type.source, {
      name: type.source.name,
      table:
        spellingOf(args[0] instanceof Fields ? option(args, 'name', 'tableName') : args[0]) ??
        snakeCase(owner.source.name),
      fields: members.filter(isColumn).map(({ name }) => name),
      relations: members.flatMap((member) =>
        named(member.decorators(), ...RELATIONS).map(
          ({ args: [target] }) => targetOf(target) ?? innermostType(member.type),
        ),
      ),
    }),
  ];
}
