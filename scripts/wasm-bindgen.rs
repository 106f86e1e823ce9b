//! The `wasm-bindgen` command, with only the options that Trunk passes for this page.
//!
//! The official command is a thin layer over the same library, but its crate also holds a test runner, whose web server
//! and TLS take minutes to compile. `scripts/setup` writes a manifest for this file outside the repository, because
//! `cargo install --git` refuses to choose among several packages that have a binary.

use anyhow::{Context, Result, bail};
use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<()> {
    let mut bindgen = Bindgen::new();
    bindgen.typescript(true).omit_default_module_path(false);
    let mut out_dir = None;
    for argument in std::env::args().skip(1) {
        match argument.split_once('=').unwrap_or((&argument, "")) {
            ("--version", "") => {
                println!("wasm-bindgen {}", env!("CARGO_PKG_VERSION"));
                return Ok(());
            }
            ("--target", "no-modules") => bindgen.no_modules(true)?,
            ("--out-name", name) => bindgen.out_name(name),
            ("--no-typescript", "") => bindgen.typescript(false),
            ("--out-dir", folder) => {
                out_dir = Some(folder.to_owned());
                continue;
            }
            _ if argument.starts_with('-') => {
                bail!("this build of wasm-bindgen lacks {argument}; the wasm-bindgen-cli crate has every option")
            }
            _ => bindgen.input_path(&argument),
        };
    }
    bindgen.generate(out_dir.context("--out-dir is missing")?)
}
