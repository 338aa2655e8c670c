// A stand-in for GitHub on loopback: the REST API, the artifact service, and git over HTTP.
import { spawnSync } from "node:child_process";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { buffer } from "node:stream/consumers";
import { checkRequest, least } from "./openapi.ts";

export const token = "ghs_standInToken";
export const workflowBot = "github-actions[bot]";

interface Reply {
  status: number;
  body?: unknown;
  headers?: Record<string, string>;
}

/** Strikes the next request for `operation`. */
export interface Fault {
  operation: string;
  status: number;
  message?: string;
  headers?: Record<string, string>;
  /** The request takes effect, and only the reply is lost. */
  afterEffect?: boolean;
  /** Something else happens at that moment. */
  meanwhile?: () => void;
}

const refusal: Reply = { status: 403, body: { message: "Resource not accessible by integration" } };
const notFound: Reply = { status: 404, body: { message: "Not Found" } };

export class StandIn {
  url = "";
  comments: { id: number; author: string; body: string }[] = [];
  pull = { number: 7, head: "", branch: "topic", repositoryId: 1, files: [] as string[], mergeBase: "" };
  artifacts: { name: string; zip: Buffer }[] = [];
  /** Whose token it is. */
  login = workflowBot;
  canWrite = true;
  faults: Fault[] = [];
  /** The folder of the repository that git can fetch, with the token, from /octo/repo. */
  origin = "";
  /** The REST operations that were asked for, in order. */
  operations: string[] = [];
  /** What broke the API's description. */
  breaches: string[] = [];
  private nextId = 100;
  private blobs = new Map<string, Buffer[]>();
  private server = createServer((request, response) => void this.serve(request, response));

  async start(): Promise<this> {
    await new Promise<void>((resolve) => this.server.listen(0, "127.0.0.1", resolve));
    this.url = `http://127.0.0.1:${(this.server.address() as AddressInfo).port}`;
    return this;
  }

  stop(): void {
    this.server.close().closeAllConnections();
  }

  addComment(author: string, body: string) {
    const comment = { id: this.nextId++, author, body };
    this.comments.push(comment);
    return comment;
  }

  private async serve(request: IncomingMessage, response: ServerResponse): Promise<void> {
    let reply: Reply;
    try {
      reply = this.route(request, new URL(request.url ?? "", this.url), await buffer(request));
    } catch (error) {
      this.breaches.push(String(error));
      reply = { status: 400, body: { message: String(error) } };
    }
    const isJson = reply.body !== undefined && !Buffer.isBuffer(reply.body);
    response.writeHead(reply.status, { ...(isJson && { "content-type": "application/json" }), ...reply.headers });
    response.end(isJson ? JSON.stringify(reply.body) : reply.body);
  }

  private route(request: IncomingMessage, url: URL, data: Buffer): Reply {
    if (url.pathname.startsWith("/octo/repo/")) return this.git(request, url, data);
    if (url.pathname.startsWith("/blobs/")) return this.blob(request, url, data);
    const body = data.length > 0 ? JSON.parse(data.toString()) : undefined;
    if (url.pathname.startsWith("/twirp/"))
      return { status: 200, body: this.artifactService(url.pathname.split("/").at(-1), body) };
    if (request.headers.authorization !== `token ${token}`)
      return { status: 401, body: { message: "Bad credentials" } };
    if (url.pathname === "/api/graphql") return { status: 200, body: { data: { viewer: { login: this.login } } } };
    if (!url.pathname.startsWith("/api/v3/")) throw new Error(`${url.pathname} is outside GITHUB_API_URL`);

    const operation = checkRequest(request.method ?? "", url.pathname.slice("/api/v3".length), url.searchParams, body);
    this.operations.push(operation.id);
    const perform = () =>
      request.method === "GET" || this.canWrite ? this.rest(operation.id, operation.parameters, url, body) : refusal;
    const fault = this.faults.find((candidate) => candidate.operation === operation.id);
    this.faults = this.faults.filter((candidate) => candidate !== fault);
    if (fault?.afterEffect) perform();
    fault?.meanwhile?.();
    const reply = fault ? { ...fault, body: { message: fault.message ?? "Server Error" } } : perform();
    operation.checkReply(reply.status, reply.body);
    return reply;
  }

  private rest(operation: string, parameters: Record<string, string>, url: URL, body): Reply {
    const number = parameters.issue_number ?? parameters.pull_number;
    if (number !== undefined && Number(number) !== this.pull.number) return notFound;
    if (body?.body?.length > 65_536) throw new Error("The comment is too long");
    const comment = this.comments.find(({ id }) => id === Number(parameters.comment_id));
    switch (operation) {
      case "users/get-authenticated":
        return this.login.endsWith("[bot]")
          ? refusal
          : { status: 200, body: { ...least("public-user"), login: this.login } };
      case "issues/list-comments":
        return page(this.comments, url, (each) => this.commentJson(each));
      case "issues/create-comment":
        return { status: 201, body: this.commentJson(this.addComment(this.login, body.body)) };
      case "issues/update-comment":
        if (!comment) return notFound;
        comment.body = body.body;
        return { status: 200, body: this.commentJson(comment) };
      case "issues/delete-comment":
        this.comments = this.comments.filter((other) => other !== comment);
        return comment ? { status: 204 } : notFound;
      case "pulls/get": {
        const pull = least("pull-request");
        const repo = { ...least("repository"), id: this.pull.repositoryId };
        const head = { ...pull.head, sha: this.pull.head, ref: this.pull.branch, repo };
        return { status: 200, body: { ...pull, head, changed_files: this.pull.files.length } };
      }
      case "pulls/list-files":
        return page(this.pull.files.slice(0, 3000), url, (filename) => ({
          ...least("diff-entry"),
          filename,
          status: "modified",
        }));
      case "repos/compare-commits-with-basehead":
        return {
          status: 200,
          body: { ...least("commit-comparison"), merge_base_commit: { ...least("commit"), sha: this.pull.mergeBase } },
        };
      case "actions/list-workflow-run-artifacts": {
        const artifacts = this.artifacts.map(({ name }, index) => ({ ...least("artifact"), id: index + 1, name }));
        return { status: 200, body: { total_count: artifacts.length, artifacts } };
      }
      case "actions/download-artifact":
        return { status: 302, headers: { location: `${this.url}/blobs/run/${parameters.artifact_id}` } };
      default:
        throw new Error(`The stand-in does not serve ${operation}`);
    }
  }

  private commentJson({ id, author, body }: StandIn["comments"][number]) {
    const user = { ...least("simple-user"), login: author, type: author.endsWith("[bot]") ? "Bot" : "User" };
    return { ...least("issue-comment"), id, body, user, html_url: `${this.url}/octo/repo/pull/7#issuecomment-${id}` };
  }

  private artifactService(method: string | undefined, body) {
    const listed = this.artifacts.map(({ name }, index) => ({ name, database_id: String(index + 1), size: "1" }));
    switch (method) {
      case "CreateArtifact":
        this.blobs.set(body.name, []);
        return { ok: true, signed_upload_url: `${this.url}/blobs/run/${body.name}` };
      case "FinalizeArtifact": {
        const id = this.artifacts.push({ name: body.name, zip: Buffer.concat(this.blobs.get(body.name) ?? []) });
        return { ok: true, artifact_id: String(id) };
      }
      case "ListArtifacts":
        return { artifacts: listed.filter(({ database_id }) => database_id === (body.id_filter ?? database_id)) };
      case "GetSignedArtifactURL":
        return {
          signed_url: `${this.url}/blobs/run/${listed.findLast(({ name }) => name === body.name)?.database_id}`,
        };
      default:
        throw new Error(`The stand-in does not serve ${method}`);
    }
  }

  private blob(request: IncomingMessage, url: URL, data: Buffer): Reply {
    const name = url.pathname.split("/").at(-1) ?? "";
    if (request.method === "GET")
      return {
        status: 200,
        headers: { "content-type": "application/zip" },
        body: this.artifacts[Number(name) - 1].zip,
      };
    if (url.searchParams.get("comp") !== "blocklist") this.blobs.get(name)?.push(data);
    return { status: 201 };
  }

  private git(request: IncomingMessage, url: URL, input: Buffer): Reply {
    if (request.headers.authorization !== `basic ${btoa(`x-access-token:${token}`)}`) return { status: 401 };
    const env = {
      PATH: process.env.PATH,
      GIT_PROJECT_ROOT: this.origin,
      GIT_HTTP_EXPORT_ALL: "1",
      GIT_PROTOCOL: String(request.headers["git-protocol"]),
      PATH_INFO: url.pathname.replace("/octo/repo", "/.git"),
      QUERY_STRING: url.search.slice(1),
      REQUEST_METHOD: request.method,
      HTTP_CONTENT_ENCODING: request.headers["content-encoding"],
      CONTENT_TYPE: request.headers["content-type"],
    };
    const { stdout } = spawnSync("git", ["http-backend"], { env, input });
    const end = stdout.indexOf("\r\n\r\n");
    const headers = Object.fromEntries(
      stdout
        .subarray(0, end)
        .toString()
        .split("\r\n")
        .map((line) => line.split(": ")),
    );
    return { status: 200, headers, body: stdout.subarray(end + 4) };
  }
}

function page<T>(items: T[], url: URL, toJson: (item: T) => unknown): Reply {
  const size = Math.min(Number(url.searchParams.get("per_page") ?? 30), 100);
  const number = Number(url.searchParams.get("page") ?? 1);
  const next = new URL(url);
  next.searchParams.set("page", String(number + 1));
  const headers = number * size < items.length ? { link: `<${next}>; rel="next"` } : undefined;
  return { status: 200, headers, body: items.slice((number - 1) * size, number * size).map(toJson) };
}
