//! Runs a query with any64's functions, in this process or on a Ballista cluster.

mod cluster;
mod table;

use clap::Parser;
use datafusion::arrow::{array::RecordBatch, csv};
use datafusion::prelude::SessionContext;
use futures::TryStreamExt;
use std::path::{Path, PathBuf};
use std::{error::Error, io, process::ExitCode};

// glibc maps large buffers afresh for each batch, and the page faults cost more than the codec.
#[cfg(feature = "mimalloc")]
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

type Result<T = ()> = std::result::Result<T, Box<dyn Error>>;

/// SQL with any64_encode, any64_decode and any64_try_decode
#[derive(Parser)]
enum Command {
    /// Run a query, and print the result as CSV
    Query {
        /// The table `t`: a file, or a folder of files, whose name ends in .csv or .parquet
        table: PathBuf,
        /// The query
        sql: String,
        /// Run it on the cluster of this scheduler, such as df://127.0.0.1:50050
        #[arg(long, value_name = "URL")]
        ballista: Option<String>,
    },
    /// Serve as a Ballista scheduler on 127.0.0.1
    Scheduler {
        /// The port to listen on
        #[arg(long, default_value_t = 50050)]
        port: u16,
    },
    /// Serve as a Ballista executor on 127.0.0.1
    Executor {
        /// The first of two ports in a row to listen on
        #[arg(long, default_value_t = 50051, value_parser = clap::value_parser!(u16).range(1..65535))]
        port: u16,
        /// The port that the scheduler listens on
        #[arg(long, default_value_t = 50050)]
        scheduler_port: u16,
    },
}

#[tokio::main]
async fn main() -> ExitCode {
    let outcome = match Command::parse() {
        Command::Query { table, sql, ballista } => query(&table, &sql, ballista.as_deref()).await,
        Command::Scheduler { port } => cluster::scheduler(port).await,
        Command::Executor { port, scheduler_port } => cluster::executor(port, scheduler_port).await,
    };
    if let Err(error) = outcome {
        eprintln!("any64-sql: {error}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

async fn query(table: &Path, sql: &str, ballista: Option<&str>) -> Result {
    let context = match ballista {
        Some(url) => cluster::client(url).await?,
        None => SessionContext::new(),
    };
    for function in any64_sql::functions() {
        context.register_udf(function);
    }
    table::register(&context, table).await?;

    let mut batches = context.sql(sql).await?.execute_stream().await?;
    let mut output = csv::Writer::new(io::stdout());
    // A result without rows still has a header.
    output.write(&RecordBatch::new_empty(batches.schema()))?;
    while let Some(batch) = batches.try_next().await? {
        output.write(&batch)?;
    }
    Ok(())
}
