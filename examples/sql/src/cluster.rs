//! Ballista's three roles. Plans carry only a function's name, so each role registers ours.

use crate::Result;
use ballista::prelude::SessionContextExt;
use ballista_core::utils::{default_config_producer, default_session_builder};
use ballista_executor::executor_process::{ExecutorProcessConfig, start_executor_process};
use ballista_scheduler::config::{SchedulerConfig, TaskDistributionPolicy};
use ballista_scheduler::{cluster::BallistaCluster, scheduler_process::start_server};
use datafusion::execution::{FunctionRegistry, SessionState};
use datafusion::prelude::{SessionConfig, SessionContext};
use std::{net::Ipv4Addr, sync::Arc};

/// Ballista has no authentication: whoever reaches it can read and write its user's files.
const HOST: Ipv4Addr = Ipv4Addr::LOCALHOST;

fn session_state(config: SessionConfig) -> datafusion::error::Result<SessionState> {
    let mut state = default_session_builder(config)?;
    for function in any64_sql::functions() {
        state.register_udf(function.into())?;
    }
    Ok(state)
}

/// Ballista resets a client's functions, so they are to be registered on the result.
pub async fn client(url: &str) -> Result<SessionContext> {
    Ok(SessionContext::remote(url).await?)
}

pub async fn scheduler(port: u16) -> Result {
    let config = SchedulerConfig {
        bind_host: HOST.to_string(),
        external_host: HOST.to_string(),
        bind_port: port,
        task_distribution: TaskDistributionPolicy::RoundRobin,
        override_session_builder: Some(Arc::new(session_state)),
        ..SchedulerConfig::default()
    };
    let cluster = BallistaCluster::new_from_config(&config).await?;
    Ok(start_server(cluster, (HOST, port).into(), config.into()).await?)
}

pub async fn executor(port: u16, scheduler_port: u16) -> Result {
    let state = session_state(default_config_producer())?;
    let config = ExecutorProcessConfig {
        bind_host: HOST.to_string(),
        external_host: Some(HOST.to_string()),
        port,
        grpc_port: port + 1,
        scheduler_host: HOST.to_string(),
        scheduler_port,
        // At zero, the executor would leave its shuffle files behind when it stops.
        job_data_clean_up_interval_seconds: 3600,
        override_function_registry: Some(Arc::new((&state).into())),
        ..ExecutorProcessConfig::default()
    };
    Ok(start_executor_process(config.into()).await?)
}
