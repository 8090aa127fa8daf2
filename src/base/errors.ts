/** A problem that the user can mend. The message names the cause, and `hint` the next step. */
export class ToolkitError extends Error {
  readonly hint: string;

  constructor(message: string, hint: string) {
    super(message);
    this.name = 'ToolkitError';
    this.hint = hint;
  }
}

export function errorCode(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error ? String(error.code) : undefined;
}

export function errorMessage(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

const CAUSES: Record<string, string> = {
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'files may not grow that large here',
  EROFS: 'the disk is read-only',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
};

/** Why the system refused, in words where there are any. */
export function causeOf(error: unknown): string {
  const code = errorCode(error) ?? 'an unknown error';
  return CAUSES[code] ?? code;
}
