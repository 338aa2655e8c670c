// A client for one repository, which waits out rate limits and retries GitHub's own failures.
import { defaults } from "@actions/github/lib/utils";
import { retry } from "@octokit/plugin-retry";
import { throttling } from "@octokit/plugin-throttling";
import { Octokit } from "@octokit/rest";

export interface GitHub {
  octokit: Octokit;
  repository: { owner: string; repo: string };
  /** What `octokit` sends its requests through. */
  fetch: typeof fetch;
}

export interface Connection {
  token: string;
  apiUrl: string;
  owner: string;
  repo: string;
  log(message: string): void;
}

const mostRetries = 3;
/** The verdict does not depend on the API, so it is not worth a runner's hour. */
const longestWaitSeconds = 120;
const replyTimeoutSeconds = 30;

export function connect({ token, apiUrl, owner, repo, log }: Connection): GitHub {
  const throughProxy = defaults.request?.fetch as typeof fetch;
  const timed: typeof fetch = async (url, init) =>
    throughProxy(url, { ...init, signal: AbortSignal.timeout(replyTimeoutSeconds * 1000) });
  function onLimit(seconds: number, _request: unknown, _octokit: unknown, retries: number): boolean {
    if (seconds > longestWaitSeconds || retries >= mostRetries) return false;
    log(`GitHub's rate limit is reached. Waiting for ${seconds} s.`);
    return true;
  }
  const quiet = (): void => {};
  const octokit = new (Octokit.plugin(retry, throttling))({
    auth: token || undefined,
    baseUrl: apiUrl,
    userAgent: "go2pins-action",
    request: { fetch: timed },
    log: { debug: quiet, info: quiet, warn: log, error: quiet },
    // 429 is the throttling plugin's, which knows how long to wait.
    retry: { doNotRetry: [400, 401, 403, 404, 410, 422, 429, 451] },
    throttle: { onRateLimit: onLimit, onSecondaryRateLimit: onLimit },
  });
  return { octokit, repository: { owner, repo }, fetch: timed };
}

export function statusOf(error: unknown): number | undefined {
  return error instanceof Error && "status" in error && typeof error.status === "number" ? error.status : undefined;
}

/** GitHub answers 404 where a token may not even know that the thing exists. */
export function isRefusal(error: unknown): boolean {
  return [403, 404].includes(statusOf(error) ?? 0) && !/rate limit/i.test(String(error));
}
