name: Examples

on:
  pull_request:
  merge_group:
  push:
    branches: [main]

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

# Both jobs check all their examples, because it is the action that changes here.
jobs:
  fixed:
    runs-on: ubuntu-latest
    permissions:
      contents: read
      pull-requests: write
    steps:
      - uses: actions/checkout@v5
      - uses: ./
        with:
          name: fixed-examples
          working-directory: examples
          packages: ./fixed/...
          only-changed: false
          fail-on: violation, preexisting, inconclusive

  buggy:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
      - uses: ./
        id: go2pins
        with:
          name: buggy-examples
          working-directory: examples
          packages: ./buggy/...
          only-changed: false
          fail-on: none
          comment: never
      - name: Each example's bug is found
        working-directory: examples
        env:
          REPORT: ${{ steps.go2pins.outputs.json-report }}
        run: |
          for example in buggy/*; do
            jq --exit-status --arg folder "examples/$example" \
              'any(.results[]; .folder == $folder and .verdict == "violated")' "$REPORT"
          done
