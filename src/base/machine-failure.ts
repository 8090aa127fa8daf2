import { errorCode, errorMessage, ToolkitError } from './errors.ts';
import { CONFIG_FILE } from './own-files.ts';

// What a file does to a parser is a fact about the file, and is cached. What the machine does to it
// is not: another run may succeed. So that stops the command, and reaches neither the cache, nor
// the index, nor a verdict.

/** `reason` completes the sentence "could not be read, because". */
export class MachineFailure extends ToolkitError {
  readonly reason: string;

  constructor(reason: string, path = 'A source file') {
    super(
      `${path} could not be read, because ${reason}.`,
      `Run the command again when the machine is less busy. If it is always this file, add it to "exclude" in ${CONFIG_FILE}.`,
    );
    this.reason = reason;
  }
}

export function tellsOfNoMemory(text: string): boolean {
  return /out of memory|allocation (of .* )?failed|could not allocate|cannot allocate/i.test(text);
}

/** Whether an error that was thrown while parsing came from the system, and not from the text. */
export function isFromMachine(error: unknown): boolean {
  const isSystemError =
    error instanceof Error && ('syscall' in error || errorCode(error) === 'MODULE_NOT_FOUND');
  return isSystemError || (error instanceof RangeError && tellsOfNoMemory(errorMessage(error)));
}
