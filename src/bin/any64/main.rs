//! The `any64` program: GNU's `base64`, in any alphabet, for files as people save them.

#![forbid(unsafe_code)]

mod args;
mod config_file;
mod encode;
mod failure;
mod gnu;
mod info;
mod input;
mod output;
mod progress;
mod settings;
mod stdio;
mod text;

use args::Args;
use failure::Failure;
use input::Input;
use output::Output;
use progress::Watched;
use std::io::{self, Write};
use std::{env, process::ExitCode};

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
        Err(help) => return help.print().map_err(|error| Failure::write(output::STDOUT, &error)),
    };
    if let Some(page) = info::requested(&args) {
        let written = stdio::stdout().and_then(|mut stdout| stdout.write_all(&page));
        return written.map_err(|error| Failure::write(output::STDOUT, &error));
    }
    convert(&args)
}

fn convert(args: &Args) -> Result<(), Failure> {
    let codec = settings::codec(args)?;
    let input = Input::open(args.file.as_deref())?;
    let output = Output::open(args.output.as_deref())?;
    let reader = Watched::new(&input.file, output.file());
    let result = if args.decode {
        text::decode(&codec, args.strict, reader, output.file())
    } else {
        encode::encode(&codec, reader, output.file())
    };
    match result {
        Ok(()) => {
            // Windows cannot replace a file that is open.
            drop(input);
            output.commit()
        }
        Err(text::Error::Read(error)) => Err(Failure::io(&input.name, &error)),
        Err(text::Error::Write(error)) => Err(Failure::write(&output.name, &error)),
        Err(text::Error::Invalid(fault)) => Err(Failure::about(&input.name, fault)),
    }
}
