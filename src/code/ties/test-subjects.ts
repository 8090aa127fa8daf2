import { groupBy } from '../../base/collections.ts';
import { stemOf } from '../../base/paths.ts';
import { isNamedAsTest, isTestCode } from '../../plugins/file-roles.ts';
import type { Program, Tie } from '../../plugins/languages/names.ts';
import { nearestTo } from '../../plugins/languages/resolver.ts';
import type { LinkedProgram } from '../graph/programs.ts';

/** The specifier of a tie that only says that a request may get there. */
export const BY_REQUEST = '(request)';

const TEST_AFFIX = /^(test|spec)_|_(test|spec)$|(Tests?|Specs?|Cest)$/;
const HANDLES_REQUESTS = /(^|\/)(controllers?|routes|middleware)[/.]|Controller\.\w+$/i;
/** Such a test may leave its requests to a helper. */
const REQUEST_SPEC = /\/(requests|features|system|controllers|integration)\/.*_(spec|test)\.rb$/;
const SERVES_EVERY_SPEC = /\/support\/.*\.rb$|_helper\.rb$/;

/** A framework finds the code for many tests, which then name none of it. */
export function testSubjectTies(program: LinkedProgram): Tie[] {
  if (!program.language.names?.edges) return [];
  const shipped = [...program.files.keys()].filter((path) => !isTestCode(path));
  return [...namesakeTies(program, shipped), ...requestTies(program, shipped)];
}

/** `cart_spec.rb` is about `cart.rb`, and `CartTest.php` about `Cart.php`. */
function namesakeTies({ files }: Program, shipped: readonly string[]): Tie[] {
  const byStem = groupBy(shipped, stemOf);
  return [...files.keys()].filter(isNamedAsTest).flatMap((from) => {
    const name = stemOf(from).replace(TEST_AFFIX, '');
    const to = name === stemOf(from) ? undefined : nearestTo(from, byStem.get(name) ?? []);
    return to ? [{ from, to, line: 1, name }] : [];
  });
}

/** Which route a request takes is not worked out, so it may reach any controller. */
function requestTies({ files }: Program, shipped: readonly string[]): Tie[] {
  const handlers = shipped.filter((path) => HANDLES_REQUESTS.test(path));
  return [...files].flatMap(([from, { requestLine }]) => {
    const line = requestLine ?? (REQUEST_SPEC.test(from) ? 1 : undefined);
    if (line === undefined || !isTestCode(from) || SERVES_EVERY_SPEC.test(from)) return [];
    return handlers.map((to) => ({ from, to, line, name: BY_REQUEST }));
  });
}
