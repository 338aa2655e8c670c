// One job of a workflow, as a process of its own, because the action's libraries read the environment and print.
// Usage: job.ts MODE [build]   Its last line is JSON.
import { prepareCachedToolchain } from "../../src/toolchain/actions-cache.ts";
import { runProcess } from "../../src/toolchain/process.ts";
import { boilerplate, folderWith } from "./scratch.ts";

const [mode, build] = process.argv.slice(2);
const [said, warnings] = [[], []];
const { tools, save } = await prepareCachedToolchain(
  {
    folder: process.env.GITHUB_WORKSPACE,
    environment: process.env,
    boilerplate,
    log: (message) => said.push(message),
    warn: (message) => warnings.push(message),
  },
  mode,
);
let compiled = "";
if (build) {
  const runtime = JSON.stringify(`${tools.boilerplate}/runtime`);
  const cwd = folderWith({
    "go.mod": `module model\ngo 1.25\nrequire go2pins v0.0.0\nreplace go2pins => ${runtime}\n`,
    "main.go": 'package main\nimport "go2pins/engine"\nfunc main() { engine.Run() }\n',
  });
  compiled = (await runProcess(tools.go, ["build", "-v"], { cwd, env: tools.env })).stderr;
}
await save();
process.stdout.write(`\n${JSON.stringify({ tools, said, warnings, compiled })}`, () => process.exit());
