name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  ci:
    runs-on: ubuntu-latest
    # .ci/run installs Debian's packages, as root. Ubuntu has Chromium only as a snap.
    container:
      image: node:20-bookworm
      # Tests wait for the end of processes that have lost their parent, so something must reap those.
      options: --init
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          global-json-file: global.json
      # The checkout belongs to the runner's user, and .ci/run clones it.
      - run: git config --global --add safe.directory '*'
      - run: .ci/run
