// The files that `go2pins init` writes.

export function workflowTemplate(defaultBranch: string): string {
  return `name: go2pins

# No path filter: a required check that is skipped stays pending for ever.
on:
  pull_request:
  merge_group:
  push: # fills the cache that pull requests read
    branches: [${JSON.stringify(defaultBranch)}]

permissions:
  contents: read
  pull-requests: write

jobs:
  go2pins:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
      - uses: org/go2pins-action@v1
        with:
          fail-on: bug # a warning, such as a flaky test, is reported and passes
`;
}

export const configTemplate = `{
  "formulae": []
}
`;
