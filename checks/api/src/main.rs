//! Lists the changes that can break a program written against a release, and fails unless they are
//! exactly those in `accepted.txt`.
//!
//! Usage: api CARGO-SEMVER-CHECKS FOLDER RELEASE...
//!
//! The folder has `NAME.rustdoc.json` and `NAME.metadata.json` for each release and for `current`.

use serde_json::Value;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::{env, error::Error, fs};

type Result<T> = std::result::Result<T, Box<dyn Error>>;
type Set = BTreeSet<String>;

const ACCEPTED: &str = include_str!("../accepted.txt");

fn main() -> Result<ExitCode> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let [semver_checks, folder, releases @ ..] = &arguments[..] else {
        return Err("usage: api CARGO-SEMVER-CHECKS FOLDER RELEASE...".into());
    };
    let current = Api::read(folder.as_ref(), "current")?;
    let mut status = ExitCode::SUCCESS;
    for release in releases {
        let old = Api::read(folder.as_ref(), release)?;
        let mut found = failed_lints(semver_checks, &old, &current)?;
        found.extend(old.features.difference(&current.features).map(|it| format!("lost {it}")));
        found.extend(current.twins.difference(&old.twins).map(|it| format!("shared_name {it}")));

        let accepted: Set = (ACCEPTED.lines())
            .filter_map(|line| Some(line.strip_prefix(release)?.trim().to_owned()))
            .collect();
        for change in found.difference(&accepted) {
            println!("BREAKS {release}: {change}");
        }
        // This also shows that the tool's report is still understood.
        for change in accepted.difference(&found) {
            println!("ACCEPTED BUT NOT FOUND in {release}: {change}");
        }
        if found == accepted {
            println!("{release}: no break but the {} accepted", accepted.len());
        } else {
            status = ExitCode::FAILURE;
        }
    }
    Ok(status)
}

/// One version of the crate.
struct Api {
    rustdoc: PathBuf,
    features: Set,
    twins: Set,
}

impl Api {
    fn read(folder: &Path, name: &str) -> Result<Self> {
        let json = |path: &Path| -> Result<Value> {
            let bytes = fs::read(path).map_err(|error| format!("{path:?}: {error}"))?;
            Ok(serde_json::from_slice(&bytes)?)
        };
        let rustdoc = folder.join(format!("{name}.rustdoc.json"));
        let features = features(&json(&folder.join(format!("{name}.metadata.json")))?)?;
        Ok(Self { twins: twins(&json(&rustdoc)?)?, features, rustdoc })
    }
}

fn items(array: &Value) -> impl Iterator<Item = &Value> {
    array.as_array().into_iter().flatten()
}

/// Each feature, and each other that it enables. Rustdoc's JSON does not hold them.
fn features(metadata: &Value) -> Result<Set> {
    let package = items(&metadata["packages"]).find(|package| package["name"] == "any64");
    let table = package.and_then(|package| package["features"].as_object()).ok_or("no features")?;
    let mut features = Set::new();
    for (name, enabled) in table {
        features.insert(format!("feature {name}"));
        let own = items(enabled).filter_map(Value::as_str).filter(|it| table.contains_key(*it));
        features.extend(own.map(|other| format!("feature {other} of {name}")));
    }
    Ok(features)
}

/// The public names that two inherent `impl`s of `Codec` have, which can make a path ambiguous.
fn twins(rustdoc: &Value) -> Result<Set> {
    let index = rustdoc["index"].as_object().ok_or("no index")?;
    let item = |id: &Value| index.get(&id.to_string());
    let codec = (index.values())
        .find(|item| item["name"] == "Codec" && item["inner"]["struct"].is_object())
        .ok_or("no struct Codec")?;
    let mut seen = BTreeSet::new();
    Ok(items(&codec["inner"]["struct"]["impls"])
        .filter_map(item)
        .map(|block| &block["inner"]["impl"])
        .filter(|block| block["trait"].is_null())
        .flat_map(|block| items(&block["items"]).filter_map(item))
        .filter(|member| member["visibility"] == "public")
        .filter_map(|member| member["name"].as_str())
        .filter(|&name| !seen.insert(name))
        .map(|name| format!("Codec::{name}"))
        .collect())
}

/// What cargo-semver-checks reports, as a lint's name and an item. A new `Copy` is among its lints.
fn failed_lints(program: &str, old: &Api, current: &Api) -> Result<Set> {
    let output = Command::new(program)
        .args(["semver-checks", "--color=never", "--release-type=minor"])
        .args([Path::new("--baseline-rustdoc"), &old.rustdoc])
        .args([Path::new("--current-rustdoc"), &current.rustdoc])
        .output()?;
    let mut found = Set::new();
    for section in String::from_utf8(output.stdout)?.split("\n--- ").skip(1) {
        let lint = section.split([' ', ':']).nth(1);
        let (Some(lint), Some((_, places))) = (lint, section.split_once("Failed in:\n")) else {
            return Err(format!("cannot read this report: {section}").into());
        };
        for place in places.lines().map(str::trim).filter(|place| !place.is_empty()) {
            // Without the file and line, which move.
            let item = place.rsplit_once(" in ").map_or(place, |(item, _)| item);
            found.insert(format!("{lint} {item}"));
        }
    }
    let log = String::from_utf8_lossy(&output.stderr);
    if !log.contains("Summary") || (found.is_empty() && !output.status.success()) {
        eprint!("{log}");
        return Err("cargo-semver-checks did not finish".into());
    }
    Ok(found)
}
