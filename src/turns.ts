// Which entry of a package searches when, and for how long. All have a short turn first; then the time goes where it is
// of use. Each search starts afresh and makes the same steps, so a longer one finds what it would have found by itself.
import type { SearchResponse } from "./backends/protocol.ts";
import type { TimeBudget } from "./plan/time-budget.ts";
import type { CheckRequest } from "./request.ts";
import type { Patience } from "./wire/index.ts";

export interface Turn {
  seconds: number;
  threads: number;
  patience?: Patience;
}

/** An entry. */
export interface Contender {
  search(turn: Turn): Promise<SearchResponse>;
  reachesChange(response: SearchResponse): boolean;
  /** Takes the last response. */
  finish(response: SearchResponse): void;
}

/** `response` is that of the first turn, if there has been one. */
interface Unfinished {
  contender: Contender;
  response?: SearchResponse;
}

const firstSeconds = 1;
/** A second turn starts afresh, so it is worth nothing unless it is this long. */
const leastSecondSeconds = 3;
/** The seconds that the entries of one package share: for finding bugs, and beyond that for proofs that are in sight. */
const [hunting, proving] = [30, 150];
/** An entry with no prospects is stopped after this part of its share of `hunting`. */
const benefitOfDoubt = 1 / 4;
/** An entry that reaches a change counts for so many others. */
const changeWeight = 4;

export async function takeTurns(
  contenders: Contender[],
  { limits, backend, signal }: Pick<CheckRequest, "limits" | "backend" | "signal">,
  budget: TimeBudget,
  now = (): number => performance.now() / 1000,
): Promise<void> {
  const isPatient = limits.isPatient === true || backend === "ltsmin";
  const finish = (contender: Contender, response: SearchResponse): void => {
    budget.expect(-1);
    contender.finish(response);
  };
  const isTimeShared = !isPatient || (limits.totalSeconds !== undefined && backend !== "ltsmin");
  const unfinished =
    contenders.length > 1 && isTimeShared && limits.seconds >= leastSecondSeconds
      ? await firstTurns(contenders, limits.threads, budget, finish)
      : contenders.map((contender) => ({ contender }));
  const waiting = byProspects(unfinished);
  let weights = waiting.reduce((sum, { weight }) => sum + weight, 0);
  let [forHunting, forProving] = [hunting, proving];
  for (const { contender, response, weight, proofSeconds, showsNews } of waiting) {
    const isTouched = weight > 1;
    const fair = (forHunting * weight) / weights;
    const share = isTouched || showsNews ? Math.min(Math.max(fair, leastSecondSeconds), forHunting) : fair;
    const patience = {
      least: isTouched ? share : fair * benefitOfDoubt,
      withNews: share,
      nearProof: share + forProving,
    };
    const expected = proofSeconds < Infinity ? patience.nearProof : showsNews ? patience.withNews : patience.least;
    const seconds = signal?.aborted ? 0 : budget.share();
    weights -= weight;
    if (response && Math.min(seconds, isPatient ? Infinity : expected) < leastSecondSeconds) {
      finish(contender, response);
      forHunting -= fair;
      continue;
    }
    const start = now();
    finish(contender, await contender.search({ seconds, threads: limits.threads, ...(!isPatient && { patience }) }));
    const spent = now() - start;
    forHunting -= Math.min(spent, share);
    forProving = Math.max(forProving - Math.max(spent - share, 0), 0);
  }
}

/** They run side by side, and share the threads. */
async function firstTurns(
  contenders: Contender[],
  threads: number,
  budget: TimeBudget,
  finish: (contender: Contender, response: SearchResponse) => void,
): Promise<Unfinished[]> {
  const patience = { least: firstSeconds, withNews: firstSeconds, nearProof: firstSeconds };
  const lanes = Math.min(threads, contenders.length);
  const queue = contenders.entries();
  const unfinished: (Unfinished | undefined)[] = [];
  const lane = async (): Promise<void> => {
    for (const [index, contender] of queue) {
      const seconds = budget.share();
      const response = await contender.search({ seconds, threads: Math.floor(threads / lanes), patience });
      if (response.outlook) unfinished[index] = { contender, response };
      else finish(contender, response);
    }
  };
  await Promise.all(Array.from({ length: lanes }, lane));
  return unfinished.filter((each) => each !== undefined);
}

interface Prospects {
  weight: number;
  proofSeconds: number;
  showsNews: boolean;
}

/** Those that reach a change come first, then the nearest proofs, then those with new orderings. */
function byProspects(unfinished: Unfinished[]): (Unfinished & Prospects)[] {
  return unfinished
    .map((each) => ({
      ...each,
      weight: each.response && each.contender.reachesChange(each.response) ? changeWeight : 1,
      proofSeconds: each.response?.outlook?.proofSeconds ?? Infinity,
      showsNews: each.response?.outlook?.showsNews ?? true,
    }))
    .sort(
      (a, b) => b.weight - a.weight || a.proofSeconds - b.proofSeconds || Number(b.showsNews) - Number(a.showsNews),
    );
}
