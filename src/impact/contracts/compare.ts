import type { Break } from '../../plugins/languages/breaks.ts';
import { ANY, type Composite, type Member, type Shape } from '../../plugins/languages/shapes.ts';
import { type Declaration, declaredBeside, expand } from './declarations.ts';
import { type Fit, presentShape, stillGives, stillTakes } from './fits.ts';
import { type AllMembers, allMembers, baseName, keyOf } from './inheritance.ts';
import type { Maker } from './makers.ts';
import { findRenames } from './renames.ts';
import { compareFunctions, harmsIn, type Safety } from './signature-harms.ts';
import { lostThroughUtilities } from './utility-types.ts';

/** A break with what is shown of it. */
export interface Difference extends Break {
  before?: string | undefined;
  after?: string | undefined;
  /** Of the member, where the new declaration has it itself. */
  line?: number | undefined;
  isInternal?: boolean | undefined;
  isNowAbstract?: boolean | undefined;
  renamedTo?: string | undefined;
}

const DEFAULT_CONSTRUCTOR: Shape = {
  kind: 'function',
  signatures: [{ parameters: [], result: ANY }],
};

const BUILT_IN_ERROR = /^((Type|Range|Syntax|Value|Runtime|Lookup|Key)?Error|Exception)$/;
const OF_EVERY_ERROR = ['name', 'message', 'stack', 'cause', 'toString', 'args'];

/** One difference for each member that may break a user, or one for the declaration as a whole. */
export function compareDeclarations(
  old: Declaration,
  now: Declaration,
  maker: Maker,
): Difference[] {
  const written = compareAsWritten(old, now, maker);
  if (!old.isType) return written;
  const lost = lostThroughUtilities(old.shape, now.shape)
    .filter(({ name }) => !written.some(({ member }) => member === name))
    .flatMap(({ name, shape, text, isInternal }) =>
      differenceOf({ gone: 'no' }, shape, undefined, {
        member: name,
        builtWith: [name],
        before: text,
        isInternal,
      }),
    );
  return [...written, ...lost];
}

function compareAsWritten(old: Declaration, now: Declaration, maker: Maker): Difference[] {
  const isAliasOfSame = old.shape.kind === 'named' && baseName(old.shape) === baseName(now.shape);
  if (isAliasOfSame && stillGives(old.shape, now.shape) === 'yes') return [];
  const was = expand(old.shape);
  const is = expand(now.shape);
  const isType = old.isType === true;
  if (was.kind === 'object' && is.kind === 'object') {
    // The members of a variable's type are that type's to report.
    if (isType || old.shape.kind === 'object')
      return compareObjects(was, is, isType ? maker : 'owner');
  }
  const isCalled = was.kind === 'function' && is.kind === 'function';
  let safety: Safety = { result: stillGives(old.shape, now.shape) };
  if (isType) safety = asOfType(compareValues(old, now, maker));
  else if (isCalled) safety = compareFunctions(was, is);
  return differenceOf(safety, was, is, { before: old.text, after: now.text });
}

function differenceOf(
  safety: Safety,
  old: Shape | undefined,
  now: Shape | undefined,
  shown: Partial<Difference>,
): Difference[] {
  const harms = harmsIn(safety);
  if (harms.length === 0) return [];
  return [
    {
      ...shown,
      harms,
      isCertain: Object.values(safety).includes('no'),
      oldSignatures: old?.kind === 'function' ? old.signatures : [],
      newSignatures: now?.kind === 'function' ? now.signatures : [],
    },
  ];
}

function doubted(fit: Fit): Fit {
  return fit === 'no' ? 'unsure' : fit;
}

/** Unions and records grow all the time. That is a break only where a reader is shown to mind. */
function asOfType(safety: Safety): Safety {
  return { ...safety, result: doubted(safety.result ?? 'yes') };
}

type Holder = Pick<Member, 'shape' | 'isOptional'>;

/** For what may be both written and read, such as a property. */
function compareValues(old: Holder, now: Holder, maker: Maker): Safety {
  // `a: A | undefined` may become `a?: A`, which is read in the same way.
  const was = presentShape({ ...old, isOptional: Boolean(old.isOptional || now.isOptional) });
  const mayLack = old.isOptional || old.shape.kind === 'any' || stillGives(was, old.shape) === 'no';
  const is = presentShape(now);
  const building = old.isOptional && !now.isOptional ? 'no' : stillTakes(was, is);
  const result = now.isOptional && !mayLack ? 'no' : stillGives(was, is);
  if (maker !== 'owner') return { building, result: doubted(result) };
  return { building: doubted(building), result };
}

function compareObjects(old: Composite, now: Composite, maker: Maker): Difference[] {
  // What both versions inherit from the same base is that base's to report, if it is exported.
  const concerned = (object: Composite, other: Composite): string[] => {
    const kept = other.bases.map(baseName);
    const bases = object.bases.filter((base) => !kept.includes(baseName(base)) || isLocal(base));
    return [...allMembers({ ...object, bases }).byKey.keys()];
  };
  const was = allMembers(old);
  const is = allMembers(now);
  const hasNewBase = now.bases.some((base) => !old.bases.map(baseName).includes(baseName(base)));
  const keys = new Set([...concerned(old, now), ...concerned(now, old)]);
  const required = old.members.filter(({ isOptional }) => !isOptional).map(({ name }) => name);
  const onlyIn = (own: AllMembers, other: AllMembers): Member[] =>
    [...keys].flatMap((key) => (other.byKey.has(key) ? [] : (own.byKey.get(key) ?? [])));
  const keptBefore = (member: Member): string | undefined => {
    const order = [...(was.byKey.has(keyOf(member)) ? was : is).byKey.keys()];
    return order
      .slice(0, order.indexOf(keyOf(member)))
      .findLast((key) => was.byKey.has(key) && is.byKey.has(key));
  };
  const renamed = findRenames(onlyIn(was, is), onlyIn(is, was), keptBefore);
  const successors = new Set(renamed.values());
  return [...keys].flatMap((key) => {
    const before = was.byKey.get(key) ?? implicitConstructor(is.byKey.get(key), was);
    const after = is.byKey.get(key) ?? implicitConstructor(before, is);
    const member = before ?? after;
    if (!member || successors.has(member)) return [];
    const successor = after ?? renamed.get(member);
    const isNowAbstract = after?.isAbstract && !before?.isAbstract;
    let safety: Safety;
    if (before && after) safety = compareMembers(before, after, now, maker);
    else if (before) safety = { gone: removalFit(before, is, now, hasNewBase) };
    else safety = { building: additionFit(member, now, maker, was) };
    const shown = {
      member: member.name,
      isConstructor: member.role === 'constructor',
      builtWith: before && (!before.isOptional || after?.isOptional) ? [member.name] : required,
      before: before?.text,
      after: after?.text,
      line: now.members.find((own) => successor && keyOf(own) === keyOf(successor))?.line,
      isInternal: isNowAbstract ? after.isInternal : member.isInternal,
      isNowAbstract,
      renamedTo: renamed.get(member)?.name,
    };
    // It has other users than a change of type, and so a row of its own.
    const assigning = before && after && becameReadonly(before, after) ? 'no' : 'yes';
    return [
      ...differenceOf(safety, before?.shape, after?.shape, shown),
      ...differenceOf({ assigning }, undefined, undefined, { ...shown, isNowAbstract: false }),
    ];
  });
}

/** Nobody assigns a method that a getter now stands for. */
function becameReadonly(old: Member, now: Member): boolean {
  const wasAssignable = !old.isReadonly && (old.role === 'property' || now.role === 'method');
  return wasAssignable && now.isReadonly === true;
}

function isLocal(base: Shape): boolean {
  const own = base.kind === 'named' ? declaredBeside(base) : undefined;
  return (
    own !== undefined && (!own.isExported || (own.isInternal === true && own.name.startsWith('_')))
  );
}

/** A base that cannot be seen into may still have the member. */
function removalFit(member: Member, left: AllMembers, now: Composite, hasNewBase: boolean): Fit {
  // Such a name is listed only while it is abstract, and may have got a body.
  if (member.isAbstract && member.name.startsWith('_')) return 'yes';
  // An attribute that only a later call set may as well be set by its users.
  if (member.isInternal && member.isAssignedOnly) return 'yes';
  if (!left.isOpen) return 'no';
  if (member.isOverride) return 'yes';
  const isError =
    !now.isOpen && now.bases.every((base) => BUILT_IN_ERROR.test(baseName(base) ?? ''));
  if (isError && now.bases.length > 0 && !OF_EVERY_ERROR.includes(member.name)) return 'no';
  // An interface seldom declares again what it inherits, as a class does.
  const isPlainType = now.form === 'type' && !now.isOpen && !left.isComputed;
  return isPlainType && !hasNewBase ? 'no' : 'unsure';
}

/** What a class without a constructor has in the place of the other version's. */
function implicitConstructor(other: Member | undefined, own: AllMembers): Member | undefined {
  if (other?.role !== 'constructor') return undefined;
  // That of a base outside the repository may take anything.
  return { ...other, shape: own.isOpen ? ANY : DEFAULT_CONSTRUCTOR, text: `${other.name}()` };
}

function additionFit(member: Member, now: Composite, maker: Maker, old: AllMembers): Fit {
  if (member.isAbstract) return 'no';
  if (now.form !== 'type' || member.isOptional) return 'yes';
  return maker !== 'owner' && !old.isOpen ? 'no' : 'unsure';
}

function compareMembers(old: Member, now: Member, owner: Composite, maker: Maker): Safety {
  const isType = owner.form === 'type';
  if (now.isAbstract && !old.isAbstract) return { building: 'no' };
  const was = old.role === 'property' && now.role === 'property' ? old.shape : expand(old.shape);
  const is = old.role === 'property' && now.role === 'property' ? now.shape : expand(now.shape);
  const isCallback = isType && maker !== 'owner' && (old.role === 'property' || old.isOptional);
  // Users implement it, and the owner calls it.
  const isImplemented = isType ? maker === 'only-users' : now.isAbstract && now.isProtected;
  if (was.kind !== 'function' || is.kind !== 'function' || isCallback) {
    if (isImplemented) return compareValues(old, now, 'users');
    const safety = compareValues(old, now, isType ? maker : 'owner');
    // A method that became a property, or the reverse, is used in another way.
    const isOtherKind = !isType && old.role === 'property' && now.role === 'method';
    if (isOtherKind && old.shape.kind === 'any') return { result: 'unsure' };
    return isType ? asOfType(safety) : { result: safety.result ?? 'yes' };
  }
  const safety = compareFunctions(was, is);
  if (now.isOptional && !old.isOptional) safety.result = isType ? 'unsure' : 'no';
  // Those who implement it are hurt by the opposite of what hurts callers.
  if (isImplemented) {
    const ofCallers = harmsIn(safety).map((harm) => [harm, 'unsure']);
    const { building } = compareValues(old, now, 'users');
    return { ...Object.fromEntries(ofCallers), building };
  }
  if (isType || now.isAbstract) {
    const { building = 'yes' } = compareValues(old, now, maker);
    safety.building = old.isOptional && !now.isOptional ? building : doubted(building);
  }
  return safety;
}
