//! The choice of a backend, of its routines and of a route, and the calls that hand them buffers.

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
