//! Runs each `console` block of the docs, and compares what it prints and draws. `RODSET_BLESS=1` rewrites both.

use std::{
    fs,
    path::{Path, PathBuf},
};

use crate::support::*;

fn files(folder: &Path, kind: &str) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.filter(|path| path.extension().is_some_and(|extension| extension == kind)).collect()
}

fn pages() -> Vec<PathBuf> {
    [files(&Path::new(ROOT).join("docs"), "md"), vec![Path::new(ROOT).join("README.md")]].concat()
}

/// The page, with each command followed by what it prints now.
fn with_fresh_output(page: &str, folder: &Path) -> String {
    let (mut fresh, mut in_block, mut keeps_output) = (String::new(), false, true);
    for line in page.lines() {
        if line.starts_with("```") {
            // A block marked slow takes minutes without the optimiser.
            let is_run = line == "```console" || (line == "```console slow" && !cfg!(debug_assertions));
            (in_block, keeps_output) = (is_run, true);
        }
        let command = line.strip_prefix("$ ").filter(|_| in_block);
        if keeps_output || command.is_some() {
            fresh += &format!("{line}\n");
        }
        if let Some(command) = command {
            keeps_output = false;
            fresh += &shell(folder, &format!("({}) 2>&1", command.replace("scripts/run", "rodset"))).stdout;
        }
    }
    fresh
}

fn expect(path: &Path, fresh: &str) {
    if std::env::var_os("RODSET_BLESS").is_some() {
        return fs::write(path, fresh).unwrap();
    }
    let kept = fs::read_to_string(path).unwrap();
    let difference = kept.lines().zip(fresh.lines()).find(|(kept, fresh)| kept != fresh);
    assert!(kept == fresh, "{}: {difference:#?}", path.display());
}

#[test]
fn each_command_prints_and_draws_what_the_docs_show() {
    for path in pages() {
        let (page, folder) = (fs::read_to_string(&path).unwrap(), tempfile::tempdir().unwrap());
        if ["gp", "parallel"].iter().any(|program| page.contains(&format!("{program} -q")) && !has(program)) {
            continue;
        }
        std::os::unix::fs::symlink(format!("{ROOT}/examples"), folder.path().join("examples")).unwrap();
        expect(&path, &with_fresh_output(&page, folder.path()));
        for picture in files(folder.path(), "svg") {
            let kept = Path::new(ROOT).join("docs/images").join(picture.file_name().unwrap());
            expect(&kept, &fs::read_to_string(picture).unwrap());
        }
    }
}

#[test]
fn each_link_and_named_test_exists() {
    let tests = shell(ROOT.as_ref(), "cat tests/library/*.rs").succeeds();
    for path in pages() {
        let page = fs::read_to_string(&path).unwrap();
        let prose: String = page.split('`').step_by(2).collect();
        for link in prose
            .split("](")
            .skip(1)
            .filter_map(|rest| rest.split([')', '#']).next())
            .filter(|link| !link.is_empty() && !link.starts_with("https:"))
        {
            assert!(path.with_file_name(link).exists(), "{}: {link}", path.display());
        }
        for name in page.split("`test ").skip(1).filter_map(|rest| rest.split('`').next()) {
            assert!(tests.contains(&format!("fn {name}(")), "{}: {name}", path.display());
        }
    }
}
