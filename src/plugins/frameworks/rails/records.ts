import { ClassValue } from '../../constants/classes.ts';
import { boundValue } from '../../constants/value.ts';
import type { Application } from '../shared/application.ts';
import type { ModelFact } from '../shared/found.ts';
import { modelAt, pascalCase, pluralSnakeCase, singular } from '../shared/models.ts';
import { lastName, named, option, spellingOf } from '../shared/values.ts';

const ASSOCIATIONS = ['belongs_to', 'has_one', 'has_many', 'has_and_belongs_to_many'];

export function activeRecords(application: Application): ModelFact[] {
  return application.classes.filter(isRecord).map((type) => {
    const associations = named(
      type.lineage().flatMap((each) => each.decorators()),
      ...ASSOCIATIONS,
    );
    const relations = associations
      .filter(({ args }) => !option(args, 'polymorphic', 'through'))
      .map((call) => {
        const name = spellingOf(call.args[0]) ?? '';
        return (
          spellingOf(option(call.args, 'class_name'))?.replace(/^::/, '') ??
          pascalCase(lastName(call).includes('many') ? singular(name) : name)
        );
      });
    return modelAt('Active Record', type.source, {
      name: type.source.name,
      table: tableOf(type, application),
      relations,
    });
  });
}

/** Only the first base is a superclass. The others are included modules. */
function superclassOf(type: ClassValue): ReturnType<ClassValue['bases']>[number] {
  return type.code.isAbstract ? undefined : type.bases()[0];
}

function isAbstract(type: ClassValue): boolean {
  return (
    type.source.name === 'ApplicationRecord' ||
    type.members.some(({ name }) => name === 'abstract_class') ||
    named(type.decorators(), 'primary_abstract_class').length > 0
  );
}

function isRecord(type: ClassValue): boolean {
  const descends = type
    .lineage()
    .some(({ code }) =>
      code.bases.some(
        (base) => base.is === 'name' && /^(ActiveRecord::Base|ApplicationRecord)$/.test(base.name),
      ),
    );
  return descends && !isAbstract(type) && !/(^|\/)db\/|\/migrat/.test(type.source.path);
}

function tableOf(type: ClassValue, application: Application): string {
  const written = spellingOf(
    type.members.find(({ name, isMethod }) => name === 'table_name' && !isMethod)?.value(),
  );
  if (written) return written;
  // A subclass shares the table of its parent.
  const parent = superclassOf(type);
  if (parent instanceof ClassValue && parent !== type && isRecord(parent))
    return tableOf(parent, application);
  const [own = '', ...outer] = type.source.name.split('::').toReversed();
  const holder =
    outer.length > 0 &&
    boundValue(application.declared(outer.toReversed().join('::'), type.source.path));
  if (!(holder instanceof ClassValue)) return pluralSnakeCase(own);
  if (isRecord(holder)) return `${singular(tableOf(holder, application))}_${pluralSnakeCase(own)}`;
  const prefix = holder.member('table_name_prefix')?.value();
  return `${(prefix && spellingOf(application.call(prefix, [], type.source))) || ''}${pluralSnakeCase(own)}`;
}
