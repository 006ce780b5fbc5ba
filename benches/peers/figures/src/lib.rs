//! Writes a backend's page of figures, and its chart.

mod chart;
mod page;
mod setting;

pub use chart::{Sweep, draw};
pub use page::Page;
pub use setting::Setting;
