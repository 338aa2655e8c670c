/**
 * Runs `work` with a signal that follows `outer`, and that aborts after so many seconds. Node may collect a signal of
 * AbortSignal.timeout that only AbortSignal.any refers to, and then it never fires.
 */
export async function withinSeconds<Value>(
  seconds: number | undefined,
  outer: AbortSignal | undefined,
  work: (signal: AbortSignal) => Promise<Value>,
): Promise<Value> {
  const limit = new AbortController();
  const timer =
    seconds === undefined ? undefined : setTimeout(() => limit.abort(), Math.min(1000 * seconds, 2 ** 31 - 1));
  try {
    return await work(outer ? AbortSignal.any([limit.signal, outer]) : limit.signal);
  } finally {
    clearTimeout(timer);
  }
}
