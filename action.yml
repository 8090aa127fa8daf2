name: freshness-toolkit
description: Fails the build on a stale index, a load crash, a new import cycle or a layer violation, and reviews pull requests with cited evidence.
branding:
  icon: map
  color: green

inputs:
  token:
    description: "Reads the repository and comments. It needs `contents: read`, and `pull-requests: write` to comment."
    default: ${{ github.token }}
  working-directory:
    description: Where the repository is checked out, from the workspace. The whole repository is analysed.
    default: "."
  fail-on:
    description: The rules that fail the build, from stale-index, load-crash, cycle, layer, package-cycle and dangling-import. Or `none`. When it is empty, `rules` in the config decides.
    default: ""
  comment:
    description: "`true` comments when there is something to say, `always` on every pull request, and `false` never."
    default: "true"
  inline-comments:
    description: Whether to comment on the lines that cause findings.
    default: "true"
  sarif:
    description: A path for a SARIF file, `true` for a temporary one, or `false`.
    default: "false"
  history-depth:
    description: How many commits a shallow checkout fetches, for forgotten partners and hotspots.
    default: "1000"
  commit-index:
    description: "Whether to mend a stale index with a commit to its branch, if that is in this repository. It needs `contents: write`."
    default: "false"
  recording:
    description: A file that `toolkit record` wrote, with which the affected tests are picked. When it is empty, the checkout's local recording is used if there is one.
    default: ""

outputs:
  verdict:
    description: "`passed`, `failed`, or `unknown` when there was no base to compare with or the Action could not run."
  errors:
    description: The number of errors.
  warnings:
    description: The number of warnings.
  tests:
    description: The affected test files as a JSON array, nearest first. Empty when they are unknown or too many for an output.
  packages:
    description: The names of the affected packages as a JSON array. Empty when they are unknown.
  report:
    description: The path of the whole review as JSON.
  sarif:
    description: The path of the SARIF file, if one was asked for.

runs:
  using: node24
  main: action/launch.mjs
