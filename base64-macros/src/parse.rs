//! The macro's syntax.

use proc_macro2::TokenStream;
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::{Attribute, Ident, Lit, LitStr, Token, Visibility};

pub struct Input {
    /// The path of the main crate, whatever the user calls it.
    pub krate: TokenStream,
    /// `None` in the value form.
    pub declaration: Option<Declaration>,
    pub symbols: LitStr,
    pub settings: Vec<Setting>,
}

pub struct Declaration {
    pub attributes: Vec<Attribute>,
    pub visibility: Visibility,
    pub name: Ident,
}

pub struct Setting {
    pub key: Ident,
    /// A bare word arrives as the string that config files spell it with.
    pub value: Lit,
}

impl Parse for Input {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let krate;
        syn::bracketed!(krate in input);
        let declaration = if input.peek(Lit) { None } else { Some(input.parse()?) };
        let symbols = input.parse()?;
        let mut settings = Vec::new();
        while !input.is_empty() && input.parse::<Option<Token![;]>>()?.is_none() {
            input.parse::<Token![,]>()?;
            if !input.is_empty() {
                settings.push(input.parse()?);
            }
        }
        Ok(Self { krate: krate.parse()?, declaration, symbols, settings })
    }
}

impl Parse for Declaration {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let attributes = input.call(Attribute::parse_outer)?;
        let visibility = input.parse()?;
        if !input.peek(Token![struct]) {
            return Err(input.error("expected a string literal, or `struct Name = \"…\"`"));
        }
        input.parse::<Token![struct]>()?;
        let name = input.parse()?;
        input.parse::<Token![=]>()?;
        Ok(Self { attributes, visibility, name })
    }
}

impl Parse for Setting {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let key = input.call(Ident::parse_any)?;
        input.parse::<Token![=]>()?;
        if input.peek(Lit) {
            let value = input.parse()?;
            return Ok(Self { key, value });
        }
        let first = input.call(Ident::parse_any)?;
        let mut word = first.to_string();
        while input.parse::<Option<Token![-]>>()?.is_some() {
            word = format!("{word}-{}", input.call(Ident::parse_any)?);
        }
        if input.peek(Token![::]) {
            return Err(syn::Error::new(
                first.span(),
                "expected one word, as in `padding = forbidden`",
            ));
        }
        let value = Lit::Str(LitStr::new(&word, first.span()));
        Ok(Self { key, value })
    }
}
