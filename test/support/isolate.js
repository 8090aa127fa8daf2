// Tests may run inside a git hook or a CI job, whose variables would redirect git and change the
// output.
for (const name of Object.keys(process.env)) {
  if (
    /^(GIT_|GITHUB_|GITLAB_CI$|CI$|CI_|TOOLKIT_(HOOK|RESTORED|RUNS_LAST)$|PRE_COMMIT|HUSKY$|FORCE_COLOR$|NO_COLOR$)/.test(
      name,
    )
  )
    delete process.env[name];
}
process.env.GIT_CONFIG_GLOBAL = '/dev/null';
process.env.GIT_CONFIG_NOSYSTEM = '1';
process.env.XDG_CONFIG_HOME = process.env.TOOLKIT_TEST_SCRATCH;
