// Where the manual is. A report is read far from this project's checkout, so a relative path would lead nowhere.

export function manualOf(repositoryUrl: string, ref: string): string {
  return `${repositoryUrl}/blob/${ref}/docs`;
}

/** That of the release which the documented workflows name. */
export const manualUrl = manualOf("https://github.com/org/go2pins-action", "v1");

export const pages = {
  severities: "findings.md#bugs-and-warnings",
  ignoring: "findings.md#ignoring-a-finding",
  unreached: "findings.md#changed-lines-that-were-not-reached",
  failOn: "action.md#what-fails-the-job",
  stubs: "modelling.md#stubs",
} as const;
