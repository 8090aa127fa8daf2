/** One process or container, as one file describes it. */
export interface Deployed {
  name: string;
  path: string;
  line: number;
  image?: string | undefined;
  /** The Dockerfile that it is built from, from the repository's root. */
  dockerfile?: string | undefined;
  /** The others that it says it needs. */
  needs: string[];
  /** The other names under which it can be reached. */
  aliases: string[];
  /** Its environment, with its command under the empty name. */
  environment: [name: string, value: string][];
  /** The files that add to its environment. */
  environmentFiles: string[];
  schedule?: string | undefined;
}

export function deployedAt(name: string, path: string, line: number): Deployed {
  return { name, path, line, needs: [], aliases: [], environment: [], environmentFiles: [] };
}
