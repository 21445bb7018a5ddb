name: Build

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  standalone:
    strategy:
      fail-fast: false
      matrix:
        # A Linux build runs on systems as new as the one that made it, or newer.
        os: [ubuntu-22.04, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - if: runner.os == 'Windows'
        run: choco install nsis --yes --no-progress
      - run: python installers/launch.py build
      - run: python installers/launch.py test tests/standalone
      - uses: actions/upload-artifact@v4
        with:
          name: lifegain-${{ runner.os }}
          path: dist/lifegain-*
          if-no-files-found: error
