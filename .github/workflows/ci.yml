name: CI

# Never pull_request_target: that would run a fork's code with this repository's secrets.
on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: ${{ github.event_name == 'pull_request' }}

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-node@v4
        with:
          node-version: 20
          cache: npm
      - run: .ci/run

  schema:
    if: github.event_name == 'pull_request'
    runs-on: ubuntu-latest
    timeout-minutes: 10
    steps:
      # This checks out the pull request merged into its base, so HEAD^1 is the base.
      - uses: actions/checkout@v4
        with:
          fetch-depth: 2
          persist-credentials: false
      - uses: actions/setup-node@v4
        with:
          node-version: 20
          cache: npm
      - run: npm ci --ignore-scripts
      - run: npx tsc -b gateway
      # A fork gets no token, and so no usage data: each of its breaking changes blocks.
      - name: weft check
        env:
          WEFT_ADMIN_TOKEN: ${{ github.event.pull_request.head.repo.full_name == github.repository && secrets.WEFT_ADMIN_TOKEN || '' }}
          WEFT_USAGE_URL: ${{ vars.WEFT_USAGE_URL }}
        run: |
          usage=()
          if [ -n "$WEFT_ADMIN_TOKEN" ] && [ -n "$WEFT_USAGE_URL" ]; then
            usage=(--usage "$WEFT_USAGE_URL")
          fi
          node gateway/dist/cli/main.js check --against 'git:HEAD^1' "${usage[@]}" \
            --approved .github/approved-breaks.txt --format github
