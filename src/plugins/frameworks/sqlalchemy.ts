// SQLAlchemy with Flask-SQLAlchemy and SQLModel, and Tortoise and Peewee, which have a `Meta`.

import { ClassValue, type Member } from '../constants/classes.ts';
import { positionalIn, Unknown, type Value } from '../constants/value.ts';
import { python } from '../languages/python/definition.ts';
import type { FrameworkCode } from './framework.ts';
import type { Application } from './shared/application.ts';
import type { ModelFact } from './shared/found.ts';
import { innermostType, modelAt, snakeCase, targetOf } from './shared/models.ts';
import { ancestryOf, lastName, named, option, spellingOf } from './shared/values.ts';

const MAPPED_BASE =
  /\b(declarative_base\(\)|DeclarativeBase\w*|SQLAlchemy\(\)\.Model|db\.Model|generate_base\(\))$|^(tortoise|peewee)\b.*\bModel$/;
const RELATIONS = [
  'relationship',
  'Relationship',
  'ForeignKeyField',
  'ManyToManyField',
  'OneToOneField',
];

/** The bases of FastAPI Users bring their own tables. */
const TABLES_OF_BASES = { User: 'user', OAuthAccount: 'oauth_account', AccessToken: 'accesstoken' };

const tableOfBase = (type: ClassValue): string | undefined =>
  Object.entries(TABLES_OF_BASES).find(([kind]) =>
    ancestryOf(type).some((base) => base.startsWith(`SQLAlchemyBase${kind}Table`)),
  )?.[1];

export const sqlalchemy: FrameworkCode = {
  language: python,
  wiring: {
    signs:
      /__tablename__|\bSQLAlchemyBase\w+Table|\b(mapped_column|Column)\(|\btable=True\b|\bdb\.Model\b|^from (tortoise|peewee)\b/m,
    watch: (application) => ({ found: () => ({ models: modelsOf(application) }) }),
  },
};

const ownValue = (type: ClassValue, key: string): Value =>
  type.members.find(({ name }) => name === key)?.value();

function modelsOf(application: Application): ModelFact[] {
  const isMigration = (path: string): boolean => /(^|\/)(migrations?|alembic)\//.test(path);
  const types = application.classes.filter(
    (type) => (isMapped(type) || tableOfBase(type)) && !isMigration(type.source.path),
  );
  const ofClasses = types.map((type) => {
    const members = type
      .allMembers()
      .filter(({ isMethod, name }) => !isMethod && !/^(__|\(|Meta$|Config$)/.test(name));
    const relationOf = (member: Member): Unknown | undefined =>
      named([member.value()], ...RELATIONS)[0];
    const isColumn = (member: Member): boolean =>
      member.type !== undefined ||
      /^(Column|mapped_column|\w*Field)$/.test(lastName(member.value()));
    return modelAt('SQLAlchemy', type.source, {
      name: type.source.name,
      table:
        spellingOf(ownValue(type, '__tablename__')) ??
        tableOfBase(type) ??
        tableOf(type, application),
      fields: members
        .filter((member) => isColumn(member) && !/^[rR]elationship$/.test(lastName(member.value())))
        .map(({ name }) => name),
      relations: members.flatMap((member) => {
        const relation = relationOf(member);
        return relation
          ? [targetOf(positionalIn(relation.args)[0]) ?? innermostType(member.type)]
          : foreignTablesIn([member.value()]);
      }),
    });
  });
  const tables = application
    .callsOf(/^(sqlalchemy|flask_sqlalchemy|db)\b.*\.Table\(\)$/)
    .filter(
      ({ at, args }) =>
        !isMigration(at.path) && typeof args[0] === 'string' && named(args, 'Column').length > 0,
    )
    .map(({ at, args }) => {
      const columns = named(args, 'Column');
      const table = String(args[0]);
      return modelAt('SQLAlchemy', at, {
        name: table,
        table,
        fields: columns.flatMap((column) => spellingOf(column.args[0]) ?? []),
        relations: foreignTablesIn(columns),
      });
    });
  return [
    ...ofClasses,
    ...tables.filter(({ table }) => !ofClasses.some((model) => model.table === table)),
  ];
}

function foreignTablesIn(columns: Value[]): (string | undefined)[] {
  return columns.flatMap((column) => {
    const args = column instanceof Unknown ? column.args : [];
    const targets = [
      option(args, 'foreign_key'),
      ...named(args, 'ForeignKey').map((key) => key.args[0]),
    ];
    return targets.map((target) =>
      typeof target === 'string' ? target.split('.').at(-2) : undefined,
    );
  });
}

function isMapped(type: ClassValue): boolean {
  const meta = ownValue(type, 'Meta');
  if (
    ownValue(type, '__abstract__') === true ||
    (meta instanceof ClassValue && ownValue(meta, 'abstract') === true)
  )
    return false;
  if (ownValue(type, '(table)') === true) return true;
  const bases = type.foreignBases().map(({ origin }) => origin);
  const hasName = type.members.some(
    ({ name, isMethod }) => !isMethod && (name === '__tablename__' || name === '__table__'),
  );
  if (hasName) return !bases.some((origin) => origin.endsWith('SQLModel'));
  // The class that extends `DeclarativeBase` is the base of the models, and none itself.
  const isBase = type.bases().some((base) => lastName(base).startsWith('DeclarativeBase'));
  const hasColumns = type
    .allMembers()
    .some(
      (member) =>
        !member.isMethod && /^(Column|mapped_column|\w+Field)$/.test(lastName(member.value())),
    );
  return !isBase && hasColumns && bases.some((origin) => MAPPED_BASE.test(origin));
}

function tableOf(type: ClassValue, application: Application): string {
  const { name } = type.source;
  const meta = ownValue(type, 'Meta');
  const member = type.member('__tablename__');
  const table = ownValue(type, '__table__');
  const written = member?.isMethod
    ? application.call(member.value(), [], type.source)
    : (member?.value() ??
      (table instanceof Unknown ? table.args[0] : undefined) ??
      (meta instanceof ClassValue
        ? (ownValue(meta, 'table') ?? ownValue(meta, 'table_name'))
        : undefined));
  const isFlask = type.foreignBases().some(({ origin }) => /SQLAlchemy|db\.Model/.test(origin));
  return typeof written === 'string'
    ? written
    : isFlask || member
      ? snakeCase(name)
      : name.toLowerCase();
}
