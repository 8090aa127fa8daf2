import { ClassValue } from '../constants/classes.ts';
import { isClosure, isWithin } from '../constants/closures.ts';
import { boundValue, type Unknown } from '../constants/value.ts';
import { csharp } from '../languages/csharp/definition.ts';
import type { FrameworkCode } from './framework.ts';
import type { Application } from './shared/application.ts';
import type { ModelFact } from './shared/found.ts';
import { innermostType, modelAt } from './shared/models.ts';
import { argumentsOfNamed, chainOf, named, option, spellingOf } from './shared/values.ts';

export const entityFramework: FrameworkCode = {
  language: csharp,
  wiring: {
    signs: /\b(DbSet|IEntityTypeConfiguration)<|\bOnModelCreating\b/,
    calls: /\.(ToTable\(|Entity<)/,
    watch: (application) => ({ found: () => ({ models: entitiesOf(application) }) }),
  },
};

function entitiesOf(application: Application): ModelFact[] {
  const sets = application.classes.flatMap(({ members, source }) =>
    members
      .filter(({ type }) => /^I?DbSet</.test(type ?? ''))
      .map(({ name, type, line }) => ({
        entity: innermostType(type) ?? '',
        table: name,
        path: source.path,
        line,
      })),
  );
  const configured = application.closures.flatMap(({ code, source }) =>
    (code.types ?? [])
      .filter((type) => type.startsWith('EntityTypeBuilder<'))
      .map((type) => ({ entity: innermostType(type) ?? '', table: undefined, ...source })),
  );
  const tables = new Map(
    application
      .callsOf(/\.ToTable\(\)$/)
      .map((call) => [entityOfCall(call, application), spellingOf(call.args[0])]),
  );
  const built = application.callsOf(/\.Entity\(\)$/).flatMap(({ args, at }) => {
    const entity = innermostType(spellingOf(option(args, '<>')));
    return entity && application.declared(entity, at.path)
      ? { entity, table: undefined, ...at }
      : [];
  });
  const byName = new Map([...built, ...configured, ...sets].map((item) => [item.entity, item]));
  return [...byName.values()].flatMap(({ entity, table, path, line }) => {
    const found = boundValue(application.declared(entity, path));
    const type = found instanceof ClassValue ? found : undefined;
    // A type parameter of a generic configuration.
    if (!type && /^T([A-Z]|$)/.test(entity)) return [];
    const properties = (type?.allMembers() ?? []).filter(
      (member) =>
        !member.isMethod &&
        !member.isPrivate &&
        named(member.decorators(), 'NotMapped').length === 0,
    );
    const attribute = spellingOf(argumentsOfNamed(type?.decorators() ?? [], 'Table')?.[0]);
    return modelAt('Entity Framework', type?.source ?? { path, line }, {
      name: entity,
      table: tables.get(entity) ?? attribute ?? table ?? entity,
      fields: properties.map(({ name }) => name),
      relations: properties
        .map((member) => innermostType(member.type))
        .filter((target) => byName.has(target ?? '')),
    });
  });
}

/**
 * From `Entity<T>()` in its chain or around it, or from the type of the builder that it is called
 * on.
 */
function entityOfCall(call: Unknown, application: Application): string | undefined {
  const around = application
    .callsOf(/\.Entity\(\)$/)
    .find(({ args }) => args.some((arg) => isClosure(arg) && isWithin(call.at, arg.source)));
  const [entity = around] = named(chainOf(call), 'Entity').filter(({ args }) => args.length > 0);
  const builder = application.closures.findLast(
    ({ source, code }) =>
      isWithin(call.at, source) && code.types?.[0]?.startsWith('EntityTypeBuilder<'),
  );
  return innermostType(entity ? spellingOf(option(entity.args, '<>')) : builder?.code.types?.[0]);
}
