// Keeps one comment on a pull request up to date.
import { type GitHub, isRefusal, statusOf } from "./client.ts";

export interface Comment {
  pullRequest: number;
  /** Tells apart the comments of several uses of the action. Letters, digits, "_", "." and "-". */
  name: string;
  /** The pull request's head when it was checked. */
  head: string;
  /** Later runs have higher ids. */
  runId: number;
  markdown: string;
  /** If false, an existing comment is updated but none is added. */
  create: boolean;
}

export type Delivery = { outcome: "written"; url: string } | { outcome: "outdated" | "unwanted" };

/** GitHub takes 65,536 characters. The rest is for the marker. */
export const longestComment = 65_000;

interface Posted {
  id: number;
  url: string;
  body: string;
  runId: number;
}

type Plan = { step: "create" } | { step: "update"; id: number } | { step: "stop"; delivery: Delivery };

export async function deliverComment(github: GitHub, comment: Comment): Promise<Delivery> {
  const { issues } = github.octokit.rest;
  const body = `<!-- go2pins name=${comment.name} run=${comment.runId} -->\n${comment.markdown}`;
  let plan = await makePlan(github, comment, body);
  // A plan changes only if another run, or a person, acts on the comment at the same moment.
  for (let round = 0; round < 3 && plan.step !== "stop"; round++) {
    const current = plan;
    const request = {
      fetch: whileWanted(github.fetch, async () => {
        plan = await makePlan(github, comment, body);
        return JSON.stringify(plan) === JSON.stringify(current);
      }),
    };
    try {
      const reply =
        current.step === "create"
          ? await issues.createComment({ ...github.repository, issue_number: comment.pullRequest, body, request })
          : await issues.updateComment({ ...github.repository, comment_id: current.id, body, request });
      if (reply.data?.html_url) return { outcome: "written", url: reply.data.html_url };
    } catch (error) {
      if (current.step === "create" || statusOf(error) !== 404) throw error;
      plan = await makePlan(github, comment, body);
    }
  }
  if (plan.step === "stop") return plan.delivery;
  throw new Error("the comment kept changing while it was being written");
}

/**
 * Octokit's plugins repeat a request blindly. But a POST that got a 502 may have gone through, and during the wait a
 * newer run may have commented. So each repetition first asks whether it is still wanted.
 */
function whileWanted(send: typeof fetch, wanted: () => Promise<boolean>): typeof fetch {
  let attempts = 0;
  return async (url, init) =>
    attempts++ === 0 || (await wanted()) ? send(url, init) : new Response(null, { status: 204 });
}

async function makePlan(github: GitHub, comment: Comment, body: string): Promise<Plan> {
  const { issues, pulls } = github.octokit.rest;
  const own = await ownComments(github, comment);
  const [first, ...surplus] = own;
  if (!first && !comment.create) return { step: "stop", delivery: { outcome: "unwanted" } };
  const { data: pull } = await pulls.get({ ...github.repository, pull_number: comment.pullRequest });
  if (pull.head.sha !== comment.head || own.some(({ runId }) => runId > comment.runId)) {
    return { step: "stop", delivery: { outcome: "outdated" } };
  }
  // Two runs that start together can each find no comment and add one.
  for (const { id } of surplus) {
    await issues.deleteComment({ ...github.repository, comment_id: id }).catch((error: unknown) => {
      if (!isRefusal(error)) throw error;
    });
  }
  if (!first) return { step: "create" };
  if (first.body.trimEnd() === body.trimEnd())
    return { step: "stop", delivery: { outcome: "written", url: first.url } };
  return { step: "update", id: first.id };
}

/** Anybody can copy the marker, so the author must be ours too. */
async function ownComments(github: GitHub, { pullRequest, name }: Comment): Promise<Posted[]> {
  const { octokit, repository } = github;
  const all = await octokit.paginate(octokit.rest.issues.listComments, {
    ...repository,
    issue_number: pullRequest,
    per_page: 100,
  });
  const marked = all.flatMap(({ id, html_url: url, body = "", user }) => {
    const marker = /^<!-- go2pins name=(\S+) run=(\d+) -->/.exec(body);
    return user && marker?.[1] === name ? [{ id, url, body, runId: Number(marker[2]), user }] : [];
  });
  if (marked.length === 0) return [];
  const login = await ownLogin(
    github,
    marked.some(({ user }) => user.type === "Bot" && user.login !== workflowBot),
  );
  return marked.filter(({ user }) => user.login === login);
}

const workflowBot = "github-actions[bot]";

/** Only a person's token may ask the REST API who it is. An app's token has to ask GraphQL. */
async function ownLogin({ octokit }: GitHub, mayBeApp: boolean): Promise<string> {
  try {
    return (await octokit.rest.users.getAuthenticated()).data.login;
  } catch (error) {
    if (!isRefusal(error)) throw error;
  }
  if (!mayBeApp) return workflowBot;
  try {
    const { viewer } = await octokit.graphql<{ viewer: { login: string } }>("{ viewer { login } }");
    return viewer.login.replace(/(?:\[bot\])?$/, "[bot]");
  } catch (error) {
    if (!isRefusal(error)) throw error;
    return workflowBot;
  }
}
