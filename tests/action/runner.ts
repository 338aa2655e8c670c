// Runs the bundled action as a runner does: a child process that is told everything through its environment.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { text } from "node:stream/consumers";
import type { TestContext } from "node:test";
import { parse } from "yaml";
import { type Files, newFolder, TestRepository } from "../changes/repository.ts";
import { StandIn, token } from "./github.ts";

export const manifest = parse(readFileSync(new URL("../../action.yml", import.meta.url), "utf8"));
const bundle = path.resolve(process.env.GO2PINS_DIST ?? "dist", path.basename(manifest.runs.main));

/** The artifact library serves only github.com and names under .localhost. Nothing is ever sent to this one. */
export const serverUrl = "https://github.localhost";

export interface Event {
  name: string;
  payload: object;
  sha: string;
  workspace: string;
}

export async function startGitHub(t: TestContext): Promise<StandIn> {
  const github = await new StandIn().start();
  t.after(() => github.stop());
  return github;
}

let runId = 1000;

export async function runAction(
  github: StandIn,
  event: Event,
  inputs: Record<string, string> = {},
  variables: Record<string, string> = {},
  signal?: AbortSignal,
) {
  const temp = newFolder();
  const file = (name: string, content = "") => {
    writeFileSync(path.join(temp, name), content);
    return path.join(temp, name);
  };
  for (const name of Object.keys(inputs)) assert.ok(name in manifest.inputs, `action.yml has no input ${name}`);
  const values = { "github-token": token, cache: "false", "upload-artifact": "false", ...inputs };
  const claims = Buffer.from(JSON.stringify({ scp: "Actions.Results:run:job" })).toString("base64url");
  const env = {
    ...Object.fromEntries(
      Object.entries(process.env).filter(([name]) => !/^(GITHUB|INPUT|ACTIONS|RUNNER|NODE)_/.test(name)),
    ),
    ...Object.fromEntries(
      Object.keys(manifest.inputs).map((name) => [
        `INPUT_${name.toUpperCase()}`,
        values[name] ?? manifest.inputs[name].default ?? "",
      ]),
    ),
    NO_PROXY: `127.0.0.1,${process.env.NO_PROXY ?? process.env.no_proxy ?? ""}`,
    GITHUB_ACTIONS: "true",
    GITHUB_API_URL: `${github.url}/api/v3`,
    GITHUB_SERVER_URL: serverUrl,
    GITHUB_REPOSITORY: "octo/repo",
    GITHUB_EVENT_NAME: event.name,
    GITHUB_EVENT_PATH: file("event.json", JSON.stringify(event.payload)),
    GITHUB_REF: "refs/heads/main",
    GITHUB_SHA: event.sha,
    GITHUB_RUN_ID: String(++runId),
    GITHUB_WORKFLOW_REF: "octo/repo/.github/workflows/go2pins.yml@refs/heads/main",
    GITHUB_WORKSPACE: event.workspace,
    GITHUB_OUTPUT: file("output"),
    GITHUB_STEP_SUMMARY: file("summary"),
    RUNNER_TEMP: temp,
    ACTIONS_RESULTS_URL: github.url,
    ACTIONS_RUNTIME_TOKEN: `e30.${claims}.signature`,
    ...variables,
  };
  const child = spawn(process.execPath, [bundle], {
    cwd: event.workspace,
    env,
    signal,
    killSignal: "SIGKILL",
    stdio: ["ignore", "pipe", "pipe"],
  });
  const [stdout, stderr, [code]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "close")]);
  const log = stdout + stderr;
  assert.deepEqual(github.breaches, []);
  assert.ok(!log.includes(token), "the log shows the token");
  const written = [...readFileSync(env.GITHUB_OUTPUT, "utf8").matchAll(/^(.+)<<(.+)\n([\s\S]*?)\n\2$/gm)];
  const outputs = Object.fromEntries(written.map(([, name, , value]) => [name, value]));
  for (const name of Object.keys(outputs)) assert.ok(name in manifest.outputs, `action.yml has no output ${name}`);
  return { code, log, outputs, commands: commandsIn(log), summary: readFileSync(env.GITHUB_STEP_SUMMARY, "utf8") };
}

/** What the runner would obey, apart from grouping. */
function commandsIn(log: string) {
  return log.split(/\r\n?|\n/).flatMap((line) => {
    const [, name, properties = "", message] =
      /^\s*::(\S+?)(?: (.*?))?::(.*)$/.exec(line) ?? /##\[(\S+?)(?: (.*?))?\](.*)$/.exec(line) ?? [];
    if (name === undefined || ["group", "endgroup", "debug"].includes(name)) return [];
    const fields = properties
      .split(",")
      .filter(Boolean)
      .map((field) => field.split("=").map(decodeURIComponent));
    return [{ name, message: message.replaceAll("%0A", "\n"), ...Object.fromEntries(fields) }];
  });
}

/** A repository on GitHub, with a pull request from `topic` into `main`. */
export class Project {
  readonly origin = new TestRepository();

  constructor(
    readonly github: StandIn,
    files: Files,
  ) {
    this.origin.commit({ "go.mod": "module example.com/m\n\ngo 1.22\n", ...files });
    this.origin.git("branch", "topic");
    github.origin = this.origin.root;
  }

  commitTo(branch: string, files: Files): string {
    this.origin.git("switch", "-q", branch);
    return this.origin.commit(files);
  }

  /** One commit deep, as actions/checkout leaves it. */
  checkOut(sha: string): TestRepository {
    const clone = new TestRepository();
    clone.git("remote", "add", "origin", this.origin.root);
    clone.git("fetch", "-q", "--depth=1", "origin", sha);
    clone.git("switch", "-q", "--detach", sha);
    return clone;
  }

  event(name: string, sha: string, payload: object = {}): Event & { clone: TestRepository } {
    const clone = this.checkOut(sha);
    return { name, sha, payload: { repository: { default_branch: "main" }, ...payload }, workspace: clone.root, clone };
  }

  /** Pushes to the pull request. The checkout is GitHub's merge of it. */
  push(files: Files) {
    const head = this.commitTo("topic", files);
    this.origin.git("switch", "-q", "--detach", "main");
    this.origin.git("merge", "-q", "--no-ff", "-m", "merge", "topic");
    this.github.pull.head = head;
    const base = this.origin.git("rev-parse", "main");
    return {
      head,
      ...this.event("pull_request", this.origin.git("rev-parse", "HEAD"), pullRequestPayload(base, head)),
    };
  }
}

export function pullRequestPayload(base: string, head: string, headRepository = "octo/repo") {
  const side = (sha: string, full_name: string) => ({ sha, repo: { full_name } });
  return { pull_request: { number: 7, base: side(base, "octo/repo"), head: side(head, headRepository) } };
}
