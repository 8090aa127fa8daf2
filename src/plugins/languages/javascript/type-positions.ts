import type { Class, Node } from 'oxc-parser';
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

type Annotated = { typeAnnotation?: Node | null; decorators?: Node[] };

/** The type names that `emitDecoratorMetadata` turns into run-time references. */
export function metadataNames(declaration: Class): string[] {
  const isDecorated = (node: Node): boolean => Boolean((node as Annotated).decorators?.length);
  const annotationOf = (node: Node): Node | null | undefined => {
    if (node.type === 'TSParameterProperty') return annotationOf(node.parameter);
    return node.type === 'AssignmentPattern'
      ? annotationOf(node.left)
      : (node as Annotated).typeAnnotation;
  };
  return declaration.body.body
    .flatMap((member) => {
      if (member.type !== 'MethodDefinition')
        return isDecorated(member) ? [annotationOf(member)] : [];
      const { params, returnType } = member.value;
      const emitted =
        isDecorated(member.kind === 'constructor' ? declaration : member) ||
        params.some(isDecorated);
      return emitted ? [...params.map(annotationOf), returnType] : [];
    })
    .flatMap(serializedName);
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
