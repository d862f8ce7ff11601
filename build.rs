//! Records whether the FLINT we link has its vector FFT.

use std::{env, fs, path::Path};

fn main() {
    println!("cargo::rerun-if-env-changed=DEP_FLINT_INCLUDE_DIR");
    println!("cargo::rustc-check-cfg=cfg(fft_small)");
    let Some(include) = env::var_os("DEP_FLINT_INCLUDE_DIR") else { return };
    let include = Path::new(&include);
    for header in [include.join("flint/flint-config.h"), include.join("flint-config.h")] {
        let Ok(text) = fs::read_to_string(&header) else { continue };
        println!("cargo::rerun-if-changed={}", header.display());
        if text.lines().any(|line| line.split_whitespace().eq(["#define", "FLINT_HAVE_FFT_SMALL", "1"])) {
            return println!("cargo::rustc-cfg=fft_small");
        }
    }
    println!(
        "cargo::warning=FLINT was built without its vector FFT, so it is slow; see \"Building FLINT\" in docs/architecture.md"
    );
}
