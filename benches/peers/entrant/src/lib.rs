//! any64's calls as contestants, and the work that they are given. The race times them, `counts`
//! counts their instructions, and `traced` records them.

pub mod ours;
pub mod streams;
pub mod work;
