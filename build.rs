//! Builds the console with npm in Cargo's output folder, and lists its files for the program to embed.
//! `TENURE_REQUIRE_CONSOLE=1` makes a failure fatal, and `TENURE_NPM` names another npm.

use std::{
    env, fs, io,
    path::{Path, PathBuf},
    process::Command,
};

/// What is installed, generated or only for tests.
const LEFT_BEHIND: [&str; 7] =
    ["node_modules", "dist", "gql", "tests", "test-results", "screenshots", "relay"];

fn files(folder: &Path, left_out: &[&str]) -> io::Result<Vec<PathBuf>> {
    let mut all = Vec::new();
    for entry in fs::read_dir(folder)? {
        match entry?.path() {
            path if left_out.iter().any(|name| path.ends_with(name)) => {}
            path if path.is_dir() => all.extend(files(&path, left_out)?),
            path => all.push(path),
        }
    }
    all.sort();
    Ok(all)
}

fn npm(arguments: &[&str], folder: &Path) -> io::Result<()> {
    let program =
        env::var("TENURE_NPM").unwrap_or_else(|_| if cfg!(windows) { "npm.cmd" } else { "npm" }.to_owned());
    let output = Command::new(&program).args(arguments).current_dir(folder).output().map_err(|error| {
        // So that installing Node is noticed.
        println!("cargo::rerun-if-env-changed=PATH");
        io::Error::other(format!("cannot run {program}: {error}"))
    })?;
    if output.status.success() {
        return Ok(());
    }
    eprintln!("{}{}", String::from_utf8_lossy(&output.stdout), String::from_utf8_lossy(&output.stderr));
    Err(io::Error::other(format!("`npm {}` failed, as `cargo build -vv` shows", arguments.join(" "))))
}

/// Returns the folder of the built files.
fn build(out: &Path) -> io::Result<PathBuf> {
    let (console, installed) = (out.join("console"), out.join("installed.json"));
    let mut sources = files(Path::new("console"), &LEFT_BEHIND)?;
    sources.push("schema.graphql".into());
    for stale in files(&console, &["node_modules"]).unwrap_or_default() {
        fs::remove_file(stale)?;
    }
    for source in sources {
        println!("cargo::rerun-if-changed={}", source.display());
        let copy = out.join(&source);
        copy.parent().map_or(Ok(()), fs::create_dir_all)?;
        fs::copy(source, copy)?;
    }
    let lock = fs::read(console.join("package-lock.json"))?;
    if fs::read(&installed).ok().as_ref() != Some(&lock) {
        fs::write(&installed, "")?;
        npm(&["ci", "--omit=dev", "--ignore-scripts", "--no-audit", "--no-fund"], &console)?;
        fs::write(installed, lock)?;
    }
    npm(&["run", "build"], &console).map(|()| console.join("dist"))
}

fn listed(folder: &Path) -> io::Result<String> {
    let entry = |file: &PathBuf| {
        let name = file.strip_prefix(folder).unwrap_or(file).to_string_lossy().replace('\\', "/");
        format!("({name:?}, include_bytes!({file:?})),")
    };
    Ok(files(folder, &[])?.iter().map(entry).collect())
}

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-env-changed=TENURE_NPM");
    println!("cargo::rerun-if-env-changed=TENURE_REQUIRE_CONSOLE");
    let out = PathBuf::from(env::var_os("OUT_DIR").unwrap_or_default());
    let is_required =
        env::var_os("TENURE_REQUIRE_CONSOLE").is_some_and(|value| !value.is_empty() && value != "0");
    let built = if cfg!(feature = "console") {
        build(&out).and_then(|dist| listed(&dist))
    } else {
        Ok(String::new())
    };
    let entries = match built {
        Err(error) if !is_required => {
            println!(
                "cargo::warning=The console is left out ({error}). It needs Node 20.19 or later, and npm's registry."
            );
            String::new()
        }
        built => built?,
    };
    fs::write(out.join("embedded.rs"), format!("&[{entries}]"))
}
