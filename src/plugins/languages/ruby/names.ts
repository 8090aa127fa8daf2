import type { Node } from 'web-tree-sitter';
import type { DeclaredName, NameFacts, Reference } from '../name-facts.ts';
import { firstReferences, noNames, qualified } from '../names.ts';
import { field, lineOf } from '../tree-sitter/grammar.ts';
import { walk } from '../tree-sitter/walk.ts';
import { isRequest, modelsNamedBy } from './rails.ts';
import { argumentsOf } from './requires.ts';

const CONSTANT_PATH = /^(::)?\p{Lu}[\p{L}\w]*(::\p{Lu}[\p{L}\w]*)*$/u;
const ONLY_NESTS = ['class', 'module', 'comment', 'assignment'];
const ASSIGNMENTS = ['assignment', 'operator_assignment'];

/** The classes and modules around a place, innermost first. */
type Nesting = DeclaredName[];

function referenceAt(node: Node, name: string, nesting: Nesting): Reference {
  return { name, line: lineOf(node), scope: nesting.map((outer) => outer.name).join(' ') };
}

function fullName(written: string, [outer]: Nesting): string {
  return written.startsWith('::') ? written.slice(2) : qualified('::', outer?.name ?? '', written);
}

function isConstant(node: Node | undefined): node is Node {
  const mayBe = node?.type === 'constant' || node?.type === 'scope_resolution';
  return mayBe && CONSTANT_PATH.test(node.text);
}

function declaredBy(node: Node, nesting: Nesting): DeclaredName {
  const superclass = field(node, 'superclass')?.firstNamedChild ?? undefined;
  const body = field(node, 'body')?.namedChildren ?? [];
  const isHollow =
    !superclass && body.length > 0 && body.every(({ type }) => ONLY_NESTS.includes(type));
  return {
    name: fullName(field(node, 'name')?.text ?? '', nesting),
    line: lineOf(node),
    bases: isConstant(superclass) ? [referenceAt(superclass, superclass.text, nesting)] : [],
    ...(isHollow && { role: 'hollow' }),
  };
}

export function rubyNames(root: Node): NameFacts {
  const names = noNames();

  function noteCall(call: Node, nesting: Nesting): void {
    const method = field(call, 'method')?.text ?? '';
    for (const model of modelsNamedBy(call, method))
      names.uses.push(referenceAt(call, model, nesting));
    if (isRequest(call, method)) names.requestLine ??= lineOf(call);
    if (method !== 'include' && method !== 'prepend') return;
    for (const mixin of argumentsOf(call).filter(isConstant))
      nesting[0]?.bases?.push(referenceAt(mixin, mixin.text, nesting));
  }

  walk<Nesting>(root, [], (node, { type, role, parentType }, nesting) => {
    if (type === 'class' || type === 'module') {
      const declared = declaredBy(node, nesting);
      names.declares.push(declared);
      return [declared, ...nesting];
    }
    if (type === 'call' && !field(node, 'receiver')) noteCall(node, nesting);
    if (!isConstant(node)) return nesting;
    if (role === 'left' && ASSIGNMENTS.includes(parentType))
      names.declares.push({ name: fullName(node.text, nesting), line: lineOf(node) });
    else if (role !== 'name' && role !== 'method' && parentType !== 'superclass')
      names.uses.push(referenceAt(node, node.text, nesting));
    return undefined;
  });
  return { ...names, uses: firstReferences(names.uses) };
}
