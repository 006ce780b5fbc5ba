//! Lists the changes that can break a program written against an old API when it is built with a
//! new one, and fails unless they are exactly those in `accepted.txt`.
//!
//! Usage: api CARGO-SEMVER-CHECKS FOLDER OLD:NEW...
//!
//! The folder has `NAME.rustdoc.json` and `NAME.metadata.json` for each API that is named.

use serde_json::Value;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::{env, error::Error, fs};

type Result<T> = std::result::Result<T, Box<dyn Error>>;
type Set = BTreeSet<String>;
type Counts = BTreeMap<String, usize>;

const ACCEPTED: &str = include_str!("../accepted.txt");

fn main() -> Result<ExitCode> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let [semver_checks, folder, pairs @ ..] = &arguments[..] else {
        return Err("usage: api CARGO-SEMVER-CHECKS FOLDER OLD:NEW...".into());
    };
    let mut status = ExitCode::SUCCESS;
    for pair in pairs {
        let (release, successor) = pair.split_once(':').ok_or("expected OLD:NEW")?;
        let old = Api::read(folder.as_ref(), release)?;
        let current = Api::read(folder.as_ref(), successor)?;
        let mut found = failed_lints(semver_checks, &old, &current)?;
        found.extend(old.features.difference(&current.features).map(|it| format!("lost {it}")));
        // A path such as `Codec::validate` can become ambiguous once a second `impl` has that name.
        for (name, &count) in &old.codec_members {
            if count == 1 && current.codec_members.get(name).is_some_and(|&count| count > 1) {
                found.insert(format!("shared_name Codec::{name}"));
            }
        }

        let accepted: Set = (ACCEPTED.lines())
            .filter_map(|line| Some(line.strip_prefix(release)?.strip_prefix(' ')?.to_owned()))
            .collect();
        for change in found.difference(&accepted) {
            println!("BREAKS {release}: {change}");
        }
        for change in accepted.difference(&found) {
            println!("ACCEPTED BUT NOT FOUND in {release}: {change}");
        }
        if found == accepted {
            println!("{release}: no new break ({} accepted)", accepted.len());
        } else {
            status = ExitCode::FAILURE;
        }
    }
    Ok(status)
}

/// One version of a crate.
struct Api {
    rustdoc: PathBuf,
    features: Set,
    codec_members: Counts,
}

impl Api {
    fn read(folder: &Path, name: &str) -> Result<Self> {
        let json = |path: &Path| -> Result<Value> {
            let bytes = fs::read(path).map_err(|error| format!("{path:?}: {error}"))?;
            Ok(serde_json::from_slice(&bytes)?)
        };
        let rustdoc = folder.join(format!("{name}.rustdoc.json"));
        let description = json(&rustdoc)?;
        let package = &description["index"][description["root"].to_string()]["name"];
        let features = features(&json(&folder.join(format!("{name}.metadata.json")))?, package)?;
        let codec_members =
            if package == "any64" { codec_members(&description)? } else { Counts::new() };
        Ok(Self { rustdoc, features, codec_members })
    }
}

fn items(array: &Value) -> impl Iterator<Item = &Value> {
    array.as_array().into_iter().flatten()
}

/// Each feature, and each other that it enables. Rustdoc's JSON does not hold them.
fn features(metadata: &Value, name: &Value) -> Result<Set> {
    let crate_name = |package: &Value| package["name"].as_str().map(|it| it.replace('-', "_"));
    let package =
        items(&metadata["packages"]).find(|it| crate_name(it).as_deref() == name.as_str());
    let table = package.and_then(|package| package["features"].as_object()).ok_or("no features")?;
    let mut features = Set::new();
    for (name, enabled) in table {
        features.insert(format!("feature {name}"));
        let own = items(enabled).filter_map(Value::as_str).filter(|it| table.contains_key(*it));
        features.extend(own.map(|other| format!("feature {other} of {name}")));
    }
    Ok(features)
}

/// Each public name in the inherent `impl`s of `Codec`, and how many of them have it.
fn codec_members(rustdoc: &Value) -> Result<Counts> {
    let index = rustdoc["index"].as_object().ok_or("no index")?;
    let item = |id: &Value| index.get(&id.to_string());
    let codec = (index.values())
        .find(|item| item["name"] == "Codec" && item["inner"]["struct"].is_object())
        .ok_or("no struct Codec")?;
    let names = items(&codec["inner"]["struct"]["impls"])
        .filter_map(item)
        .map(|block| &block["inner"]["impl"])
        .filter(|block| block["trait"].is_null())
        .flat_map(|block| items(&block["items"]).filter_map(item))
        .filter(|member| member["visibility"] == "public")
        .filter_map(|member| member["name"].as_str());
    let mut counts = Counts::new();
    for name in names {
        *counts.entry(name.into()).or_default() += 1;
    }
    Ok(counts)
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
