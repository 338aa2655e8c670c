// The programs of chapters 9 and 10 of Mastering Go (first edition), each against a model-labelled verdict.
import path from "node:path";
import { check, folderArgument, outcomeOf } from "./harness.ts";

interface Expectation {
  args?: string[];
  /** Exactly the outcomes of the program. */
  want: string[];
  why?: string;
}

const verified = ["verified"];

const expectations: Record<string, Expectation> = {
  "ch09/create.go": { want: verified },
  "ch09/pipeline.go": { args: ["1", "4"], want: ["race"], why: "nothing orders the accesses to CLOSEA" },
  "ch09/readCh.go": { want: verified },
  "ch09/simple.go": { want: verified },
  "ch09/syncGo.go": {
    args: ["-n", "3"],
    want: verified,
    why: "it copies a WaitGroup in use, which go run -race allows too",
  },
  "ch09/writeCh.go": { want: verified, why: "the sender is blocked, but main returns" },
  "ch10/bufChannel.go": { want: verified },
  "ch10/chSquare.go": { args: ["4"], want: verified },
  "ch10/closeNilChannel.go": { want: ["panic"] },
  "ch10/defineOrder.go": { want: verified },
  "ch10/forgetMutex.go": { want: ["deadlock", "panic"], why: "no Unlock, and Done can come before Add" },
  "ch10/maxprocs.go": { want: verified },
  "ch10/monitor.go": { args: ["2"], want: verified },
  "ch10/mutex.go": { args: ["3"], want: verified },
  "ch10/nilChannel.go": { want: ["budget"], why: "it has no fault, but its sum takes ever new values" },
  "ch10/noRaceC.go": { args: ["4"], want: verified },
  "ch10/raceC.go": { args: ["3"], want: ["race"] },
  "ch10/rwMutex.go": { want: ["panic", "race"], why: "Add in the new goroutine can come just as Wait returns" },
  "ch10/select.go": { args: ["3"], want: verified },
  "ch10/simpleContext.go": { args: ["4"], want: verified },
  "ch10/slowWWW.go": { want: ["unsupported"], why: "it needs the network" },
  "ch10/timeOut1.go": { want: verified },
  "ch10/timeOut2.go": { args: ["100"], want: verified },
  "ch10/useContext.go": { args: ["http://localhost/"], want: ["unsupported"], why: "it needs the network" },
  "ch10/workerPool.go": { args: ["5", "2"], want: verified },
};

const [folder, flags] = folderArgument("npx tsx bench/mastering-go.ts MASTERING_GO [FLAG]...");
let right = 0;
for (const [file, { args = [], want, why }] of Object.entries(expectations)) {
  const run = check(path.join(folder, path.dirname(file)), [
    "--timeout=20s",
    ...flags,
    path.basename(file),
    "--",
    ...args,
  ]);
  if (run.results.map(outcomeOf).sort().join() === want.join()) right++;
  else {
    const got = run.results.map((result) => `${outcomeOf(result)}: ${result.message}`).join("\n  ") || run.stderr;
    console.log(`${file}: want ${want.join(" and ")}${why ? ` (${why})` : ""}, got\n  ${got}`);
  }
}
console.log(`${right} of ${Object.keys(expectations).length} programs get the expected verdict`);
