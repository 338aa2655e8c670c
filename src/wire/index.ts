// The types of the messages, and their decoding.
import * as v from "valibot";
import * as messages from "./messages.ts";

type Of<Name extends keyof typeof messages> = v.InferOutput<(typeof messages)[Name]>;

export type SearchRequest = Of<"Request">;
export type SearchResponse = Of<"Response">;
export type DisplayRequest = Of<"DisplayRequest">;
export type AddedAtoms = Of<"AddedAtoms">;
export type Violation = Of<"Violation">;
export type Incomplete = Of<"Incomplete">;
export type TrialRequest = Of<"TrialRequest">;
export type Trial = Of<"Trial">;
export type Patience = Of<"Patience">;
export type Progress = Of<"Progress">;
export type Order = Of<"Order">;
export type Answer = Of<"Answer">;
export type Message = Of<"Message">;

/** Throws at anything that is missing, unknown or of another type, and at a response that does not fit the request. */
export function decodeMessage(value: unknown, request: SearchRequest): Message {
  const parsed = v.safeParse(messages.Message, value);
  if (!parsed.success) {
    const [issue] = parsed.issues;
    throw new Error(`${v.getDotPath(issue) ?? "the message"}: ${issue.message}`);
  }
  const { response } = parsed.output;
  if (response && response.accepted.length !== request.automata.length)
    throw new Error(`response.accepted: ${response.accepted.length} answers for ${request.automata.length} automata`);
  return parsed.output;
}

export const decodeProgress = (value: unknown): Progress => v.parse(messages.Progress, value);

export const decodeTrials = (value: unknown): Trial[] => v.parse(v.array(messages.Trial), value);
