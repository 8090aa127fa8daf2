import type { Class, Decorator, Node } from 'oxc-parser';
import { childKeys } from './children.ts';

export const TYPE_KEYS = new Set([
  'typeAnnotation',
  'typeArguments',
  'typeParameters',
  'returnType',
  'superTypeArguments',
  'implements',
]);

const ERASED_DECLARATIONS = new Set([
  'TSInterfaceDeclaration',
  'TSTypeAliasDeclaration',
  'TSDeclareFunction',
  'TSIndexSignature',
  'TSAbstractMethodDefinition',
  'TSAbstractPropertyDefinition',
  'TSNamespaceExportDeclaration',
]);

/** A declaration of which nothing is left at run time. */
export function isErased(node: Node): boolean {
  return ('declare' in node && node.declare === true) || ERASED_DECLARATIONS.has(node.type);
}

const splitKeys = new Map<string, { values: string[]; types: string[] }>();

/** The fields of a node that hold code, and those that hold types. */
export function keysByPosition(node: Node): { values: string[]; types: string[] } {
  let keys = splitKeys.get(node.type);
  if (!keys) {
    const all = childKeys(node);
    keys = {
      values: all.filter((key) => !TYPE_KEYS.has(key)),
      types: all.filter((key) => TYPE_KEYS.has(key)),
    };
    splitKeys.set(node.type, keys);
  }
  return keys;
}

/** A type name that `emitDecoratorMetadata` turns into a run-time reference. */
interface MetadataType {
  name: string;
  start: number;
  /**
   * Set for a constructor's parameter without a decorator, which dependency injection fills by this
   * type alone.
   */
  isInjected: boolean;
}

export function metadataNames(declaration: Class): string[] {
  return metadataTypes(declaration).map(({ name }) => name);
}

export function metadataTypes(declaration: Class): MetadataType[] {
  const typesOf = (annotation: Node | null | undefined, isInjected = false): MetadataType[] =>
    serializedName(annotation).map((name) => ({ name, start: annotation?.start ?? 0, isInjected }));
  return declaration.body.body.flatMap((member) => {
    if (member.type !== 'MethodDefinition')
      return isDecorated(member) ? typesOf(annotationOf(member)) : [];
    const { params, returnType } = member.value;
    const isConstructor = member.kind === 'constructor';
    if (!isDecorated(isConstructor ? declaration : member) && !params.some(isDecorated)) return [];
    const ofParams = params.flatMap((param) =>
      typesOf(annotationOf(param), isConstructor && !isDecorated(param)),
    );
    return [...ofParams, ...typesOf(returnType)];
  });
}

export function decoratorsOf(node: Node): Decorator[] {
  return ('decorators' in node && node.decorators) || [];
}

function isDecorated(node: Node): boolean {
  return decoratorsOf(node).length > 0;
}

function annotationOf(node: Node): Node | null | undefined {
  if (node.type === 'TSParameterProperty') return annotationOf(node.parameter);
  if (node.type === 'AssignmentPattern') return annotationOf(node.left);
  return 'typeAnnotation' in node ? node.typeAnnotation : undefined;
}

function serializedName(type: Node | null | undefined): string[] {
  switch (type?.type) {
    case 'TSTypeAnnotation':
      return serializedName(type.typeAnnotation);
    case 'TSTypeReference':
      return serializedName(type.typeName);
    case 'TSQualifiedName':
      return serializedName(type.left);
    case 'Identifier':
      return [type.name];
    default:
      return [];
  }
}
