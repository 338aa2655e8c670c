// The goroutines, channels, locks and values after some steps of a counterexample.
//
// The HTML page runs this function too, from its source text, so it must refer to nothing outside itself.
import type { Counterexample, Step } from "../results.ts";

export interface Snapshot {
  /** Those that have started. */
  goroutines: { id: number; status: string; changed: boolean }[];
  objects: (NonNullable<Step["object"]> & { changed: boolean })[];
  values: { name: string; value: string; changed: boolean }[];
}

/** `changed` marks what the last of the `taken` steps touched. */
export function snapshotAfter(run: Counterexample, taken: number): Snapshot {
  const goroutines = new Map<number, Snapshot["goroutines"][number]>([
    [1, { id: 1, status: "started", changed: false }],
  ]);
  const objects = new Map<number, Snapshot["objects"][number]>();
  const values = new Map<string, Snapshot["values"][number]>();
  run.trace.slice(0, taken).forEach(({ goroutine: id, operation, action, peer, object, changes = [] }, index) => {
    const changed = index === taken - 1;
    // A run that does not loop ends with a step for each of its waiters.
    const isFinal =
      run.loopStart === null &&
      operation === "wait" &&
      run.trace.findLastIndex((step) => step.goroutine === id) === index;
    const waiter = isFinal ? run.waiters?.find(({ goroutine }) => goroutine === id) : undefined;
    const status = waiter ? `blocked at ${waiter.action}` : `after ${action}`;
    if (id !== 0) goroutines.set(id, { id, status: operation === "exit" ? "finished" : status, changed });
    if (operation === "go" && peer !== undefined) goroutines.set(peer, { id: peer, status: "started", changed });
    if (object) objects.set(object.id, { ...object, changed });
    for (const change of changes) values.set(change.name, { ...change, changed });
  });
  if (taken >= run.trace.length) {
    for (const { goroutine: id, action } of run.waiters ?? []) {
      goroutines.set(id, { id, status: `blocked at ${action}`, changed: goroutines.get(id)?.changed ?? false });
    }
  }
  // One expression can name several objects: from.mu is another lock in each transfer.
  const idsByName = new Map<string, Set<number>>();
  for (const { object } of run.trace) {
    if (object) idsByName.set(object.name, (idsByName.get(object.name) ?? new Set<number>()).add(object.id));
  }
  for (const object of objects.values()) {
    if (idsByName.get(object.name)?.size !== 1) object.name += ` (${object.type} ${object.id})`;
  }
  return {
    goroutines: [...goroutines.values()].sort((a, b) => a.id - b.id),
    objects: [...objects.values()],
    values: [...values.values()],
  };
}
