import type { Node, Program } from 'oxc-parser';
import type { FileFacts, NameUse } from '../facts.ts';
import { isBranch } from './branches.ts';
import { callReader, type Found, readImportExpression } from './call-imports.ts';
import { eachChild } from './children.ts';
import { assignedExports, definedExports } from './exports.ts';
import { scopeDeclaring } from './scopes.ts';
import { type Binding, isNewUse, recordUse } from './static-imports.ts';
import { keyName, stringValue, unwrap } from './syntax.ts';
import { isErased, keysByPosition, metadataNames } from './type-positions.ts';

export interface WalkInput {
  program: Program;
  bindings: Map<string, Binding>;
  lineAt: (offset: number) => number;
  /** Types are skipped whole, unless the text shows that one may import something. */
  searchTypes: boolean;
}

/**
 * One pass over the code. It adds to `facts` the imports and exports that expressions make and the
 * branches, and records on `bindings` how each imported name is used.
 */
export function walkCode(
  { program, bindings, lineAt, searchTypes }: WalkInput,
  facts: FileFacts,
): { hasJsx: boolean } {
  const ancestors: Node[] = [];
  let deferredDepth = 0;
  let hasJsx = false;

  const use = (name: string, how: NameUse): void => {
    const binding = bindings.get(name);
    if (binding && isNewUse(binding, how) && !scopeDeclaring(name, ancestors))
      recordUse(binding, how);
  };
  const addImports = (node: Node, found: Found[]): void => {
    const line = lineAt(node.start);
    for (const item of found) {
      if (item === 'computed') facts.computedImports.push(line);
      else facts.imports.push({ ...item, line });
    }
  };
  const addExports = (found: { name: string; node: Node }[]): void => {
    for (const { name, node } of found)
      facts.exports.push({ name, line: lineAt(node.start), kind: 'value' });
  };

  const visitType = (node: Node): void => {
    const source = 'source' in node ? stringValue(node.source) : undefined;
    const augmented = node.type === 'TSModuleDeclaration' ? stringValue(node.id) : undefined;
    if (source) {
      const name =
        node.type === 'TSImportType' && node.qualifier ? keyName(node.qualifier) : undefined;
      addImports(node, [{ specifier: source, kind: 'type', names: [name ?? '*'] }]);
    } else if (augmented && !augmented.includes('*')) {
      addImports(node, [{ specifier: augmented, kind: 'type', names: [], optional: true }]);
    }
    eachChild(node, visitType);
  };

  const descend = (node: Node, valueKeys?: readonly string[]): void => {
    const keys = keysByPosition(node);
    ancestors.push(node);
    eachChild(node, visit, valueKeys ?? keys.values);
    ancestors.pop();
    if (searchTypes) eachChild(node, visitType, keys.types);
  };
  const descendLater = (node: Node, valueKeys?: readonly string[]): void => {
    deferredDepth += 1;
    descend(node, valueKeys);
    deferredDepth -= 1;
  };

  const visit = (node: Node): void => {
    switch (node.type) {
      case 'Identifier':
        use(node.name, 'value');
        if (node.typeAnnotation || node.decorators?.length) descend(node);
        return;
      case 'Literal':
      case 'ImportDeclaration':
      case 'ExportAllDeclaration':
      case 'BreakStatement':
      case 'ContinueStatement':
      case 'MetaProperty':
        return;
      case 'MemberExpression':
        descend(node, node.computed ? undefined : OBJECT);
        return;
      case 'Property':
      case 'MethodDefinition':
        descend(node, node.computed ? undefined : DECORATORS_AND_VALUE);
        return;
      case 'PropertyDefinition':
      case 'AccessorProperty':
        descend(node, node.computed ? DECORATORS_AND_KEY : DECORATORS);
        if (node.value) (node.static ? descend : descendLater)(node, VALUE);
        return;
      case 'LabeledStatement':
        visit(node.body);
        return;
      case 'FunctionDeclaration':
      case 'FunctionExpression':
      case 'ArrowFunctionExpression':
        if (isErased(node)) break;
        (runsAtOnce(node, ancestors) ? descend : descendLater)(node);
        return;
      case 'CallExpression':
      case 'NewExpression': {
        const read = callReader(node);
        if (read) addImports(node, read(node, { ancestors, atLoad: deferredDepth === 0 }));
        else if (deferredDepth === 0) addExports(definedExports(node));
        break;
      }
      case 'ImportExpression':
        addImports(node, readImportExpression(node, { ancestors, atLoad: deferredDepth === 0 }));
        break;
      case 'AssignmentExpression':
        if (deferredDepth === 0) addExports(assignedExports(node.left, node.right));
        break;
      case 'ExportNamedDeclaration':
        if (node.declaration) break;
        for (const part of node.source || node.exportKind === 'type' ? [] : node.specifiers) {
          if (part.exportKind !== 'type') use(keyName(part.local) ?? '', 'passed');
        }
        return;
      case 'ExportDefaultDeclaration':
      case 'TSExportAssignment': {
        const value = node.type === 'TSExportAssignment' ? node.expression : node.declaration;
        if (value.type !== 'Identifier') break;
        use(value.name, 'passed');
        return;
      }
      case 'TSImportEqualsDeclaration': {
        // `import B = A.B` is a second name for a part of A, and is erased unless B is used.
        const binding = bindings.get(rootName(node.moduleReference));
        if (binding) bindings.set(node.id.name, binding);
        if (ancestors.at(-1)?.type === 'ExportNamedDeclaration') recordUse(binding, 'passed');
        return;
      }
      case 'ClassDeclaration':
      case 'ClassExpression':
        for (const name of metadataNames(node)) use(name, 'metadata');
        break;
      case 'JSXOpeningElement':
        hasJsx = true;
        // A lower-case tag is an element of the platform, not a name in scope.
        if (node.name.type !== 'JSXIdentifier' || !/^[a-z]/.test(node.name.name))
          use(rootName(node.name), 'value');
        break;
      case 'JSXOpeningFragment':
        hasJsx = true;
        return;
      default:
        if (isBranch(node)) facts.complexity += 1;
    }
    if (!isErased(node)) descend(node);
    else if (searchTypes) visitType(node);
  };

  visit(program);
  return { hasJsx };
}

const OBJECT = ['object'];
const VALUE = ['value'];
const DECORATORS = ['decorators'];
const DECORATORS_AND_KEY = ['decorators', 'key'];
const DECORATORS_AND_VALUE = ['decorators', 'value'];

/** `(function () {})()` and `(function () {}).call(this)` */
function runsAtOnce(node: Node, ancestors: readonly Node[]): boolean {
  const parent = ancestors.at(-1);
  if (parent?.type === 'CallExpression') return unwrap(parent.callee) === node;
  const call = ancestors.at(-2);
  if (
    parent?.type !== 'MemberExpression' ||
    call?.type !== 'CallExpression' ||
    call.callee !== parent
  )
    return false;
  return ['call', 'apply'].includes(keyName(parent.property, parent.computed) ?? '');
}

function rootName(node: Node): string {
  if (node.type === 'TSQualifiedName') return rootName(node.left);
  if (node.type === 'JSXMemberExpression') return rootName(node.object);
  return node.type === 'Identifier' || node.type === 'JSXIdentifier' ? node.name : '';
}
