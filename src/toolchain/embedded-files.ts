// The only import that needs a bundle. index.ts loads it on demand, so that the rest runs from source too.
import files from "embedded:boilerplate";

export const boilerplateFiles: Record<string, string> = files;
