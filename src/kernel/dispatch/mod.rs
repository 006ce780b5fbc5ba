//! Detection, the choice of routines, and the safe calls that hand them buffers.

mod backend;
mod choice;
mod decode;
mod encode;
mod secret;
mod spaced;
mod table;

pub use backend::Backend;
pub(crate) use decode::DecodeKernel;
pub(crate) use encode::EncodeKernel;
pub(crate) use spaced::Start;
