//! The compile-time half of `any64::alphabet!`. Use it through that macro.

#![forbid(unsafe_code)]

mod check;
mod emit;
mod parse;

use proc_macro::TokenStream;

/// Expands `[path of any64] input`, where `input` is what the user gave to `any64::alphabet!`.
#[proc_macro]
pub fn alphabet(tokens: TokenStream) -> TokenStream {
    let input = syn::parse_macro_input!(tokens as parse::Input);
    match check::check(&input) {
        Ok(checked) => emit::emit(&input, &checked),
        Err(error) => emit::placeholder(&input, &error),
    }
    .into()
}
