// Compiles the solver to WebAssembly, with rustup's target or else with Debian's packages.

import { execFileSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join } from "node:path";
import type { Component } from "./licences";
import { PROJECT } from "./paths";

const TARGET = "wasm32-unknown-unknown";
const CRATE = "s2s-playground";
/** More than a browser's own stack lets the module use. */
const STACK_BYTES = 16 * 2 ** 20;

/** Has the library take the time from our loader, so that it needs no `wasm-bindgen`. */
const CLOCK_FLAG = "--cfg=s2s_imported_clock";

interface Toolchain {
  /** What to change in the environment. */
  variables: Record<string, string>;
  /** More arguments for `cargo build`. */
  flags: string[];
}

/** Runs a tool of Rust in the project's folder, and gives what it prints. */
function run(program: string, parameters: string[], variables: Record<string, string> = {}): string {
  const env = { ...process.env, ...variables };
  const stdio: ["ignore", "pipe", "inherit"] = ["ignore", "pipe", "inherit"];
  return execFileSync(program, parameters, { cwd: PROJECT, env, stdio, encoding: "utf8", maxBuffer: 2 ** 28 });
}

/** The `rustc` on the path, if it has the standard library for the target. */
function withTarget(): Toolchain | undefined {
  const libraries = run("rustc", ["--print", "target-libdir", "--target", TARGET]).trim();
  return existsSync(libraries) ? { variables: {}, flags: [] } : undefined;
}

/** Debian's `rustc`, which builds the standard library from its source. */
function fromSource(): Toolchain | undefined {
  if (!existsSync("/usr/bin/rustc")) return undefined;
  const source = join(run("/usr/bin/rustc", ["--print", "sysroot"]).trim(), "lib/rustlib/src/rust/library");
  const linkers = readdirSync("/usr/bin").filter((name) => /^wasm-ld(-\d+)?$/.test(name));
  const linker = linkers.sort((a, b) => a.localeCompare(b, "en", { numeric: true })).at(-1);
  if (!existsSync(source) || !linker) return undefined;
  const variables = { PATH: "/usr/bin:/bin", RUSTC_BOOTSTRAP: "1", CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER: linker };
  return { variables, flags: ["-Zbuild-std=std,panic_abort"] };
}

/** Gives the path of the module. */
export function compileSolver(): string {
  const toolchain = withTarget() ?? fromSource();
  if (!toolchain) {
    throw new Error(`Rust cannot build for WebAssembly yet. Run \`rustup target add ${TARGET}\`.`);
  }
  const rustFlags = [
    CLOCK_FLAG,
    `-Clink-arg=-zstack-size=${STACK_BYTES}`,
    // The message of a panic names a source file, and the site is not to tell where the builder keeps those.
    `--remap-path-prefix=${homedir()}=~`,
  ];
  const variables = { ...toolchain.variables, CARGO_ENCODED_RUSTFLAGS: rustFlags.join("\x1f") };
  const command = ["build", "--locked", "--package", CRATE, "--profile", "web", "--target", TARGET, ...toolchain.flags];
  const messages = run("cargo", [...command, "--message-format=json-render-diagnostics"], variables)
    .trim()
    .split("\n");
  const files = messages.flatMap((line): string[] => JSON.parse(line).filenames ?? []);
  const module = files.find((file) => file.endsWith(".wasm"));
  if (!module) throw new Error("cargo has built no WebAssembly module");
  return module;
}

/** The crates of others that are in the module. */
export function linkedCrates(): Component[] {
  const variables = { CARGO_ENCODED_RUSTFLAGS: CLOCK_FLAG };
  const tree = ["tree", "--locked", "--package", CRATE, "--target", TARGET, "--edges", "normal,no-proc-macro"];
  const linked = new Set(run("cargo", [...tree, "--prefix", "none"], variables).split("\n"));
  const metadata = run("cargo", ["metadata", "--locked", "--format-version=1", "--filter-platform", TARGET], variables);
  const crates: { name: string; version: string; license: string; manifest_path: string }[] =
    JSON.parse(metadata).packages;
  const components = crates
    .filter(({ name, version }) => linked.has(`${name} v${version}`))
    .map((own) => ({ name: `${own.name} ${own.version}`, licence: own.license, folder: dirname(own.manifest_path) }));
  return [...components, { name: "Rust's standard library", licence: "MIT OR Apache-2.0", folder: null }];
}
