import type { DeclaredShape, Shape } from '../../plugins/languages/shapes.ts';

/**
 * The names of the types whose values these declarations hand out: as a result, as a variable, or
 * by implementing them. Whoever changes such a type also mends the code that makes it, so the
 * changed files are enough to look at.
 */
export function typesMadeBy(
  declarations: readonly (DeclaredShape & { name: string })[],
): Set<string> {
  const made = new Set<string>();
  const taken = new Set<string>();
  const visit = (shape: Shape, into: Set<string>): void => {
    if (shape.kind === 'named') into.add(shape.name);
    for (const part of partsOf(shape)) visit(part, into);
    for (const { parameters } of shape.kind === 'function' ? shape.signatures : [])
      for (const parameter of parameters) visit(parameter.shape, into === made ? taken : made);
  };
  const types = new Map<string, Shape>();
  for (const { name, shape, isType } of declarations) {
    if (isType) types.set(name, shape);
    else visit(shape, made);
  }
  // A set visits what is added while it is read, so the parts of parts are found too.
  for (const name of made) {
    const shape = types.get(name);
    if (shape) visit(shape, made);
  }
  return made;
}

function partsOf(shape: Shape): Shape[] {
  switch (shape.kind) {
    case 'named':
    case 'built-in':
      return shape.args;
    case 'union':
      return shape.options;
    case 'function':
      return shape.signatures.map(({ result }) => result);
    case 'object':
      return [
        ...shape.bases,
        ...(shape.implemented ?? []),
        ...shape.members.map((member) => member.shape),
      ];
    default:
      return [];
  }
}
