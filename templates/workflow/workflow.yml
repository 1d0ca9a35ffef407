name: Test

on: [push, pull_request]

# This job runs the build files of other repositories. Give it no secrets, and no right to write.
permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    container: debian:12
    timeout-minutes: 60
    defaults:
      run:
        shell: bash
    env:
      LC_ALL: C.UTF-8
      # Where pip takes apertium-build from: git+URL of its repository, or the URL of a wheel.
      APERTIUM_BUILD: {{ installed_from | tojson }}
    steps:
      - name: Install the tools
        run: |
          : "${APERTIUM_BUILD:?set it in this file, or as a variable of the repository}"
          apt-get update -qq
          apt-get install -y -qq git ca-certificates g++ python3-dev python3-venv pkg-config make \
            autoconf automake gawk zip apertium-dev apertium-lex-tools-dev apertium-separable \
            apertium-recursive apertium-anaphora cg3 cg3-dev hfst libhfst-dev lexd
          python3 -m venv /opt/apertium-build
          /opt/apertium-build/bin/pip install "$APERTIUM_BUILD"
          echo /opt/apertium-build/bin >> "$GITHUB_PATH"
          git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
{% if not is_pair %}
          fetch-depth: 0
{% endif %}
{% if languages %}
      - name: Get the languages, from this repository's owner or else from Apertium
        run: |
          for name in {{ languages | join(" ") }}; do
            git clone --depth=1 "$GITHUB_SERVER_URL/$GITHUB_REPOSITORY_OWNER/$name" "../$name" ||
              git clone --depth=1 "https://github.com/apertium/$name" "../$name"
          done
{% endif %}
      - name: Build and test
        run: scons test
{% if not is_pair %}
{% raw %}
      # It checks the pairs that SConstruct names: env.Language(..., used_by=["https://..."]).
      - name: Check the pairs that use this language
        if: ${{ !cancelled() }}
        env:
          BEFORE_PUSH: ${{ github.event_name == 'push' && github.event.before || '' }}
        run: |
          for base in "$BEFORE_PUSH" HEAD^ HEAD; do
            git rev-parse --quiet --verify "$base^{commit}" > /dev/null && break
          done
          apertium-build impact --against "$base" --markdown | tee -a "$GITHUB_STEP_SUMMARY"
{% endraw %}
{% endif %}
