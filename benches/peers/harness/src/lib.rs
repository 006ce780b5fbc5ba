//! Times contestants against each other, and tabulates the ratios. It knows no base64 crate.

mod contestant;
mod job;
mod pieces;
mod race;
mod sheet;
mod speeds;
mod table;

pub use contestant::Contestant;
pub use job::{DIRECTIONS, Direction, Job};
pub use pieces::{read_in_pieces, write_in_pieces};
pub use race::Race;
pub use sheet::{Options, Sheet, Target};
pub use speeds::{Speeds, fastest};
pub use table::{KIB, MIB, Table, size};
