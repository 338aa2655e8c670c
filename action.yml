name: go2pins
description: Explores every schedule of your Go tests, and reports deadlocks, leaks, panics, races and violated formulae
branding:
  icon: shuffle
  color: blue

inputs:
  github-token:
    description: The token that writes the comment, and fetches the base commit if the checkout cannot.
    default: ${{ github.token }}
  working-directory:
    description: The folder that packages and config are relative to.
    default: .
  packages:
    description: Package patterns, separated by spaces or lines. "..." includes nested modules, and a leading "!" excludes.
    default: ./...
  only-changed:
    description: Check only the packages that the change can affect.
    default: "true"
  config:
    description: The configuration file. By default .github/go2pins.json, else a module's config.json if it has "formulae".
  run:
    description: The entries and subtests to check, as for go test -run.
  skip:
    description: The entries and subtests to leave out, as for go test -skip.
  short:
    description: Make testing.Short() true.
    default: "false"
  ltl:
    description: Formulae to check besides the configured ones, one a line.
  checks:
    description: The built-in kinds to report, separated by commas, or none. By default all.
  tags:
    description: Build tags, separated by commas.
  timeout:
    description: The time for each entry. By default up to 60s, while it has prospects.
  total-timeout:
    description: The time for the whole check, shared among the entries.
    default: 20m
  memory:
    description: The memory that a search may use. By default 4GiB.
  threads:
    description: The number of threads of a search. By default one for each core.
  stalls:
    description: How often in one run the clock may jump ahead although a goroutine could run. By default 2.
  jitter:
    description: The longest stall that a test must pass with. By default 100us.
  confirm:
    description: >-
      Build the real test for each finding, and make it follow the counterexample. This runs the checked code, as a
      go test step does. It is refused on pull_request_target and workflow_run.
    default: "false"
  backend:
    description: builtin or ltsmin. By default builtin.
  fail-on:
    description: >-
      What fails the job, separated by commas: bug (a new finding of that severity), violation (any new finding) or
      single kinds such as deadlock; in addition regression, preexisting and inconclusive. Or none.
    default: violation
  comment:
    description: When to add a comment to a pull request, always, on-failure or never. An existing one is kept up to date.
    default: always
  name:
    description: Names the comment and the artifact. Give each use of the action in a repository its own.
    default: go2pins
  upload-artifact:
    description: Upload the reports as an artifact.
    default: "true"
  shard:
    description: The part of the entries that this job checks, such as 2/4. A later job in report mode joins the parts.
  mode:
    description: check, or report to publish what other jobs found.
    default: check
  reports-folder:
    description: In report mode, a folder that holds the other jobs' artifacts, each in a folder of its name. By default they are downloaded.
  go-version:
    description: The version of Go, such as 1.26 or stable. By default one that suits go.mod.
  ltsmin-url:
    description: A tar archive of LTSmin to download, for the ltsmin back end. It needs ltsmin-sha256.
  ltsmin-sha256:
    description: The SHA-256 of the archive of LTSmin.
  cache:
    description: Keep the tools and Go's caches in the Actions cache, true, false or restore-only.
    default: "true"

outputs:
  verdict:
    description: verified, violated, inconclusive, error, or skipped if there was nothing to check.
  bug-count:
    description: The number of new findings with the severity bug.
  warning-count:
    description: The number of new findings with the severity warning.
  verified-count:
    description: The number of verified results.
  violated-count:
    description: The number of violations, preexisting ones included.
  preexisting-count:
    description: The number of violations that the base commit has too.
  inconclusive-count:
    description: The number of inconclusive results.
  json-report:
    description: The path of the JSON report.
  sarif-report:
    description: The path of the SARIF report. Empty if the check could not be completed.
  html-report:
    description: The path of the HTML report. Empty if the check could not be completed.
  report-folder:
    description: The folder that holds the reports. It has the artifact's name and content.
  artifact-url:
    description: The address of the artifact, if one was uploaded.
  comment-url:
    description: The address of the comment, if one was written.

runs:
  using: node24
  main: dist/index.js
