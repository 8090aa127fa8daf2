name: Toolkit

on:
  pull_request:
  merge_group:
  push:
    branches: [__BRANCH__]
  schedule:
    - cron: "17 5 * * 1"
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    working-directory: __FOLDER__

env:
  HUSKY: "0"

jobs:
  check:
    if: github.event_name != 'schedule' && github.event_name != 'workflow_dispatch'
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
        with:
          fetch-depth: 0
      - uses: actions/setup-node@v6
        with:
          node-version: 24
      - run: __INSTALL__
      # A pull request is checked out as a merge into its base, so the first parent is what it is compared with.
      - run: __TOOLKIT__ check --format github ${BASE:+--base "$BASE"}
        env:
          BASE: ${{ github.event_name == 'pull_request' && 'HEAD^1' || github.event.merge_group.base_sha }}

  pin:
    # Needs "Allow GitHub Actions to create and approve pull requests" in the repository's settings.
    if: github.event_name == 'schedule' || github.event_name == 'workflow_dispatch'
    runs-on: ubuntu-latest
    permissions:
      contents: write
      pull-requests: write
    steps:
      - uses: actions/checkout@v7
        with:
          fetch-depth: 0
      - uses: actions/setup-node@v6
        with:
          node-version: 24
      - run: __INSTALL__
      - run: __TOOLKIT__ index --repin
      - name: Propose the new pin
        env:
          GH_TOKEN: ${{ github.token }}
        run: |
          git add :/PROJECT_INDEX.json :/PROJECT_INDEX.md
          git diff --cached --quiet && exit 0
          git -c user.name='github-actions[bot]' -c user.email='41898282+github-actions[bot]@users.noreply.github.com' \
            commit --message 'Renew the pin of the project index'
          git push --force origin HEAD:refs/heads/toolkit/pin
          if [ "$(gh pr list --head toolkit/pin --json number --jq length)" = 0 ]; then
            gh pr create --head toolkit/pin --title 'Renew the pin of the project index' \
              --body 'Brings the totals, rankings and hotspots of the index up to date.'
          fi
