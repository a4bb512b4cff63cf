//! Builds the web client for WebAssembly and embeds it, with `static/`, in the program.

use std::{
    collections::BTreeMap,
    env,
    error::Error,
    fs,
    hash::{DefaultHasher, Hash, Hasher},
    path::{Path, PathBuf},
    process::{Command, ExitCode},
};

const TARGET: &str = "wasm32-unknown-unknown";

type Outcome<T> = Result<T, Box<dyn Error>>;

fn main() -> ExitCode {
    for input in ["webclient", "pag/src", "protocol/src", "static", "Cargo.toml", "Cargo.lock"] {
        println!("cargo::rerun-if-changed={input}");
    }
    if let Err(error) = build() {
        eprintln!("{error}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

fn build() -> Outcome<()> {
    let out = PathBuf::from(env::var("OUT_DIR")?);
    let generated = out.join("client");
    if generated.exists() {
        fs::remove_dir_all(&generated)?;
    }
    let (whole, first) = (fs::read(compile_client(&out)?)?, out.join("first.wasm"));
    let mut split = wasm_split_cli_support::Options::new(&whole);
    (split.output_dir, split.main_out_path) = (&generated, &first);
    (split.main_module, split.link_name) = ("./foldback.js", "./later.js");
    wasm_split_cli_support::transform(split)?;
    wasm_bindgen_cli_support::Bindgen::new()
        .input_path(&first)
        .keep_lld_exports(true)
        .web(true)?
        .omit_default_module_path(false)
        .remove_name_section(true)
        .remove_producers_section(true)
        .out_name("foldback")
        .generate(&generated)?;

    let mut files = BTreeMap::new();
    collect(&generated, "", &mut files)?;
    collect(&PathBuf::from(env::var("CARGO_MANIFEST_DIR")?).join("static"), "", &mut files)?;
    // The host has its own copy of these, and hands them out itself.
    files.retain(|name, _| !name.starts_with("templates/"));
    fs::write(out.join("web_client.rs"), embed(files)?)?;
    Ok(())
}

/// Runs a second Cargo, in a folder of its own because the first one holds the lock on its own.
fn compile_client(out: &Path) -> Outcome<PathBuf> {
    // A build for another system is one folder further down, and shares the client.
    let target = env::var("TARGET")?;
    let folder = out.ancestors().skip(4).find(|folder| !folder.ends_with(&target));
    let folder = folder.ok_or("OUT_DIR is not inside a target folder")?.join("client");
    let profile = if env::var("PROFILE")? == "release" { "client" } else { "client-dev" };
    let (cargo, rustc) = toolchain()?;
    let mut command = Command::new(cargo);
    command.args("rustc --locked --package foldback-webclient --features split".split(' '));
    command.args(["--target", TARGET, "--profile", profile]);
    for inherited in [
        "RUSTUP_TOOLCHAIN",
        "RUSTC_WRAPPER",
        "RUSTC_WORKSPACE_WRAPPER",
        "RUSTFLAGS",
        "CARGO_ENCODED_RUSTFLAGS",
    ] {
        command.env_remove(inherited);
    }
    command.env("RUSTC", rustc).arg("--target-dir").arg(&folder);
    // Splitting needs to know what refers to what.
    command.args(["--", "-Clink-arg=--emit-relocs"]);
    if !command.status()?.success() {
        return Err("the web client did not compile".into());
    }
    Ok(folder.join(TARGET).join(profile).join("foldback_webclient.wasm"))
}

/// The Cargo and compiler in use if they have the target, or else the system's.
fn toolchain() -> Outcome<(String, String)> {
    let has_target = |rustc: &str| {
        let answer = Command::new(rustc).args(["--print", "target-libdir", "--target", TARGET]).output();
        answer.is_ok_and(|answer| Path::new(String::from_utf8_lossy(&answer.stdout).trim()).is_dir())
    };
    let candidates =
        [(env::var("CARGO")?, env::var("RUSTC")?), ("/usr/bin/cargo".into(), "/usr/bin/rustc".into())];
    let missing =
        || format!("Foldback's web client needs Rust's {TARGET} target. Run scripts/setup to install it.");
    Ok(candidates.into_iter().find(|(_, rustc)| has_target(rustc)).ok_or_else(missing)?)
}

fn collect(folder: &Path, prefix: &str, files: &mut BTreeMap<String, PathBuf>) -> Outcome<()> {
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let name = format!("{prefix}{}", entry.file_name().to_string_lossy());
        if entry.path().is_dir() {
            collect(&entry.path(), &format!("{name}/"), files)?;
        } else {
            files.insert(name, entry.path());
        }
    }
    Ok(())
}

/// The source of a `WebClient`. The page is written for Trunk, and is changed here to load the
/// same files from under their hash.
fn embed(mut files: BTreeMap<String, PathBuf>) -> Outcome<String> {
    let mut hasher = DefaultHasher::new();
    for (name, path) in &files {
        (name, fs::read(path)?).hash(&mut hasher);
    }
    let hash = format!("{:016x}", hasher.finish());
    let page = fs::read_to_string(files.remove("index.html").ok_or("static/index.html is missing")?)?;
    let lines =
        page.lines().filter_map(|line| match (line.contains("data-trunk"), line.contains(r#"rel="rust""#)) {
            (true, true) => Some(r#"    <script type="module" src="/static/start.js"></script>"#),
            (true, false) => None,
            (false, _) => Some(line),
        });
    let index = lines.collect::<Vec<_>>().join("\n").replace("\"/static/", &format!("\"/assets/{hash}/"));
    let entries: Vec<String> =
        files.iter().map(|(name, path)| format!("({name:?}, include_bytes!({path:?}))")).collect();
    Ok(format!("WebClient {{ hash: {hash:?}, index: {index:?}, files: &[{}] }}", entries.join(", ")))
}
