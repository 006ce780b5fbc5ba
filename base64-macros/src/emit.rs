//! The expansion: the alphabet's tables as three literals of 64 bytes, one for each AVX-512 register,
//! and a type around them if one was asked for.

use crate::check::{Checked, Choice};
use crate::parse::{Declaration, Input};
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

/// The value of a byte that is not a symbol, as in the main crate.
const INVALID: u8 = 0x80;

pub fn emit(input: &Input, checked: &Checked) -> TokenStream {
    let krate = &input.krate;
    let mut values = [INVALID; 128];
    for (value, &symbol) in (0..).zip(&checked.symbols) {
        values[usize::from(symbol)] = value;
    }
    let registers = [&checked.symbols[..], &values[..64], &values[64..]].map(Literal::byte_string);
    let alphabet = quote!(const { #krate::Alphabet::__from_registers(#(#registers),*) });
    let Some(declaration) = &input.declaration else {
        return alphabet;
    };
    let codec = checked
        .choices
        .iter()
        .fold(quote!(#krate::Codec::new(#alphabet)), |codec, choice| apply(krate, &codec, choice));
    declare(krate, declaration, &quote!(&#codec))
}

/// Reports `error`, and still declares the type so that its uses raise no further errors.
pub fn placeholder(input: &Input, error: &syn::Error) -> TokenStream {
    let krate = &input.krate;
    let mut tokens = error.to_compile_error();
    if let Some(declaration) = &input.declaration {
        let codec = quote!(<#krate::Standard as #krate::ConstAlphabet>::CODEC);
        tokens.extend(declare(krate, declaration, &codec));
    }
    tokens
}

fn declare(krate: &TokenStream, declaration: &Declaration, codec: &TokenStream) -> TokenStream {
    let Declaration { attributes, visibility, name } = declaration;
    let conditions = attributes.iter().filter(|a| a.path().is_ident("cfg"));
    quote! {
        #(#attributes)*
        #visibility struct #name;

        #(#conditions)*
        #[allow(deprecated)]
        impl #krate::ConstAlphabet for #name {
            const CODEC: &'static #krate::Codec = #codec;
        }
    }
}

fn apply(krate: &TokenStream, codec: &TokenStream, choice: &Choice) -> TokenStream {
    match choice {
        Choice::Pad(pad) => unwrapped(&quote!(#codec.with_pad(#pad))),
        Choice::Aliases(pairs) => unwrapped(&quote!(#codec.with_aliases(#pairs))),
        Choice::Concatenated(flag) => quote!(#codec.with_concatenated(#flag)),
        Choice::Wrap(width) => quote!(#codec.with_wrap(#width)),
        Choice::Word { key, word } => {
            let builder = format_ident!("with_{key}");
            let option = format_ident!("{}", camel_case(key));
            let variant = format_ident!("{}", camel_case(word));
            quote!(#codec.#builder(#krate::#option::#variant))
        }
    }
}

/// The codec from a builder whose argument has been checked. `unwrap` is not a `const fn`.
fn unwrapped(result: &TokenStream) -> TokenStream {
    quote! {
        (match #result {
            ::core::result::Result::Ok(codec) => codec,
            ::core::result::Result::Err(_) => ::core::unreachable!(),
        })
    }
}

fn camel_case(snake_case: &str) -> String {
    snake_case.split('_').map(|part| part[..1].to_ascii_uppercase() + &part[1..]).collect()
}
