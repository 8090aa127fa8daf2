import { errorCode, errorMessage, ToolkitError } from '../base/errors.ts';
import { loadOnNeed, packageFile } from '../base/load.ts';
import { printable, screenOf } from '../report/terminal/screen.ts';
import { type Request, readArguments } from './arguments.ts';
import type { Shells } from './command.ts';
import { keepHeapSmall } from './heap.ts';
import { helpText } from './help.ts';
import { progressLine, wantsColour } from './terminal.ts';

const { stdout, stderr } = process;

const SHOW_BLIND_SPOTS = ['json', 'text', 'markdown', 'html'];
const TESTS_MAY_LACK =
  'This list may lack tests. With --safe it has those in the scope of each blind spot.';

/** Runs one command line and gives its exit status. */
export async function runCommandLine(args: string[], shells: Shells): Promise<number> {
  // A reader such as `head` may leave before the end.
  stdout.on('error', (error) => {
    if (errorCode(error) !== 'EPIPE') process.exitCode = report(error);
  });
  try {
    const request = readArguments(args);
    if (request.kind === 'run') return await run(request, shells);
    if (request.kind === 'help')
      stdout.write(helpText(screenOf(wantsColour(stdout)), request.name));
    else stdout.write(`${loadOnNeed<{ version: string }>(packageFile('package.json')).version}\n`);
    return 0;
  } catch (error) {
    return report(error);
  }
}

async function run(
  { name, command, format, input }: Extract<Request, { kind: 'run' }>,
  shells: Shells,
): Promise<number> {
  keepHeapSmall();
  const progress = progressLine(stderr);
  const options = {
    cwd: input.text('cwd'),
    staged: input.has('staged'),
    ref: input.text('ref'),
    onProgress: progress.update,
  };
  const result = await command.run(options, input, shells).finally(progress.clear);
  const rows = input.number('limit') ?? command.defaultRows;

  const render = (await command.formats[format]?.()) ?? (await import('../report/json.ts')).json;
  if (format !== 'json' && result.warnings?.length) {
    const { renderWarnings } = await import('../report/terminal/findings.ts');
    stderr.write(
      renderWarnings(
        screenOf(wantsColour(stderr), rows),
        printable(result.warnings),
        name === 'graph',
      ),
    );
  }
  if (!SHOW_BLIND_SPOTS.includes(format) && result.blindSpots?.length) {
    const { blindSpotWarnings } = await import('../report/terminal/blind-spots.ts');
    const closing = format === 'tests' && !input.has('safe') ? [TESTS_MAY_LACK] : [];
    const screen = screenOf(wantsColour(stderr), rows);
    stderr.write(blindSpotWarnings(screen, printable(result.blindSpots), closing));
  }
  const text = render(
    format === 'text' && !command.printsCode ? printable(result) : result,
    screenOf(wantsColour(stdout), rows),
  );
  // A file could otherwise send commands to the terminal.
  const stream = command.speaksOnStderr ? stderr : stdout;
  stream.write(command.printsCode && stdout.isTTY ? text.replace(/[^\t\n]+/g, printable) : text);
  return result.exitStatus ?? (result.passed === false ? 1 : 0);
}

function report(error: unknown): number {
  const { paint } = screenOf(wantsColour(stderr));
  const lines = [
    ...printable(errorMessage(error).split('\n')),
    paint('dim', printable(nextStep(error))),
  ];
  stderr.write(`${paint('red', 'error')}  ${lines.join('\n       ')}\n`);
  if (process.env.TOOLKIT_DEBUG && error instanceof Error) stderr.write(`${error.stack}\n`);
  return 2;
}

function nextStep(error: unknown): string {
  if (error instanceof ToolkitError) return error.hint;
  if (errorCode(error)?.match(/^E[A-Z]+$/)) return 'Mend that and run the command again.';
  if (/^Invalid string length|^Cannot create a string longer/.test(errorMessage(error))) {
    return 'The answer is longer than Node can hold. Ask about fewer paths, or give pack a --budget.';
  }
  return 'This is a fault in the toolkit. Please report it, with the output of a run with TOOLKIT_DEBUG=1.';
}
