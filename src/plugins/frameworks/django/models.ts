import { folderOf, nameOf } from '../../../base/paths.ts';
import { ClassValue, Instance } from '../../constants/classes.ts';
import { Unknown, type Value } from '../../constants/value.ts';
import type { Application } from '../shared/application.ts';
import type { ModelFact } from '../shared/found.ts';
import { modelAt, targetOf } from '../shared/models.ts';
import { ancestryOf, argument, lastName, spellingOf } from '../shared/values.ts';

const RELATION = /^(\w*ForeignKey|OneToOneField|\w*ManyToManyField)$/;
const FIELD = /Field$|ForeignKey$/;

export function djangoModels(application: Application): ModelFact[] {
  return application.classes
    .filter((type) => isModel(type) && metaOf(type, 'abstract') !== true)
    .map((type) => {
      // A parent with a table keeps its own columns.
      const stored = new Set(
        type
          .lineage()
          .slice(1)
          .filter((base) => isModel(base) && metaOf(base, 'abstract') !== true)
          .flatMap((base) => base.lineage()),
      );
      const columns = type
        .allMembers()
        .filter(({ owner }) => !stored.has(owner))
        .flatMap((member) => {
          const value = member.isMethod ? undefined : member.value();
          const kinds =
            value instanceof Instance
              ? [value.type.source.name, ...ancestryOf(value.type)]
              : [lastName(value)];
          const args =
            value instanceof Instance
              ? value.baseArguments
              : value instanceof Unknown
                ? value.args
                : [];
          return kinds.some((kind) => FIELD.test(kind) && !kind.startsWith('Generic'))
            ? { name: member.name, kinds, args }
            : [];
        });
      const { name } = type.source;
      const relations = columns
        .filter(({ kinds }) => kinds.some((kind) => RELATION.test(kind)))
        .map(({ args }) =>
          targetOf(argument(args, 0, 'to'))
            ?.replace(/^self$/, name)
            .replace('AUTH_USER_MODEL', 'User'),
        );
      return modelAt('Django', type.source, {
        name,
        table: tableOf(type, application),
        fields: columns.map((column) => column.name),
        relations,
      });
    });
}

/** A base from another package, such as a tree's node, is told by where the class lies. */
function isModel(type: ClassValue): boolean {
  const bases = type.foreignBases().map(({ origin }) => origin);
  if (type.source.path.includes('/migrations/')) return false;
  if (
    bases.some((origin) =>
      /^django\..*\b(Model|AbstractUser|AbstractBaseUser|models\.(User|Group))$|^models\.Model$/.test(
        origin,
      ),
    )
  )
    return true;
  const isOfOtherKind =
    /^(django\.(?!.*Model$)|rest_framework|pydantic|sqlalchemy|sqlmodel|django_filters)/;
  if (bases.length === 0 || bases.some((origin) => isOfOtherKind.test(origin))) return false;
  if (!/(^|\/)models(\.py$|\/)/.test(type.source.path)) return false;
  return type
    .allMembers()
    .some(
      ({ isMethod, value }) =>
        !isMethod && /^django\.db\.models\..*(Field|ForeignKey)\(\)$/.test(originOf(value())),
    );
}

function originOf(value: Value): string {
  return value instanceof Unknown ? value.origin : '';
}

/** `abstract` and `db_table` are not inherited. */
function metaOf(type: ClassValue, key: string): Value {
  const meta = type.members.find(({ name }) => name === 'Meta')?.value();
  return meta instanceof ClassValue
    ? meta.members.find(({ name }) => name === key)?.value()
    : undefined;
}

function tableOf(type: ClassValue, application: Application): string {
  const parent =
    metaOf(type, 'proxy') === true &&
    type
      .lineage()
      .slice(1)
      .find((base) => metaOf(base, 'abstract') !== true && isModel(base));
  if (parent) return tableOf(parent, application);
  const { path, name } = type.source;
  const folder = /^(.*?)\/?\bmodels(\/|\.py$)/.exec(path)?.[1] ?? folderOf(path);
  const config = application.classes.find(
    (each) => each.source.path === `${folder}/apps.py` && each.member('label'),
  );
  const label =
    spellingOf(metaOf(type, 'app_label') ?? config?.member('label')?.value()) ?? nameOf(folder);
  return spellingOf(metaOf(type, 'db_table')) ?? `${label}_${name.toLowerCase()}`;
}
