// Usage: building.ts [small | server | long | FOLDER]...
// What a check with default flags takes up to the start of its first search: loading, building, and one run of each test.
// Caches are warm, and the package has just been edited. A FOLDER is a writable package. Linux only.
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { cli } from "./harness.ts";
import { type Usage, usageOf } from "./usage.ts";

const scratch = mkdtempSync(path.join(tmpdir(), "go2pins-building-"));
const repeats = Number(process.env.REPEATS ?? 3);

const untilSearch = (folder: string): Promise<Usage> =>
  usageOf(
    [process.execPath, cli, "check", "."],
    folder,
    ([program = "", verb]) => path.basename(program) === "model" && verb === "check",
  );
const goTest = (folder: string): Promise<Usage> => usageOf(["go", "test", "-race", "."], folder);

/** The median by processor time. Each run follows an edit, and one more comes first to warm the caches. */
async function measure(label: string, folder: string, run: (folder: string) => Promise<Usage>): Promise<Usage> {
  const tests = readdirSync(folder).filter((file) => file.endsWith("_test.go"));
  const clause = /^package \w+/m.exec(readFileSync(path.join(folder, tests[0] ?? ""), "utf8"));
  const edited = path.join(folder, "edited_test.go");
  const runs: Usage[] = [];
  try {
    for (let count = 0; count <= repeats; count++) {
      writeFileSync(edited, `${clause}\n\nvar edited = []string{"${performance.timeOrigin + performance.now()}"}\n`);
      runs.push(await run(folder));
    }
  } finally {
    rmSync(edited);
  }
  const median = runs.slice(-repeats).sort((a, b) => a.cpuSeconds - b.cpuSeconds)[repeats >> 1];
  if (!median) throw new Error("REPEATS must be at least 1");
  const { seconds, cpuSeconds, bytes } = median;
  console.log(
    `${label}: ${seconds.toFixed(2)} s, ${cpuSeconds.toFixed(2)} s of processor, ${(bytes / 2 ** 30).toFixed(2)} GiB`,
  );
  return median;
}

function ratio(a: Usage, b: Usage): void {
  console.log(
    `  ratio: ${(a.seconds / b.seconds).toFixed(1)}, of processor time ${(a.cpuSeconds / b.cpuSeconds).toFixed(1)}`,
  );
}

function moduleIn(name: string): string {
  const folder = path.join(scratch, name);
  mkdirSync(folder);
  writeFileSync(path.join(folder, "go.mod"), "module example.com/bench\n\ngo 1.25\n");
  return folder;
}

function smallSource(): string {
  const folder = moduleIn("small");
  cpSync(path.join(import.meta.dirname, "../tests/cases/basic/pipeline"), folder, { recursive: true });
  return folder;
}

function serverSource(): string {
  const folder = moduleIn("server");
  const source = `package server

import (
	"io"
	"net/http"
	"net/http/httptest"
	"testing"
)

func TestGreeting(t *testing.T) {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { io.WriteString(w, "hello") }))
	defer server.Close()
	response, err := server.Client().Get(server.URL)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	if body, _ := io.ReadAll(response.Body); string(body) != "hello" {
		t.Errorf("got %q", body)
	}
}
`;
  writeFileSync(path.join(folder, "server_test.go"), source);
  return folder;
}

/** One function of nested conditions over package variables, as generated state machines have. */
function longSource(lines: number): string {
  const body: string[] = [];
  for (let rule = 0; body.length < lines; rule++) {
    body.push(
      `\tif a == ${rule % 97} && input > ${rule % 7} {`,
      `\t\tif b != ${rule % 89} || c < ${rule} {`,
      `\t\t\tif (c+input)%${2 + (rule % 5)} == 0 {`,
      `\t\t\t\ta, b = (a+${rule})%97, (b*3+input)%89`,
      `\t\t\t\treturn ${rule}`,
      "\t\t\t}",
      `\t\t\tc += ${rule % 11}`,
      "\t\t}",
      "\t}",
    );
  }
  const folder = moduleIn(`long${lines}`);
  const test =
    "func TestStep(t *testing.T) {\n\tdone := make(chan int)\n\tgo func() { done <- step(1) }()\n\tstep(<-done)\n}\n";
  const step = `func step(input int) int {\n${body.join("\n")}\n\treturn -1\n}\n`;
  writeFileSync(
    path.join(folder, "long_test.go"),
    `package long\n\nimport "testing"\n\nvar a, b, c int\n\n${step}\n${test}`,
  );
  return folder;
}

try {
  for (const name of process.argv.length > 2 ? process.argv.slice(2) : ["small", "server", "long"]) {
    if (name === "small") {
      await measure("A small package without I/O", smallSource(), untilSearch);
    } else if (name === "server") {
      const folder = serverSource();
      ratio(
        await measure("A test of an httptest server", folder, untilSearch),
        await measure("The same with go test -race", folder, goTest),
      );
    } else if (name === "long") {
      const short = await measure("7,400 lines", longSource(7_400), untilSearch);
      ratio(await measure("74,000 lines", longSource(74_000), untilSearch), short);
    } else {
      await measure(name, path.resolve(name), untilSearch);
    }
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
