#!/usr/bin/env node
process.argv.splice(2, 0, "pslrec");
await import("./cli.js");
