import type { Node } from 'web-tree-sitter';
import { EFFECTS } from '../symbols.ts';
import { field } from '../tree-sitter/grammar.ts';

/** A piece of a module's top level, and the declarations that it belongs to. */
export interface Part {
  node: Node;
  owners: string[];
}

/** Statements whose blocks are still the top level. */
const TRANSPARENT = new Set([
  'module',
  'block',
  'if_statement',
  'elif_clause',
  'else_clause',
  'try_statement',
  'except_clause',
  'finally_clause',
]);

export function definitionIn(node: Node): Node {
  return node.type === 'decorated_definition' ? (field(node, 'definition') ?? node) : node;
}

export function isDocstring(node: Node): boolean {
  return (
    node.type === 'expression_statement' &&
    node.namedChildCount === 1 &&
    node.firstNamedChild?.type === 'string'
  );
}

/** The plain names that the left side of an assignment or a loop binds. */
export function boundNames(target: Node | undefined): string[] {
  if (target?.type === 'identifier') return [target.text];
  return target && /pattern|^(tuple|list)$/.test(target.type)
    ? target.namedChildren.flatMap(boundNames)
    : [];
}

/** The name at the start of `a.b[c](d)`. */
export function rootName(expression: Node | undefined): string | undefined {
  if (!expression || expression.type === 'identifier') return expression?.text;
  return rootName(
    field(expression, 'object') ??
      field(expression, 'function') ??
      (expression.type === 'subscript' ? field(expression, 'value') : undefined),
  );
}

/** The left side of a statement that assigns. */
function targetOf(statement: Node): Node | undefined {
  if (statement.type === 'type_alias_statement') return field(statement, 'left');
  const first = statement.firstNamedChild;
  return first?.type.endsWith('assignment') ? field(first, 'left') : undefined;
}

function declaredBy(statement: Node): string[] {
  const definition = definitionIn(statement);
  const isDefinition =
    definition.type === 'function_definition' || definition.type === 'class_definition';
  const name = isDefinition ? field(definition, 'name')?.text : undefined;
  if (name) return [name];
  const target = targetOf(statement);
  return statement.type === 'type_alias_statement'
    ? [target?.text.replace(/\W.*/, '') ?? '']
    : boundNames(target);
}

export function splitTopLevel(root: Node): Part[] {
  const parts: Part[] = [];
  const declared = new Set<string>();
  const add = (node: Node, names: string[]): void => {
    for (const name of names) declared.add(name);
    parts.push({ node, owners: names.length > 0 ? names : [EFFECTS] });
  };
  const visit = (node: Node): void => {
    if (
      node.type === 'comment' ||
      node.type === 'pass_statement' ||
      isDocstring(node) ||
      node.type.includes('import')
    )
      return;
    if (TRANSPARENT.has(node.type)) {
      // What runs only when the file is the script concerns no importer, so it is a declaration
      // that nobody uses.
      if (/^__name__\s*==/.test(field(node, 'condition')?.text ?? '')) add(node, ['__main__']);
      else node.namedChildren.forEach(visit);
      return;
    }
    const names = declaredBy(node);
    const changed = rootName(targetOf(node));
    // The condition that guards imports for the type checker does nothing.
    if (!/^([\w.]+\.)?TYPE_CHECKING$/.test(node.text))
      add(node, names.length === 0 && changed && declared.has(changed) ? [changed] : names);
  };
  visit(root);
  return parts;
}
