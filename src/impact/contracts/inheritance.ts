import type { Composite, Member, Parameter, Shape } from '../../plugins/languages/shapes.ts';
import { expand } from './declarations.ts';

export interface AllMembers {
  byKey: Map<string, Member>;
  /** Set where there may be more, as in a base that is not in the repository. */
  isOpen: boolean;
  /** Set where a base is a type that only a type checker could work out. */
  isComputed: boolean;
}

/** Deeper chains of bases are loops. */
const MOST_GENERATIONS = 8;

export function keyOf({ name, isStatic }: Member): string {
  return isStatic ? `static ${name}` : name;
}

/** Its own members, and those that it inherits. */
export function allMembers(object: Composite, generation = 0): AllMembers {
  const byKey = new Map(object.members.map((member) => [keyOf(member), member]));
  let isOpen = object.isOpen === true;
  let isComputed = false;
  for (const base of object.bases.map(expand)) {
    if (base.kind !== 'object' || generation === MOST_GENERATIONS) {
      isOpen = true;
      isComputed ||= base.kind === 'opaque';
      continue;
    }
    const inherited = allMembers(base, generation + 1);
    isOpen ||= inherited.isOpen;
    isComputed ||= inherited.isComputed;
    for (const [key, member] of inherited.byKey) {
      const own = byKey.get(key);
      if (!own) byKey.set(key, member);
      else if (own.addsToInherited && member.addsToInherited) byKey.set(key, joined(member, own));
    }
  }
  return { byKey, isOpen, isComputed };
}

function joined(inherited: Member, own: Member): Member {
  if (inherited.shape.kind !== 'function' || own.shape.kind !== 'function') return own;
  const earlier = inherited.shape.signatures.flatMap(({ parameters }) => parameters);
  const signatures = own.shape.signatures.map((signature) => {
    // A field that is declared again keeps its place.
    const byName = new Map<string, Parameter>();
    for (const parameter of [...earlier, ...signature.parameters])
      byName.set(parameter.name, parameter);
    return { ...signature, parameters: [...byName.values()] };
  });
  // Its own text lacks the inherited fields, among which a change may lie.
  const fields = (signatures[0]?.parameters ?? []).map(({ name, isOptional }) =>
    isOptional ? `${name}=…` : name,
  );
  const text = `${own.text.split('(')[0]}(${fields.join(', ')})`;
  return { ...own, text, shape: { kind: 'function', signatures } };
}

export function baseName(base: Shape): string | undefined {
  if (base.kind === 'opaque') return base.text;
  return base.kind === 'named' || base.kind === 'built-in' ? base.name : undefined;
}

export function inheritsFrom(shape: Shape, name: string, generation = 0): boolean {
  const object = expand(shape);
  if (object.kind !== 'object' || generation === MOST_GENERATIONS) return false;
  return [...object.bases, ...(object.implemented ?? [])].some(
    (base) => baseName(base) === name || inheritsFrom(base, name, generation + 1),
  );
}
