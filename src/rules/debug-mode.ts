import type { Written } from '../plugins/languages/program-walk.ts';
import { dottedName, literalOf, writtenIn } from '../plugins/languages/program-walk.ts';
import { isForDevelopment, triageRule } from './shared/triaged-files.ts';

const REAL_SERVER = /\b(gunicorn|uwsgi|waitress|mod_wsgi)\b/;

export const rule = triageRule(/\bdebug\b.{0,8}true/i, ({ path, program, text, isAnywhere }) =>
  (isForDevelopment(path) ? [] : writtenIn(program))
    .filter((written) => literalOf(written.node) === true && !written.isConditional)
    .filter((written) => isDebugSwitch(written, text))
    // Beside a real server, the framework's own is for development.
    .filter(
      ({ call }) => !call || !dottedName(call.callee).endsWith('.run') || !isAnywhere(REAL_SERVER),
    )
    .map(({ node }) => ({ problem: 'Debug mode is always on', lines: [[node.line]] })),
);

function isDebugSwitch({ name, target = '', call, owner }: Written, text: string): boolean {
  // Settings that go on to load others may be overridden there.
  if (target === 'DEBUG')
    return (
      !owner && /^(ROOT_URLCONF|INSTALLED_APPS)\b/m.test(text) && !/import \*|\bexec\(/.test(text)
    );
  if (/^(app|application|e)\.(debug|Debug|config\.DEBUG)$/.test(target)) return true;
  const callee = call ? dottedName(call.callee) : '';
  return name === 'debug' && /^(\w*app\w*\.run|socketio\.run|FastAPI|Starlette)$/.test(callee);
}
