//! The `any64` program, run as a user runs it.

#![cfg(feature = "cli")]

mod cases;
mod config;
mod corpus;
mod flags;
#[cfg(target_os = "linux")]
mod gnu;
#[cfg(target_os = "linux")]
mod output;
mod run;
mod saved;
#[cfg(target_os = "linux")]
mod streaming;
mod strict;
