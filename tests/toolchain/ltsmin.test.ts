import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { Header } from "tar";
import { prepareToolchain } from "../../src/toolchain/index.ts";
import { archiveOf } from "../../src/toolchain/ltsmin.ts";
import { cutOff, serve } from "./loopback.ts";
import { boilerplate, fakeGo, folderWith } from "./scratch.ts";

const script = "#!/bin/sh\n";
const program = { path: "v3.0.2/bin/pins2lts-mc", mode: 0o4755, text: script };
const goFolder = folderWith({ go: fakeGo("1.25.3") });

function tarOf(members) {
  const blocks = members.flatMap(({ text = "", ...fields }) => {
    const header = new Header({ type: "File", mode: 0o644, size: text.length, mtime: new Date(), ...fields });
    header.encode();
    return [header.block, Buffer.from(text.padEnd(Math.ceil(text.length / 512) * 512, "\0"))];
  });
  return gzipSync(Buffer.concat([...blocks, Buffer.alloc(1024)]));
}

async function offer(t, archive, cutOffs = 0) {
  let left = cutOffs;
  const { url, requests } = await serve(t, (_, response) =>
    left-- > 0 ? cutOff(response, archive) : response.end(archive),
  );
  return { url: `${url}/ltsmin.tgz`, sha256: createHash("sha256").update(archive).digest("hex"), requests };
}

const prepare = (ltsmin, environment = {}, cacheFolder = folderWith()) =>
  prepareToolchain({
    folder: folderWith(),
    environment: { PATH: goFolder, ...environment },
    cacheFolder,
    ltsmin,
    boilerplate,
  });

test("a setting wins over PATH", async () => {
  const [onPath, set] = [folderWith({ "pins2lts-seq": script }), folderWith({ "bin/pins2lts-mc": script })];
  const PATH = goFolder + path.delimiter + onPath;
  assert.equal(await (await prepare({}, { PATH })).ltsmin(), onPath);
  assert.equal(await (await prepare({}, { PATH, GO2PINS_LTSMIN: set })).ltsmin(), path.join(set, "bin"));
  assert.equal(await (await prepare({ folder: onPath }, { GO2PINS_LTSMIN: set })).ltsmin(), onPath);
  await assert.rejects((await prepare({ folder: goFolder }, { PATH })).ltsmin(), /LTSmin is not in /);
});

test("an archive is downloaded only when asked for, once, and again if it is damaged", async (t) => {
  const link = { path: "v3.0.2/bin/pins2lts-seq", type: "SymbolicLink", linkpath: "../bin/pins2lts-mc" };
  const source = await offer(t, tarOf([program, link]), 1);
  const tools = await prepare(source);
  assert.equal(source.requests.length, 0);
  const file = path.join(await tools.ltsmin(), "pins2lts-seq");
  assert.equal(statSync(file).mode & 0o4100, 0o100);
  assert.equal(source.requests.length, 2);

  const environment = { GO2PINS_LTSMIN_URL: source.url, GO2PINS_LTSMIN_SHA256: source.sha256.toUpperCase() };
  const again = async () => (await prepare({}, environment, tools.cacheFolder)).ltsmin();
  assert.equal(await again(), path.dirname(file));
  assert.equal(source.requests.length, 2);
  writeFileSync(file, "");
  await again();
  assert.equal(readFileSync(file, "utf8"), script);
});

test("bad archives are refused, and leave nothing behind", async (t) => {
  const outside = folderWith({ kept: "kept" });
  const symlink = (path, linkpath) => ({ path, type: "SymbolicLink", linkpath });
  const escapes = /escapes its folder/;
  for (const [name, archive, message, sha256] of [
    ["wrong checksum", tarOf([program]), /its SHA-256 is [0-9a-f]{64}, not 0{64}/, "0".repeat(64)],
    ["no archive", Buffer.from("<html>".repeat(200)), /Refusing/],
    ["half an archive", tarOf([program]).subarray(0, 60), /Refusing/],
    ["no LTSmin", tarOf([{ path: "README" }]), /has no executable pins2lts-mc/],
    ["parent", tarOf([program, { path: "a/../../../escaped" }]), escapes],
    ["absolute", tarOf([program, { path: `${outside}/escaped` }]), escapes],
    ["backslashes", tarOf([program, { path: "..\\..\\escaped" }]), escapes],
    ["drive", tarOf([program, { path: "C:escaped" }]), escapes],
    ["absolute link", tarOf([program, symlink("out", outside), { path: "out/escaped" }]), escapes],
    ["link to the parent", tarOf([program, symlink("./a/out", "../..")]), escapes],
    ["link through a link", tarOf([program, symlink("here", "."), symlink("out", "here/..")]), escapes],
    ["link inside a link", tarOf([program, symlink("here", "."), symlink("here/out", "..")]), /Refusing/],
    ["hard link", tarOf([program, { path: "out", type: "Link", linkpath: `${outside}/kept` }]), escapes],
    [
      "hard link to a link",
      tarOf([program, symlink("a/up", ".."), { path: "out", type: "Link", linkpath: "a/up" }]),
      /Refusing/,
    ],
    ["pipe", tarOf([program, { path: "pipe", type: "FIFO" }]), /neither a file/],
  ]) {
    await t.test(name, async (t) => {
      const tools = await prepare({ ...(await offer(t, archive)), ...(sha256 && { sha256 }) });
      const before = readdirSync(tools.cacheFolder, { recursive: true });
      await assert.rejects(tools.ltsmin(), message);
      assert.deepEqual(readdirSync(tools.cacheFolder, { recursive: true }), before);
      assert.ok(!existsSync(path.join(outside, "escaped")));
    });
  }
});

test("no archive is chosen without a checksum", () => {
  const [linux, mac] = [
    { os: "linux", arch: "amd64" },
    { os: "darwin", arch: "amd64" },
  ];
  const sha256 = "a".repeat(64);
  assert.match(
    archiveOf({}, linux).url.href,
    /^https:\/\/github.com\/utwente-fmt\/.*\/v3.0.2\/ltsmin-v3.0.2-linux.tgz$/,
  );
  assert.equal(archiveOf({ sha256 }, linux).sha256, sha256);
  assert.match(archiveOf({ sha256 }, mac).url.href, /-osx.tgz$/);
  assert.throws(() => archiveOf({}, mac), /no checksum is known/);
  assert.throws(() => archiveOf({ url: "https://a.test/l.tgz" }, linux), /needs the archive's SHA-256/);
  assert.throws(() => archiveOf({ url: "ftp://a.test/l.tgz", sha256 }, linux), /must start with https/);
  assert.throws(() => archiveOf({ sha256: "../x" }, linux), /64 hex digits/);
  assert.throws(() => archiveOf({}, { os: "windows", arch: "amd64" }), /no release .* windows\/amd64/);
});
