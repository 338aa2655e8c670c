/** What the later stages need in order to build and run a model. */
export interface Toolchain {
  /** Path of the go command. */
  go: string;
  /** As in `go env GOVERSION`: "go1.26.8". */
  goVersion: string;
  goRoot: string;
  /** The whole environment of every child process. It holds no token. */
  env: Record<string, string>;
  /** A folder that outlives the run. Other runs may use it at the same time. */
  cacheFolder: string;
  /** The unpacked boilerplate/. Its path names its content, so Go's build cache keeps the compiled runtime. */
  boilerplate: string;
  /** Path of the built SSA exporter. */
  exporter: string;
  /** The compiler checks its IR after each pass. The tests ask for that with GO2PINS_SANITY=1. */
  sanityChecks: boolean;
  /** Which functions of a model become Go. The tests ask for all or none with GO2PINS_TIER. */
  tier: "mixed" | "compiled" | "interpreted";
  /** The folder of LTSmin's programs, installed on the first call if need be. */
  ltsmin(): Promise<string>;
}
