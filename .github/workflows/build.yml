name: Test and build

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  tests:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: python installers/launch.py test
      # The checks cover both systems from either, so once is enough. They run even when a test has failed.
      - if: runner.os == 'Linux' && !cancelled()
        run: python installers/launch.py check

  standalone:
    strategy:
      fail-fast: false
      matrix:
        include:
          # A Linux build runs on systems as new as the one that made it, or newer. The container holds that at
          # glibc 2.35, whichever runners are on offer.
          - os: ubuntu-latest
            container: ubuntu:22.04
          - os: windows-latest
    runs-on: ${{ matrix.os }}
    container: ${{ matrix.container }}
    timeout-minutes: 30
    steps:
      - if: runner.os == 'Linux'
        run: |
          apt-get update
          # Ubuntu's own Python is too old to use, but brings the libraries that any Python needs.
          DEBIAN_FRONTEND=noninteractive apt-get install --yes --no-install-recommends ca-certificates python3
          # The runner's cached Pythons need its newer glibc. With an empty cache, one is fetched to fit the container.
          # It needs a name of its own: in any variable, the runner turns /opt/hostedtoolcache into its mount of that cache.
          mkdir /opt/container-tools
          echo AGENT_TOOLSDIRECTORY=/opt/container-tools >> "$GITHUB_ENV"
          # The fetched Python was built to look for its library under the usual name.
          ln -s /opt/container-tools /opt/hostedtoolcache
      - if: runner.os == 'Windows'
        run: choco install nsis --yes --no-progress
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - name: Check that Python is the container's own
        if: runner.os == 'Linux'
        run: python -c 'import sys; print(sys.base_prefix)' | grep '^/opt/container-tools/'
      - run: python installers/launch.py build
      - run: python installers/launch.py test tests/standalone
      - uses: actions/upload-artifact@v4
        with:
          name: lifegain-${{ runner.os }}
          path: dist/lifegain-*
          if-no-files-found: error
