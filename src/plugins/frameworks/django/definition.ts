import { stemOf } from '../../../base/paths.ts';
import { python } from '../../languages/python/definition.ts';
import type { FrameworkCode } from '../framework.ts';
import { jobOfClass } from '../shared/jobs.ts';
import { DJANGO_COMMAND } from '../shared/places.ts';
import { djangoModels } from './models.ts';
import { watchUrls } from './urls.ts';

export const django: FrameworkCode = {
  language: python,
  wiring: {
    signs: /\b(urlpatterns|ROOT_URLCONF|BaseCommand)\b|\bdjango\.db\b.*\bmodels\b/,
    hint: /\b(re_)?path\(\s*r?['"]|\w+Router\(|\bNinja\w*API\b|\bninja import\b|router\.register\(|\bAppConfig\)[^=]*=[^=]*\blabel = /,
    places: /(^|\/)models(\.py$|\/)|\/management\/commands\//,
    watch: (application) => ({
      ...watchUrls(application),
      found: () => ({
        models: djangoModels(application),
        jobs: application.classes
          .filter(({ source }) => source.name === 'Command' && DJANGO_COMMAND.test(source.path))
          .map((type) => jobOfClass('command', type, stemOf(type.source.path))),
      }),
    }),
  },
  starts: {
    hint: /_application\(/,
    calls: [{ kind: 'server', callee: /^get_[wa]sgi_application$/ }],
  },
};
