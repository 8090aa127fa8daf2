name: Toolkit

on:
  pull_request:
  merge_group:
  push:
    branches: [__BRANCH__]

permissions:
  contents: read
  pull-requests: write

# A pull request needs only its newest review. Every push is checked, since each answers for its own commits.
concurrency:
  group: toolkit-${{ github.event.pull_request.number || github.run_id }}
  cancel-in-progress: true

jobs:
  check:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: actions/setup-node@v6
        with:
          node-version: 24
          package-manager-cache: false
      # To have a stale index mended on its branch, add `--commit-index true` here and `contents: write` above.
      - run: sh .toolkit/run ci
        env:
          GITHUB_TOKEN: ${{ github.token }}
