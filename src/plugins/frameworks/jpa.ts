import type { ClassValue } from '../constants/classes.ts';
import { java } from '../languages/java/definition.ts';
import type { FrameworkCode } from './framework.ts';
import type { ModelFact } from './shared/found.ts';
import { innermostType, modelAt, snakeCase } from './shared/models.ts';
import { argumentsOfNamed, lastName, named, option, spellingOf } from './shared/values.ts';

const RELATIONS = ['OneToOne', 'OneToMany', 'ManyToOne', 'ManyToMany', 'DBRef'];

export const jpa: FrameworkCode = {
  language: java,
  wiring: {
    signs: /^\s*@(Entity|Document|Table)\b/m,
    watch: ({ classes }) => ({ found: () => ({ models: classes.filter(isEntity).map(modelOf) }) }),
  },
};

function isEntity(type: ClassValue): boolean {
  return named(type.decorators(), 'Entity', 'Document', 'Table').length > 0;
}

function modelOf(type: ClassValue): ModelFact {
  const fields = type
    .allMembers()
    .filter((member) => !member.isMethod && !/^[A-Z]|^serialVersionUID$/.test(member.name));
  return modelAt('JPA', type.source, {
    name: type.source.name,
    table: tableOf(type),
    fields: fields
      .filter((member) => named(member.decorators(), 'Transient').length === 0)
      .map(({ name }) => name),
    relations: type
      .allMembers()
      .filter((member) => named(member.decorators(), ...RELATIONS).length > 0)
      .map((member) => innermostType(member.type)),
  });
}

/**
 * Without a name, as Spring Boot spells it. A hierarchy shares one table unless it says otherwise.
 */
function tableOf(type: ClassValue): string {
  const top = type.lineage().findLast(isEntity) ?? type;
  const strategy = lastName(
    option(argumentsOfNamed(top.decorators(), 'Inheritance') ?? [], 'strategy'),
  );
  const owner = strategy === 'JOINED' || strategy === 'TABLE_PER_CLASS' ? type : top;
  const args = argumentsOfNamed(owner.decorators(), 'Table', 'Document') ?? [];
  const written = spellingOf(
    option(args, 'name', 'value', 'collection') ?? args.find((arg) => typeof arg === 'string'),
  );
  const entity = spellingOf(option(argumentsOfNamed(owner.decorators(), 'Entity') ?? [], 'name'));
  return written?.replace(/[`"\\]/g, '') ?? snakeCase(entity ?? owner.source.name);
}
