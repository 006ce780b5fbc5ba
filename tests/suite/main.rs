//! The one suite that every backend goes through, using only the public API.
//!
//! | Variable | Effect |
//! |---|---|
//! | `ANY64_EXPECT_BACKEND` | the backend that must be the best one |
//! | `ANY64_EFFORT` | percent of the usual number of cases; 5 by default under emulation |
//! | `ANY64_CORPUS` | the folder that the ignored `corpus` tests read |

mod check;
mod effort;
mod flaky;
mod generate;
mod guarded;
mod model;

mod aliases;
mod backends;
mod cases;
mod corpus;
mod data_urls;
mod exhaustive;
mod hints;
mod hostile;
#[cfg(target_pointer_width = "64")]
mod huge;
mod irregular;
mod joined;
mod lines;
mod memory;
mod messages;
mod numbers;
mod peers;
mod pieces;
mod presets;
mod properties;
mod rules;
mod secrets;
mod streams;
mod values;
