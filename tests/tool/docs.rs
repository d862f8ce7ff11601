//! Runs each `console` block of the docs, and compares what it prints. `RODSET_BLESS=1` rewrites the blocks.

use std::{fs, path::PathBuf};

use crate::support::*;

fn pages() -> Vec<PathBuf> {
    let docs = fs::read_dir(format!("{ROOT}/docs")).unwrap().map(|entry| entry.unwrap().path());
    docs.filter(|path| path.extension().is_some_and(|extension| extension == "md"))
        .chain([format!("{ROOT}/README.md").into()])
        .collect()
}

/// The page, with each command followed by what it prints now.
fn with_fresh_output(page: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    shell(folder.path(), &format!("ln -s {ROOT}/examples .")).succeeds();
    let (mut fresh, mut in_block, mut keeps_output) = (String::new(), false, true);
    for line in page.lines() {
        if line.starts_with("```") {
            (in_block, keeps_output) = (line == "```console", true);
        }
        let command = line.strip_prefix("$ ").filter(|_| in_block);
        if keeps_output || command.is_some() {
            fresh += &format!("{line}\n");
        }
        if let Some(command) = command {
            keeps_output = !["gp", "parallel"]
                .iter()
                .all(|program| !command.contains(&format!("{program} -")) || has(program));
            if !keeps_output {
                fresh +=
                    &shell(folder.path(), &format!("({}) 2>&1", command.replace("scripts/run", "rodset")))
                        .stdout;
            }
        }
    }
    fresh
}

#[test]
fn each_command_prints_what_the_docs_show() {
    for path in pages() {
        let page = fs::read_to_string(&path).unwrap();
        let fresh = with_fresh_output(&page);
        if std::env::var_os("RODSET_BLESS").is_some() {
            fs::write(&path, &fresh).unwrap();
        } else {
            let difference = page.lines().zip(fresh.lines()).find(|(shown, printed)| shown != printed);
            assert!(page == fresh, "{}: {difference:#?}", path.display());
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
            .filter(|link| !link.starts_with("https:"))
        {
            assert!(path.with_file_name(link).exists(), "{}: {link}", path.display());
        }
        for name in page.split("`test ").skip(1).filter_map(|rest| rest.split('`').next()) {
            assert!(tests.contains(&format!("fn {name}(")), "{}: {name}", path.display());
        }
    }
}
