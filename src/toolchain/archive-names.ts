// Which names an archive may hold. The rules are those of all systems together, so an archive fares alike on each.

/** Whether a member of that name lands inside the folder that is unpacked to. */
export function staysInside(name: string): boolean {
  // Windows takes a backslash for a separator, a colon for a drive or a stream, and drops trailing spaces.
  return !/^\/|[\\:\0]/.test(name) && !name.split("/").some((part) => /^\.\.[. ]*$/.test(part));
}

/** Whether a symbolic link points inside. It may climb only at first: a later ".." could follow another link. */
export function linkStaysInside(name: string, target: string): boolean {
  const depth = name.split("/").filter((part) => part !== "" && part !== ".").length - 1;
  const climb = /^(?:\.\.(?:\/|$))*/.exec(target)?.[0] ?? "";
  return Math.ceil(climb.length / 3) <= depth && staysInside(target.slice(climb.length));
}
