// "Did you mean" for variables, keys and keywords.
import { distance } from "fastest-levenshtein";

/** Up to `count` candidates that `name` may be a slip for, the nearest first. */
export function nearestNames(name: string, candidates: Iterable<string>, count = 3): string[] {
  const wanted = name.toLowerCase();
  // Two swapped letters are two edits.
  const tolerance = wanted.length < 4 ? 1 : Math.max(2, Math.floor(wanted.length / 4));
  return [...new Set(candidates)]
    .map((candidate) => {
      const other = candidate.toLowerCase();
      const edits = distance(wanted, other);
      const isPart = Math.min(wanted.length, other.length) >= 3 && (other.includes(wanted) || wanted.includes(other));
      return { candidate, edits, isNear: edits <= tolerance || isPart };
    })
    .filter(({ candidate, isNear }) => isNear && candidate !== name)
    .sort((a, b) => a.edits - b.edits || (a.candidate < b.candidate ? -1 : 1))
    .slice(0, count)
    .map(({ candidate }) => candidate);
}

/** A sentence to append to an error, with its leading space; empty if nothing is near. */
export function didYouMean(name: string, candidates: Iterable<string>): string {
  const nearest = nearestNames(name, candidates).map((candidate) => JSON.stringify(candidate));
  return nearest.length === 0 ? "" : ` Did you mean ${nearest.join(" or ")}?`;
}
