//! any64's calls as contestants, and the work that they are given. The race times them, and `counts`
//! counts their instructions.

pub mod ours;
pub mod streams;
pub mod work;
