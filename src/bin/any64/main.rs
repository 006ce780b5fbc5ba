//! The `any64` program: GNU's `base64`, in any alphabet, for files as people save them.

#![deny(unsafe_code)]

mod args;
mod config_file;
mod encode;
mod encode_lines;
mod failure;
mod gnu;
mod info;
mod input;
mod output;
mod pipes;
mod progress;
mod settings;
mod stdio;
mod terminal;
mod text;

use args::Args;
use failure::Failure;
use input::Input;
use output::Output;
use pipes::Enlarging;
use progress::Watched;
use std::io::{self, Write};
use std::{env, fs::File, process::ExitCode};
use terminal::LineAware;

fn main() -> ExitCode {
    match run() {
        Ok(()) | Err(Failure::ClosedPipe) => ExitCode::SUCCESS,
        Err(Failure::Message(message)) => {
            // If standard error is broken too, the status is all that is left.
            let _ = writeln!(io::stderr(), "any64: {message}");
            ExitCode::FAILURE
        }
    }
}

fn run() -> Result<(), Failure> {
    let args = match Args::read(env::args_os()) {
        Ok(args) => args,
        Err(error) if error.use_stderr() => return Err(Failure::usage(error)),
        Err(help) => return print(|_| help.print().and_then(|()| io::stdout().flush())),
    };
    match info::requested(&args) {
        Some(page) => print(|mut stdout| stdout.write_all(&page)),
        None => convert(&args),
    }
}

fn print(write: impl FnOnce(&File) -> io::Result<()>) -> Result<(), Failure> {
    let output = Output::open(None)?;
    write(output.file()).map_err(|error| Failure::write(&output.name, &error))?;
    output.commit()
}

fn convert(args: &Args) -> Result<(), Failure> {
    let (codec, mode) = settings::read(args)?;
    let input = Input::open(args.file.as_deref().or(args.input.as_deref()), args.decode)?;
    let output = Output::open(args.output.as_deref())?;
    input.check_apart_from(output.file())?;
    let mut writer = LineAware::new(output.file());
    let reader = Watched::new(&input.file, output.file());
    let reader = Enlarging::new(reader, [&input.file, output.file()]);
    let result = if args.decode {
        text::decode(&codec, mode, reader, &mut writer)
    } else if args.per_line {
        encode_lines::encode(&codec, reader, &mut writer)
    } else {
        encode::encode(&codec, reader, &mut writer)
    };
    if result.is_err() {
        writer.make_room_for_message();
    }
    match result {
        Ok(()) => {
            // On Windows, an open file may stand in the way of its replacement.
            drop(input);
            output.commit()
        }
        Err(text::Error::Read(error)) => Err(Failure::io(&input.name, &error)),
        Err(text::Error::Write(error)) => Err(Failure::write(&output.name, &error)),
        Err(text::Error::Invalid(fault)) => Err(Failure::invalid(&input.name, fault)),
    }
}
