name: Test

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    strategy:
      fail-fast: false
      matrix:
        debian: ["12", "13"]
    container:
      image: debian:${{ matrix.debian }}
      # One test mounts a small file system, to fill it. With --init, killed builds are reaped.
      options: --init --cap-add=SYS_ADMIN --security-opt=apparmor=unconfined
    steps:
      # Without git, the checkout would not be a repository, and the tests list its files.
      - run: apt-get update -qq && apt-get install -y -qq git ca-certificates
      - uses: actions/checkout@v4
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: ./run test
