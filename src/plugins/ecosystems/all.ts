import { cargo } from './cargo.ts';
import { composer } from './composer.ts';
import type { Ecosystem, Locked, ManifestReader } from './ecosystem.ts';
import { go } from './go.ts';
import { maven } from './maven.ts';
import { npm } from './npm.ts';
import { python } from './python.ts';

const ECOSYSTEMS: Ecosystem[] = [npm, python, cargo, go, maven, composer];

/** By the name of the file. */
export const MANIFESTS = new Map<string, { ecosystem: string; read: ManifestReader }>(
  ECOSYSTEMS.flatMap(({ name, manifests }) =>
    Object.entries(manifests).map(([file, read]) => [file, { ecosystem: name, read }] as const),
  ),
);

export const LOCKFILES = new Map<string, (text: string) => Locked>(
  ECOSYSTEMS.flatMap(({ lockfiles = {} }) => Object.entries(lockfiles)),
);
