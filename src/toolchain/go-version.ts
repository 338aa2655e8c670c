// Go's versions, written without "go". They are ordered 1.25 < 1.25beta1 < 1.25rc1 < 1.25.0 < 1.25.1.

const pattern = /^1\.(0|[1-9]\d{0,3})(?:(\.|rc|beta)(0|[1-9]\d{0,3}))?$/;
const stages = [undefined, "beta", "rc", "."];

/** Only what passes this test ever becomes part of a URL or a path. */
export function isVersion(text: string): boolean {
  return pattern.test(text);
}

function parts(version: string): [minor: number, stage: number, number: number] {
  const [, minor, stage, number] = pattern.exec(version) ?? [];
  return [Number(minor), stages.indexOf(stage), Number(number ?? 0)];
}

export function compareVersions(a: string, b: string): number {
  const [x, y] = [parts(a), parts(b)];
  return x[0] - y[0] || x[1] - y[1] || x[2] - y[2];
}

export function atLeast(version: string, minimum: string): boolean {
  return compareVersions(version, minimum) >= 0;
}

export function newest(versions: string[]): string | undefined {
  return versions.toSorted(compareVersions).at(-1);
}

/** "1.25" of "1.25.3". */
export function seriesOf(version: string): string {
  return `1.${parts(version)[0]}`;
}

export function isStable(version: string): boolean {
  return stages[parts(version)[1]] === ".";
}

/** A series is not a release: "1.25" was released as "1.25.0". */
export function firstRelease(version: string): string {
  return version === seriesOf(version) ? `${version}.0` : version;
}
