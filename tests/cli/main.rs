//! The `any64` program, run as a user runs it.

#![cfg(feature = "cli")]

#[cfg(target_os = "linux")]
mod access;
mod advice;
mod cases;
mod config;
mod corpus;
mod envelopes;
#[cfg(all(target_os = "linux", any(target_arch = "x86_64", target_arch = "aarch64")))]
mod failing_disk;
mod files;
mod flags;
mod folder;
#[cfg(target_os = "linux")]
mod gnu;
mod misreads;
#[cfg(target_os = "linux")]
mod output;
mod per_line;
#[cfg(target_os = "linux")]
mod pipes;
#[cfg(target_os = "linux")]
mod promise;
mod reader;
mod run;
mod saved;
#[cfg(target_os = "linux")]
mod signals;
#[cfg(target_os = "linux")]
mod streaming;
mod strict;
#[path = "../../src/bin/any64/text/mod.rs"]
mod text;
