// Uploads and downloads the artifacts of a workflow run.
// The library's unzipper imports, and never calls, the package "buffers", which has no licence. So that the bundle can be
// given away, package.json puts "bl" in its place.
import { readdir } from "node:fs/promises";
import path from "node:path";
import type { ArtifactClient, FindOptions } from "@actions/artifact";
import { unlessSilent } from "./silence.ts";

/** Another workflow run than this one. */
export type OtherRun = FindOptions["findBy"];

/** Loaded on demand: it brings a storage SDK that is slow to start. */
async function client(): Promise<ArtifactClient> {
  return (await import("@actions/artifact")).default;
}

/** Returns the artifact's id. */
export async function uploadFolder(name: string, folder: string): Promise<number | undefined> {
  const files = (await readdir(folder)).map((file) => path.join(folder, file));
  const artifacts = await client();
  return (await unlessSilent(() => artifacts.uploadArtifact(name, files, folder))).id;
}

/** Unpacks each wanted artifact into a folder of its name. Of a job that was run again, the last attempt counts. */
export async function downloadArtifacts(
  wanted: (name: string) => boolean,
  folder: string,
  findBy: OtherRun,
): Promise<void> {
  const artifacts = await client();
  const listed = await unlessSilent(() => artifacts.listArtifacts({ latest: true, findBy }));
  for (const { id, name } of listed.artifacts) {
    if (wanted(name))
      await unlessSilent(() => artifacts.downloadArtifact(id, { path: path.join(folder, name), findBy }));
  }
}
