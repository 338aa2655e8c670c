/** The files of boilerplate/ by relative path, put in by scripts/bundle.ts. */
declare module "embedded:boilerplate" {
  const files: Record<string, string>;
  export default files;
}
